from django.urls import path

from certification.reviews.views import designs, lists, reports

app_name = "reviews"
urlpatterns = [
    path("", lists.queue, name="queue"),
    path("reliance/", lists.reliance_list, name="reliance"),
    path("reports/<int:pk>/", reports.detail, name="detail"),
    path("reports/<int:pk>/comment/", reports.comment, name="comment"),
    path("reports/<int:pk>/assign/", reports.assign, name="assign"),
    path("reports/<int:pk>/checklist/", reports.save_checklist, name="checklist"),
    path("reports/<int:pk>/accept/", reports.accept, name="accept"),
    path("reports/<int:pk>/return/", reports.return_report, name="return"),
    path("reports/<int:pk>/reject/", reports.reject, name="reject"),
    path("revisions/<int:pk>/", designs.design, name="design"),
]
