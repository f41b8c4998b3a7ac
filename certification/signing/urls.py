from django.urls import path

from certification.signing import views

app_name = "signing"
urlpatterns = [
    path("", views.certificate_list, name="certificates"),
    path("<int:pk>/", views.detail, name="certificate"),
    path("<int:pk>/renew/", views.renew, name="renew"),
    path("<int:pk>/revoke/", views.revoke, name="revoke"),
]
