from django.db import models
from django.db.models import Q
from django.urls import reverse

from calculations.editions import get_edition
from calculations.terms import Effect
from calculations.vocabulary import Section
from certification.accounts.models import User
from certification.register.models import Listing, Permission, Term
from certification.testruns.models import Series


class Outcome(models.TextChoices):
    OPEN = "open"
    PASSED = "passed"
    FAILED = "failed"
    CANCELLED = "cancelled"


UNREMEDIED = Q(outcome=Outcome.FAILED, made_good_by=None)
"""The failed tests that no new tests have made good."""


class ProductionTest(models.Model):
    """One company's samples under one certification, with the series that holds their runs."""

    permission = models.ForeignKey(Permission, models.PROTECT, related_name="production_tests")
    series = models.OneToOneField(Series, models.PROTECT, related_name="production_test")
    listing = models.ForeignKey(Listing, models.PROTECT, related_name="+", null=True, blank=True)
    """The one in force when the samples were picked."""
    scheduled_on = models.DateField("test date")
    picked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    outcome = models.CharField(max_length=20, choices=Outcome, default=Outcome.OPEN, db_index=True)

    effect = models.CharField(max_length=20, choices=Effect.choices(), blank=True)
    term = models.OneToOneField(Term, models.PROTECT, related_name="+", null=True, blank=True)
    """The one that stands on this pass."""
    void_terms = models.ManyToManyField(Term, related_name="voided_by", blank=True)
    """Those that it once earned and that were cut short. They no longer set a renewal window."""

    remedy_by = models.DateField(null=True, blank=True)
    """After a failure: the last day for new tests."""
    unconfirmed = models.BooleanField(default=False)
    """It has failed by its runs alone, and no reviewer has decided on that yet."""
    settled_version = models.PositiveIntegerField(default=0)
    """A reviewer has decided on the data of the series up to this version. Older verdicts hold nothing against it."""
    announced = models.JSONField(default=list, blank=True)
    """The serials of the samples whose failure has been mailed."""
    cause = models.TextField(blank=True)
    remedy = models.TextField(blank=True)
    made_good_by = models.ForeignKey("self", models.PROTECT, related_name="made_good", null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
        indexes = [
            models.Index(fields=["scheduled_on", "id"], condition=Q(outcome="open"), name="open_tests_in_turn"),
            models.Index(fields=["remedy_by", "id"], condition=UNREMEDIED, name="failures_in_turn"),
        ]
        constraints = [
            models.CheckConstraint(
                condition=~Q(outcome="failed") | Q(remedy_by__isnull=False), name="failure_has_a_last_day"
            ),
            models.CheckConstraint(condition=Q(term=None) | Q(outcome="passed"), name="term_stands_on_a_pass"),
        ]

    def __str__(self) -> str:
        return f"Production test {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("renewals:detail", args=[self.pk])

    def clear_failure(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self.remedy_by = None
        self.made_good_by = None
        self.unconfirmed = False

    @property
    def state(self) -> Outcome:
        return Outcome(self.outcome)

    @property
    def samples_after_failure(self) -> int:
        """How many more are picked for each sample that fails."""
        section = Section(self.series.revision.design.section)
        return get_edition(self.series.edition).production_rule(section).replacement.new_runs[0]

    @property
    def unremedied(self) -> bool:
        return self.outcome == Outcome.FAILED and not self.made_good_by_id


class Sample(models.Model):
    """A device that the reviewer picked from production."""

    test = models.ForeignKey(ProductionTest, models.PROTECT, related_name="samples")
    serial = models.CharField(max_length=100)
    size = models.CharField(max_length=50)
    set_pressure_psig = models.FloatField("set pressure")
    replaces = models.CharField(max_length=100, blank=True)
    """The serial of the failed sample that called for this one."""
    picked_on = models.DateField()

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["test", "serial"], name="one_sample_a_serial")]

    def __str__(self) -> str:
        return self.serial


class TestRequest(models.Model):
    """A holder's request that samples be picked."""

    permission = models.ForeignKey(Permission, models.PROTECT, related_name="test_requests")
    note = models.TextField(blank=True)
    asked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    asked_on = models.DateField()
    closed_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["permission"], condition=Q(closed_on=None), name="one_open_test_request")
        ]

    def __str__(self) -> str:
        return f"Request for production tests of {self.asked_on}"
