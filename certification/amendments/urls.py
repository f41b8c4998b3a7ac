from django.urls import path

from certification.amendments import views

app_name = "amendments"
urlpatterns = [
    path("", views.index, name="list"),
    path("<int:pk>/", views.detail, name="detail"),
    path("<int:pk>/consent/", views.consent, name="consent"),
    path("<int:pk>/confirm/", views.confirm, name="confirm"),
    path("<int:pk>/decline/", views.decline, name="decline"),
    path("<int:pk>/withdraw/", views.withdraw, name="withdraw"),
    path("choose/<slug:kind>/<int:pk>/", views.choose, name="choose"),
    path("propose/<slug:kind>/<int:pk>/", views.propose, name="propose"),
]
