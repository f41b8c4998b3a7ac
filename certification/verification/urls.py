from django.urls import path

from certification.verification import views

app_name = "verification"
urlpatterns = [
    path("", views.verify, name="verify"),
    path("root.pem", views.roots, name="roots"),
]
