from datetime import date

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone

from calculations.editions.certifiable import CERTIFIABLE_1998
from calculations.flow import USUAL_UNIT
from calculations.vocabulary import Fluid
from certification.accounts.models import User
from certification.files.models import StoredFile


class Organization(models.Model):
    class Kind(models.TextChoices):
        MANUFACTURER = "manufacturer"
        ASSEMBLER = "assembler"
        LABORATORY = "laboratory"
        BODY = "body", "Designated organization"

    class Status(models.TextChoices):
        APPLIED = "applied"
        APPROVED = "approved"
        DECLINED = "declined"
        CLOSED = "closed"
        MERGED = "merged", "Merged into another"

    kind = models.CharField(max_length=20, choices=Kind)
    name = models.CharField(max_length=200)
    address = models.TextField(blank=True)
    status = models.CharField(max_length=20, choices=Status, default=Status.APPLIED)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "pk"]
        constraints = [models.UniqueConstraint(fields=["kind"], condition=Q(kind="body"), name="one_body")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("organizations:detail", args=[self.pk])

    def name_on(self, day: date) -> str:
        """It uses the former names that were prefetched."""
        return next((one.name for one in self.earlier_names if day < one.ended_on), self.name)

    @property
    def earlier_names(self) -> list["FormerName"]:
        """Those that it really bore, oldest first."""
        return [one for one in self.former_names.all() if one.cause == FormerName.Cause.CHANGED]


class FormerName(models.Model):
    """A name under which the register once knew an organization. Searches and the nameplate check still know it."""

    class Cause(models.TextChoices):
        CHANGED = "changed", "Its name until"
        MISSPELT = "misspelt", "A misspelling, corrected on"
        MERGED = "merged", "The name of a second record, merged on"

    organization = models.ForeignKey(Organization, models.PROTECT, related_name="former_names")
    name = models.CharField(max_length=200)
    cause = models.CharField(max_length=20, choices=Cause)
    ended_on = models.DateField()
    """The first day without it. Only a changed name is shown for the days before."""
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+", null=True, blank=True)
    recorded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["ended_on", "pk"]

    def __str__(self) -> str:
        return self.name


class Closure(models.Model):
    """A time in which a company is out of business. One that was a mistake ends on its first day, and never holds."""

    organization = models.ForeignKey(Organization, models.PROTECT, related_name="closures")
    starts_on = models.DateField()
    ended_on = models.DateField(null=True, blank=True)
    ended_assemblies = models.JSONField(default=list, blank=True)
    """The ids of the assemblers' authorizations that ended with it."""
    abandoned_series = models.JSONField(default=list, blank=True)
    """The ids of the series that were given up with it."""

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["organization"], condition=Q(ended_on=None), name="one_closure")]

    def __str__(self) -> str:
        return f"Closure of {self.organization} from {self.starts_on}"

    def covers(self, day: date) -> bool:
        return self.starts_on <= day < (self.ended_on or date.max)


class Merger(models.Model):
    """Two records were one company. It keeps what was moved, so that a wrong merge can be undone."""

    duplicate = models.ForeignKey(Organization, models.PROTECT, related_name="merged_as_duplicate")
    survivor = models.ForeignKey(Organization, models.PROTECT, related_name="mergers")
    moved = models.JSONField(default=dict)
    """Under each key to a company, such as ``designs.Design.manufacturer``: the ids of the rows."""
    merged_at = models.DateTimeField(default=timezone.now)
    undone_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["duplicate"], condition=Q(undone_at=None), name="one_merger")]

    def __str__(self) -> str:
        return f"Merger of {self.duplicate} into {self.survivor}"


class Membership(models.Model):
    """A person's time in an organization. It is ended, never deleted."""

    organization = models.ForeignKey(Organization, models.PROTECT, related_name="memberships")
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    is_administrator = models.BooleanField("invites and removes people", default=False)
    is_signer = models.BooleanField(
        "signs for the organization", default=False, help_text="In the designated organization, this is a reviewer."
    )
    started_at = models.DateTimeField(auto_now_add=True)
    ended_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["organization", "user"], condition=Q(ended_at=None), name="one_membership")
        ]

    def __str__(self) -> str:
        return f"{self.user} at {self.organization}"


class MailedLink(models.Model):
    """Something that waits for its addressee to follow a link. Only the hash of the link's secret is kept here."""

    email = models.EmailField()
    token_hash = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField()
    closed_at = models.DateTimeField(null=True, blank=True, help_text="When it was used or revoked.")

    class Meta:
        abstract = True


