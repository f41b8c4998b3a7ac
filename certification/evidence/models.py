from django.db import models
from django.db.models import Q
from django.urls import reverse

from certification.accounts.models import User
from certification.common.doubts import Cause
from certification.organizations.models import Organization
from certification.register.models import Certification, Listing, Permission, Term
from certification.reports.models import Report

OPEN = Q(closed_at=None)


class Link(models.Model):
    """One thing that a signed report rests on. It is never changed or removed."""

    class Kind(models.TextChoices):
        REVISION = "revision", "Design revision"
        LABORATORY = "laboratory", "Laboratory's acceptance"
        OBSERVER = "observer", "Observer's acceptance"
        CALIBRATION = "calibration"
        RUN = "run"
        REPORT = "report", "Report that it took runs from"
        RULES = "rules", "Version of the rules"

    report = models.ForeignKey(Report, models.PROTECT, related_name="links")
    kind = models.CharField(max_length=20, choices=Kind)
    record_id = models.PositiveBigIntegerField()
    """The id of the record, or the version of the rules."""
    last_test_date = models.DateField(null=True, blank=True)
    """For an acceptance or a calibration: the day of the last run that it covered."""

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["kind", "record_id", "report"], name="one_link_a_record")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.record_id}"


class Ground(models.Model):
    """Something that happened to a record on which others rest."""

    cause = models.CharField(max_length=20, choices=Cause)
    source = models.CharField(max_length=100, db_index=True)
    """Where it happened, such as ``testruns.series:12``. Grounds of one source share an open doubt."""
    summary = models.TextField()
    reason = models.TextField(blank=True)
    """Only the body reads it."""
    reports = models.ManyToManyField(Report, related_name="grounds", blank=True)
    """Those that rest on the record. Whatever comes to rest on one of them later is in doubt too."""
    raised_by = models.ForeignKey(User, models.PROTECT, related_name="+", null=True, blank=True)
    raised_at = models.DateTimeField(auto_now_add=True)
    taken_back_at = models.DateTimeField(null=True, blank=True)
    """Set when a withdrawal proves a mistake. It then opens no more doubts, and a reviewer closes those it opened."""

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.summary


class Doubt(models.Model):
    """A question over a certification's figures or over one term. It outlasts new listings, until it is closed."""

    class Decision(models.TextChoices):
        STANDS = "stands", "It stands"
        SUSPENDED = "suspended", "It is suspended"
        AMENDED = "amended", "It is amended"

    certification = models.ForeignKey(Certification, models.PROTECT, related_name="doubts")
    listing = models.ForeignKey(Listing, models.PROTECT, related_name="doubts")
    """What the certification listed when the doubt was opened."""
    permission = models.ForeignKey(Permission, models.PROTECT, related_name="doubts", null=True, blank=True)
    """None for a doubt on the figures."""
    term = models.ForeignKey(Term, models.SET_NULL, related_name="doubts", null=True, blank=True)
    """A term that is cut short before its first day is removed, and its doubt stays with the permission."""
    term_expires_on = models.DateField(null=True, blank=True)
    """The term's last day when the doubt was opened."""
    source = models.CharField(max_length=100)
    grounds = models.ManyToManyField(Ground, related_name="doubts")
    own_grounds = models.ManyToManyField(Ground, related_name="direct_doubts", blank=True)
    """Those of its grounds that did not come through another doubt."""
    follows = models.ForeignKey("self", models.PROTECT, related_name="followers", null=True, blank=True)
    """The doubt through which alone this one came: that on a term's figure, or on a combination's valve or disk."""
    opened_at = models.DateTimeField(auto_now_add=True)
    told = models.BooleanField(default=False)
    """Its holder and the reviewers have been written to."""

    decision = models.CharField(max_length=20, choices=Decision, blank=True)
    reason = models.TextField(blank=True)
    change = models.TextField(blank=True)
    """What the decision did, or the amendment that it names."""
    closed_by = models.ForeignKey(User, models.PROTECT, related_name="+", null=True, blank=True)
    closed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["certification", "source"], condition=OPEN & Q(permission=None), name="one_doubt_on_figures"
            ),
            models.UniqueConstraint(fields=["term", "source"], condition=OPEN, name="one_doubt_on_a_term"),
            models.CheckConstraint(
                condition=(OPEN & Q(decision="")) | (~OPEN & ~Q(decision="") & ~Q(reason="") & ~Q(closed_by=None)),
                name="doubt_closed_with_a_reason",
            ),
        ]
        indexes = [models.Index(fields=["opened_at", "id"], condition=OPEN, name="open_doubts_in_turn")]

    def __str__(self) -> str:
        return f"Doubt {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("evidence:detail", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.closed_at is None

    @property
    def state(self) -> "Doubt.Decision | str":
        return "in doubt" if self.is_open else self.Decision(self.decision)

    @property
    def holder(self) -> Organization:
        return self.permission.holder if self.permission else self.certification.holder

    @property
    def subject(self) -> str:
        if self.permission:
            return f"the permission of {self.permission.holder} under {self.certification}"
        return f"certification {self.certification}"


class RulesCheck(models.Model):
    """How far one version of the rules has come in judging again what was accepted and listed before it."""

    rules_version = models.PositiveIntegerField(unique=True)
    total = models.PositiveIntegerField()
    done = models.PositiveIntegerField(default=0)
    failed = models.PositiveIntegerField(default=0)
    """How many of those that are done the new rules did not confirm."""
    next_report = models.PositiveBigIntegerField()
    next_certification = models.PositiveBigIntegerField()
    """The highest ids that are still to be judged. Both count down, so that nothing newer joins the work."""
    started_at = models.DateTimeField(auto_now_add=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["rules_version"]

    def __str__(self) -> str:
        return f"Check by version {self.rules_version} of the rules"
