from django.urls import path

from certification.evidence import views

app_name = "evidence"
urlpatterns = [
    path("", views.doubt_list, name="list"),
    path("<int:pk>/", views.detail, name="detail"),
]
