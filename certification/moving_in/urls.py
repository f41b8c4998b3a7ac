from django.urls import path

from certification.moving_in import views

app_name = "moving_in"
urlpatterns = [
    path("", views.upload, name="upload"),
    path("blank/", views.blank, name="blank"),
    path("<int:pk>/", views.detail, name="detail"),
    path("<int:pk>/confirm/", views.confirm, name="confirm"),
]
