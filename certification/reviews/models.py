from django.db import models
from django.urls import reverse

from certification.accounts.models import User
from certification.designs.models import Revision
from certification.reports.models import Report


class Review(models.Model):
    """Made when a reviewer first acts on a report. The decision itself is the report's status."""

    report = models.OneToOneField(Report, models.PROTECT, related_name="review")
    assignee = models.ForeignKey(User, models.PROTECT, related_name="assigned_reviews", null=True, blank=True)
    checked = models.JSONField(default=list)
    """The keys of the checklist's points that were found in order."""
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+", null=True, blank=True)
    decided_at = models.DateTimeField(null=True, blank=True)
    reason = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"Review of {self.report}"

    def get_absolute_url(self) -> str:
        return reverse("reviews:detail", args=[self.report_id])


class Comment(models.Model):
    """The reviewers, the owner of the series and its laboratory see it. It is never changed."""

    report = models.ForeignKey(Report, models.PROTECT, related_name="comments")
    topic = models.CharField(max_length=30, blank=True)
    """``run-3`` or ``finding-2``, counted in the report's evaluation; empty for the report as a whole."""
    text = models.TextField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    as_reviewer = models.BooleanField()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Comment on {self.report}"


class DesignReview(models.Model):
    """Where one revision stands with the reviewers. Earlier decisions are in its history."""

    class State(models.TextChoices):
        REQUESTED = "requested", "Awaiting a reviewer"
        CONFIRMED = "confirmed"
        TESTS_REQUIRED = "tests_required", "New tests required"
        CHANGES_REQUIRED = "changes_required"

    revision = models.OneToOneField(Revision, models.PROTECT, related_name="review")
    status = models.CharField(max_length=20, choices=State, default=State.REQUESTED)
    objected = models.BooleanField(default=False)
    """Changes were required, and no later decision has lifted that. Asking again does not."""
    note = models.TextField(blank=True)
    requested_at = models.DateTimeField(null=True, blank=True)
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+", null=True, blank=True)
    decided_at = models.DateTimeField(null=True, blank=True)
    reason = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(fields=["status"], name="design_reviews_by_status")]

    def __str__(self) -> str:
        return f"Design review of {self.revision}"

    def get_absolute_url(self) -> str:
        return reverse("reviews:design", args=[self.revision_id])

    @property
    def state(self) -> "DesignReview.State":
        return self.State(self.status)

    @property
    def requires_changes(self) -> bool:
        return self.status == self.State.CHANGES_REQUIRED
