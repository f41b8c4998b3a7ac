import uuid

from django.db import models
from django.db.models import Q
from django.urls import reverse

from calculations.vocabulary import Verdict
from certification.accounts.models import User
from certification.common.errors import Conflict
from certification.common.verdicts import Provisional, shown_verdict
from certification.files.models import StoredFile
from certification.testruns.models import Evaluation, Series


class Status(models.TextChoices):
    RENDERING = "rendering", "Being prepared"
    AWAITING_OBSERVER = "awaiting_observer", "Awaiting the observer"
    AWAITING_MANUFACTURER = "awaiting_manufacturer", "Awaiting the manufacturer"
    SUBMITTED = "submitted", "In review"
    ACCEPTED = "accepted"
    RETURNED = "returned"
    REJECTED = "rejected"
    SUPERSEDED = "superseded"


UNSIGNED = (Status.RENDERING, Status.AWAITING_OBSERVER)
UNDECIDED = (*UNSIGNED, Status.AWAITING_MANUFACTURER, Status.SUBMITTED)

_NEXT = {
    Status.RENDERING: {Status.AWAITING_OBSERVER, Status.SUPERSEDED},
    Status.AWAITING_OBSERVER: {Status.AWAITING_MANUFACTURER, Status.SUPERSEDED},
    Status.AWAITING_MANUFACTURER: {Status.SUBMITTED, Status.SUPERSEDED},
    Status.SUBMITTED: {Status.ACCEPTED, Status.RETURNED, Status.REJECTED, Status.SUPERSEDED},
    Status.ACCEPTED: {Status.SUPERSEDED},
}


class Report(models.Model):
    """One revision of a series' test data report."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    series = models.ForeignKey(Series, models.PROTECT, related_name="reports")
    revision = models.PositiveIntegerField()
    evaluation = models.ForeignKey(Evaluation, models.PROTECT, related_name="reports")
    status = models.CharField(max_length=30, choices=Status, default=Status.RENDERING, db_index=True)
    metric = models.BooleanField(default=False)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", null=True, blank=True)
    """The PDF with all its signatures so far."""
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    requested_at = models.DateTimeField(auto_now_add=True)
    submitted_at = models.DateTimeField(null=True, blank=True)
    revised_because = models.TextField(blank=True, default="")
    """Why the data was opened again after this revision had been signed."""
    unconfirmed = models.BooleanField(default=False)
    """Newer rules or a filled-in figure came before it was decided, and change its result or stop its signatures."""

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["series", "revision"], name="one_report_a_revision")]
        indexes = [
            models.Index(fields=["status", "submitted_at", "id"], name="reports_in_turn"),
            models.Index(fields=["series"], condition=~Q(revised_because=""), name="reports_reopened"),
        ]

    def __str__(self) -> str:
        return f"Report {self.series_id}-{self.revision}"

    def get_absolute_url(self) -> str:
        return reverse("reports:detail", args=[self.pk])

    @property
    def state(self) -> Status:
        return Status(self.status)

    @property
    def is_stale(self) -> bool:
        return self.evaluation.data_version != self.series.data_version

    @property
    def is_unsigned(self) -> bool:
        return self.status in UNSIGNED

    @property
    def provisional(self) -> bool:
        return self.unconfirmed or self.evaluation.provisional

    @property
    def is_waiting_for_observer(self) -> bool:
        return self.is_unsigned and not self.is_stale and not self.provisional

    @property
    def shown_verdict(self) -> Verdict | Provisional:
        return shown_verdict(self.evaluation.verdict, self.provisional)

    @property
    def standing(self) -> Status | str:
        return "out of date" if self.status in UNSIGNED and self.is_stale else self.state

    def advance(self, *, to: Status) -> None:
        """The one way in which the status moves on. The caller holds the lock."""
        if to not in _NEXT.get(self.state, ()):
            raise Conflict(f"{self} has moved on: it is now “{self.state.label}”. Nothing was changed.")
        self.status = to
        self.save()
        if to == Status.REJECTED:
            self.series.rejected = True
            self.series.save(update_fields=["rejected"])

    def take_back(self, *, to: Status) -> None:
        """Undo an acceptance or a rejection, which only an amendment does. The caller holds the lock."""
        self.status = to
        self.save()
        self.series.rejected = self.series.reports.filter(status=Status.REJECTED).exists()
        self.series.save(update_fields=["rejected"])


class Signature(models.Model):
    class Role(models.TextChoices):
        OBSERVER = "observer", "Authorized Observer"
        MANUFACTURER = "manufacturer"
        REVIEWER = "reviewer"

    report = models.ForeignKey(Report, models.PROTECT, related_name="signatures")
    role = models.CharField(max_length=20, choices=Role)
    signer = models.ForeignKey(User, models.PROTECT, related_name="signatures")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    """The PDF as this signature left it."""
    signed_at = models.DateTimeField(auto_now_add=True)
    notices = models.JSONField(null=True, blank=True)
    """The ``Notice`` records that stood for this signer. None where an earlier release kept no record."""
    shown_on_page = models.BooleanField(default=False)
    """The signing page showed the signer exactly these. Otherwise they were only in the report's API answer."""

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["report", "role"], name="one_signature_a_role"),
            models.UniqueConstraint(fields=["report", "signer"], name="one_role_a_signer"),
        ]

    def __str__(self) -> str:
        return f"{self.signer} as {self.get_role_display()}"
