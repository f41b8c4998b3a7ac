from django.urls import path

from certification.evidence import views

app_name = "evidence"
urlpatterns = [
    path("", views.doubt_list, name="list"),
    path("<int:pk>/", views.detail, name="detail"),
    path("<int:pk>/close/", views.close, name="close"),
    path("withdrawals/<str:kind>/<int:pk>/take-back/", views.take_back, name="take_back"),
]
