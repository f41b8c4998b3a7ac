import uuid
from datetime import timedelta

from django.db import models
from django.db.models import Q
from django.utils import timezone

UNFINISHED = Q(status__in=["queued", "running"])


class Job(models.Model):
    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    name = models.CharField(max_length=100)
    arguments = models.JSONField(default=dict)
    subject = models.CharField(max_length=200, blank=True, help_text="The record that it works on.")
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    priority = models.SmallIntegerField(default=0, help_text="The lowest goes first.")
    due_at = models.DateTimeField(default=timezone.now, help_text="While it runs, this is the end of its lease.")
    attempts = models.PositiveIntegerField(default=0, help_text="Never reset, so it tells one lease from the next.")
    last_attempt = models.PositiveIntegerField(help_text="The attempt after which it is given up.")
    error = models.TextField(blank=True)
    day = models.DateField(null=True, blank=True, help_text="Set on daily jobs.")
    created_at = models.DateTimeField(auto_now_add=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["name", "day"], name="one_daily_job_a_day")]
        indexes = [
            models.Index(fields=["subject", "name"], name="jobs_of_a_record"),
            models.Index(fields=["status", "priority", "due_at"], name="jobs_in_turn"),
            models.Index(fields=["priority", "due_at", "id"], condition=UNFINISHED, name="unfinished_jobs_in_turn"),
        ]

    def __str__(self) -> str:
        return f"Job {self.pk} ({self.name})"

    @property
    def failed(self) -> bool:
        return self.status == self.Status.FAILED

    @property
    def unfinished(self) -> bool:
        return self.status in (self.Status.QUEUED, self.Status.RUNNING)

    @property
    def stalled(self) -> bool:
        """No worker has come for it, though it has been due for some time."""
        return self.unfinished and timezone.now() - self.due_at > timedelta(seconds=45)


class Mail(models.Model):
    """One message to one address."""

    recipient = models.CharField(max_length=320, db_index=True)
    subject = models.CharField(max_length=300)
    body = models.TextField()
    html = models.TextField(blank=True)
    secret = models.BooleanField(default=False, help_text="Its text is erased as soon as it is sent.")
    message_id = models.UUIDField(default=uuid.uuid4, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    sent_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"“{self.subject}” to {self.recipient}"


class Heartbeat(models.Model):
    """The last sign of life of a worker or of the scheduler."""

    class Role(models.TextChoices):
        WORKER = "worker"
        SCHEDULER = "scheduler"

    role = models.CharField(max_length=10, choices=Role)
    name = models.CharField(max_length=300)
    seen_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["role", "name"], name="one_heartbeat_a_process")]

    def __str__(self) -> str:
        return self.name

    @property
    def alive(self) -> bool:
        return timezone.now() - self.seen_at < timedelta(seconds=90)
