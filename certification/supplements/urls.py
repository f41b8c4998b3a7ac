from django.urls import path

from certification.supplements.views import figures

app_name = "supplements"
urlpatterns = [
    path("revisions/<int:pk>/fill-in/", figures.fill_in, name="fill_in"),
    path("fill-ins/<int:pk>/take-back/", figures.take_back, name="take_back_figure"),
]
