from django.urls import path

from certification.register import views

app_name = "register"
urlpatterns = [
    path("", views.certification_list, name="list"),
    path("<int:pk>/", views.detail, name="detail"),
    path("<int:pk>/file/", views.whole_file, name="file"),
    path("<int:pk>/suspend/", views.change_standing, {"step": "suspend"}, name="suspend"),
    path("<int:pk>/withdraw/", views.change_standing, {"step": "withdraw"}, name="withdraw"),
    path("<int:pk>/reinstate/", views.change_standing, {"step": "reinstate"}, name="reinstate"),
    path("<int:pk>/transfer/", views.transfer, name="transfer"),
    path("<int:pk>/retry/", views.retry, name="retry"),
]
