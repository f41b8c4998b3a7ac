from django.urls import path

from certification.testruns.views import changing, reading

app_name = "testruns"
urlpatterns = [
    path("series/", reading.series_list, name="list"),
    path("series/<int:pk>/", reading.series_detail, name="detail"),
    path("series/<int:pk>/drawing/", reading.drawing, name="drawing"),
    path("series/<int:pk>/setup/", changing.change_setup, name="setup"),
    path("series/<int:pk>/abandon/", changing.abandon, name="abandon"),
    path("series/<int:pk>/share/", changing.share, name="share"),
    path("series/<int:pk>/join/", changing.join, name="join"),
    path("series/<int:pk>/retry/", changing.retry, name="retry"),
    path("runs/<int:pk>/", reading.run_detail, name="run"),
    path("sheets/<int:pk>/", reading.original_sheet, name="sheet"),
    path("revisions/<int:pk>/test/", changing.choose_laboratory, name="create"),
    path("revisions/<int:pk>/test/<int:laboratory_pk>/", changing.open_series, name="open"),
    path("revisions/<int:pk>/order/<int:laboratory_pk>/", changing.place_order, name="order"),
    path("orders/<int:pk>/end/", changing.end_order, name="end_order"),
]
