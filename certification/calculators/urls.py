from django.urls import path

from certification.calculators import views

app_name = "calculators"
urlpatterns = [
    path("", views.index, name="index"),
    path("<slug:slug>/", views.calculator, name="calculator"),
]