class Application(MailedLink):
    """A company's request to join. It becomes an organization once the address is confirmed."""

    kind = models.CharField(max_length=20, choices=[kind for kind in Organization.Kind.choices if kind[0] != "body"])
    name = models.CharField("company name", max_length=200)
    address = models.TextField()
    contact_name = models.CharField(max_length=200)
    organization = models.OneToOneField(Organization, models.PROTECT, related_name="application", null=True, blank=True)

    def __str__(self) -> str:
        return f"Application of {self.name}"


class Invitation(MailedLink):
    organization = models.ForeignKey(Organization, models.PROTECT, related_name="invitations")
    name = models.CharField(max_length=200)
    is_administrator = models.BooleanField(default=False)
    is_signer = models.BooleanField(default=False)
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+", null=True, blank=True)
    """None where the operator made it with a command."""

    def __str__(self) -> str:
        return f"Invitation of {self.email}"


def valid_on(day: date, prefix: str = "") -> Q:
    """``Validity.covers`` as a condition. ``prefix`` is the path to the row, such as ``"acceptances__"``."""
    within = Q(**{f"{prefix}valid_from__lte": day, f"{prefix}valid_until__gte": day})
    return within & (Q(**{f"{prefix}withdrawn_from": None}) | Q(**{f"{prefix}withdrawn_from__gt": day}))


class Validity(models.Model):
    """Holds from one day to another, both included. A withdrawal can reach back before the day it is made."""

    valid_from = models.DateField()
    valid_until = models.DateField(db_index=True)
    withdrawn_from = models.DateField(null=True, blank=True)
    withdrawal_reason = models.TextField(blank=True)

    class Meta:
        abstract = True
        ordering = ["-valid_until", "-pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(valid_from__lte=F("valid_until")),
                name="%(class)s_dates_in_order",
                violation_error_message="The last day is before the first.",
            )
        ]

    def covers(self, day: date) -> bool:
        return self.valid_from <= day <= self.valid_until and (not self.withdrawn_from or day < self.withdrawn_from)

    @property
    def status(self) -> str:
        today = timezone.localdate()
        if self.covers(today):
            return "current"
        if self.withdrawn_from and self.withdrawn_from <= max(today, self.valid_from):
            return "withdrawn"
        return "expired" if self.valid_until < today else "not_yet_valid"


class Authorization(Validity):
    """A Certificate of Authorization: one designator at one plant (PG-105)."""

    organization = models.ForeignKey(Organization, models.PROTECT, related_name="authorizations")
    designator = models.CharField(max_length=10)
    number = models.CharField(max_length=50)
    plant = models.CharField(max_length=300)

    def __str__(self) -> str:
        return f"{self.designator} Certificate of Authorization {self.number}"


class LaboratoryAcceptance(Validity):
    laboratory = models.ForeignKey(Organization, models.PROTECT, related_name="acceptances")

    def __str__(self) -> str:
        return f"Acceptance of {self.laboratory}"


ASSEMBLED_DESIGNATORS = CERTIFIABLE_1998.assembled
"""Those of 1998, for programs that import this name. The portal asks ``designators.assembled_designators``."""


class Scope(models.Model):
    """How far a laboratory is accepted on one fluid."""

    acceptance = models.ForeignKey(LaboratoryAcceptance, models.PROTECT, related_name="scopes")
    fluid = models.CharField(max_length=10, choices=Fluid.choices())
    max_pressure_psig = models.FloatField()
    max_flow = models.FloatField(help_text="In lb/hr of steam or gas, SCFM of air, or gpm of water.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["acceptance", "fluid"], name="one_scope_a_fluid")]

    def __str__(self) -> str:
        return self.get_fluid_display()

    @property
    def flow_unit(self) -> str:
        return USUAL_UNIT[Fluid(self.fluid)]


class ObserverAcceptance(Validity):
    laboratory = models.ForeignKey(Organization, models.PROTECT, related_name="observer_acceptances")
    user = models.ForeignKey(User, models.PROTECT, related_name="observer_acceptances")

    def __str__(self) -> str:
        return f"Acceptance of {self.user} as Authorized Observer"


class Instrument(models.Model):
    laboratory = models.ForeignKey(Organization, models.PROTECT, related_name="instruments")
    name = models.CharField(max_length=200)
    serial = models.CharField(max_length=100)
    retired_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["name", "serial"]
        constraints = [models.UniqueConstraint(fields=["laboratory", "serial"], name="one_instrument_a_serial")]

    def __str__(self) -> str:
        return f"{self.name} {self.serial}"


class Calibration(Validity):
    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="calibrations")
    certificate = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"Calibration of {self.instrument}"
