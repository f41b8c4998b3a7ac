from django.urls import path

from certification.designs import views

app_name = "designs"
urlpatterns = [
    path("", views.design_list, name="list"),
    path("new/", views.create, name="create"),
    path("check-sizes/", views.check_sizes, name="check_sizes"),
    path("<int:pk>/", views.detail, name="detail"),
    path("<int:pk>/assemblers/new/", views.authorize_assembler, name="authorize_assembler"),
    path("assemblers/<int:pk>/end/", views.end_assembler, name="end_assembler"),
    path("revisions/<int:pk>/", views.revision, name="revision"),
    path("revisions/<int:pk>/drawing/", views.drawing, name="drawing"),
    path("revisions/<int:pk>/verification-burst/", views.verification_burst, name="verification_burst"),
    path("revisions/<int:pk>/revise/", views.revise, name="revise"),
]
