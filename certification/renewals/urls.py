from django.urls import path

from certification.renewals.views import changing, reading

app_name = "renewals"
urlpatterns = [
    path("", reading.test_list, name="list"),
    path("<int:pk>/", reading.detail, name="detail"),
    path("<int:pk>/further/", changing.further, name="further"),
    path("<int:pk>/move/", changing.move, name="move"),
    path("<int:pk>/cancel/", changing.cancel, name="cancel"),
    path("<int:pk>/fail/", changing.fail, name="fail"),
    path("<int:pk>/remedy/", changing.remedy, name="remedy"),
    path("<int:pk>/revoke/", changing.revoke, name="revoke"),
    path("samples/<int:pk>/change/", changing.change_sample, name="change_sample"),
    path("certifications/<int:pk>/pick/", changing.schedule, name="schedule"),
    path("certifications/<int:pk>/ask/<int:holder_id>/", changing.ask, name="ask"),
    path("requests/<int:pk>/decline/", changing.decline, name="decline"),
]
