from django.urls import path

from certification.reports import views

app_name = "reports"
urlpatterns = [
    path("", views.report_list, name="list"),
    path("<int:pk>/", views.detail, name="detail"),
    path("<int:pk>/sign/", views.sign, name="sign"),
    path("<int:pk>/download/", views.download, name="download"),
    path("<int:pk>/retry/", views.retry, name="retry"),
    path("series/<int:pk>/request/", views.request_report, name="request"),
    path("series/<int:pk>/explain/", views.explain, name="explain"),
    path("series/<int:pk>/revise/", views.revise, name="revise"),
]
