from django.urls import path

from certification.operations import views

app_name = "operations"
urlpatterns = [
    path("healthz", views.health, name="health"),
    path("status/", views.status, name="status"),
    path("status/jobs/retry/", views.retry_all, name="retry_all"),
    path("status/jobs/<int:pk>/retry/", views.retry, name="retry"),
    path("outbox/", views.outbox, name="outbox"),
]
