from django.urls import path

from certification.reminders import views

app_name = "reminders"
urlpatterns = [
    path("due/", views.due_list, name="list"),
    path("calendar/", views.calendar, name="calendar"),
    path("calendar/revoke/", views.revoke, name="revoke"),
    path("calendar.ics", views.feed, name="feed"),
]
