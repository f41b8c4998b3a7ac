from django.urls import path

from certification.supplements.views import archiving, figures, pairings

app_name = "supplements"
urlpatterns = [
    path("<int:pk>/archive/", archiving.archive, name="archive_design"),
    path("<int:pk>/restore/", archiving.restore, name="restore_design"),
    path("revisions/<int:pk>/fill-in/", figures.fill_in, name="fill_in"),
    path("fill-ins/<int:pk>/take-back/", figures.take_back, name="take_back_figure"),
    path("revisions/<int:pk>/valve-and-disk/", pairings.name_parts, name="name_parts"),
    path("pairings/<int:pk>/confirm/", pairings.confirm, name="confirm_parts"),
    path("pairings/<int:pk>/decline/", pairings.decline, name="decline_parts"),
    path("pairings/<int:pk>/take-back/", pairings.take_back, name="take_back_parts"),
]
