import uuid
from datetime import date
from typing import TypedDict

from django.contrib.humanize.templatetags.humanize import apnumber
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Left
from django.urls import reverse

from calculations import devices
from calculations.editions import LONGEST_KEY, current_edition_key, get_edition
from calculations.editions.model import MethodRule
from calculations.evaluation import records
from calculations.methods import Procedure, method_choices, procedure_for
from calculations.vocabulary import AreaBasis, Fluid, Section
from certification.accounts.models import User
from certification.common.figure_records import FigureRecord
from certification.designs.models import Design, Revision, Size
from certification.files.models import StoredFile
from certification.organizations.models import Organization
from certification.reports.models import Report

BY_MAKER = (Left("search_text", 300), F("number"))
"""The order of certifications by maker and type. An index cannot hold a text of any length."""


def in_force(day: date, prefix: str = "") -> Q:
    """``Span.covers`` as a condition."""
    open_ended = Q(**{f"{prefix}ended_on": None}) | Q(**{f"{prefix}ended_on__gt": day})
    return Q(**{f"{prefix}starts_on__lte": day}) & open_ended


class Entry(TypedDict):
    """One figure of a listing, as it is stored."""

    figure: FigureRecord
    report: int | None
    """The id of the report that earned it, or None where it was imported."""


class Span(models.Model):
    """Holds from its first day, and no longer on the day it is ended."""

    starts_on = models.DateField()
    ended_on = models.DateField(null=True, blank=True)

    class Meta:
        abstract = True

    def covers(self, day: date) -> bool:
        return self.starts_on <= day and (self.ended_on is None or day < self.ended_on)


class Counter(models.Model):
    """One row, locked by whoever adds certification numbers."""

    last = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return str(self.last)


class Certification(models.Model):
    """A design's figures by one method on one test fluid, so that figures of unlike kinds never share a number."""

    number = models.CharField(max_length=40, unique=True)
    design = models.ForeignKey(Design, models.PROTECT, related_name="certifications")
    holder = models.ForeignKey(Organization, models.PROTECT, related_name="certifications")
    method = models.CharField(max_length=20, choices=method_choices)
    fluid = models.CharField("test fluid", max_length=10, choices=Fluid.choices(), blank=True)
    """Empty only for an imported flow resistance that holds for gas and liquid."""
    certified_on = models.DateField()
    imported = models.BooleanField(default=False)
    listing = models.OneToOneField("Listing", models.PROTECT, related_name="+", null=True, blank=True)
    """The newest. None only inside the transaction that makes the certification."""
    search_text = models.TextField()

    class Meta:
        ordering = ["number"]
        indexes = [models.Index(*BY_MAKER, name="certifications_by_maker")]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("register:detail", args=[self.pk])

    @property
    def procedure(self) -> Procedure:
        return procedure_for(self.method)

    @property
    def current(self) -> "Listing":
        if self.listing is None:
            raise Listing.DoesNotExist
        return self.listing

    def listing_on(self, day: date) -> "Listing | None":
        return next((listing for listing in self.listings.all() if listing.covers(day)), None)


class Listing(Span):
    """What a certification says for a time, and the certificate that says it. A change is a new listing."""

    class Cause(models.TextChoices):
        CERTIFIED = "certified"
        IMPORTED = "imported", "Imported from the earlier register"
        TESTED = "tested", "Further tests accepted"
        CORRECTED = "corrected", "Test report corrected"
        REVISED = "revised", "Design revised"
        TRANSFERRED = "transferred", "Transferred to another holder"
        NAMED = "named", "Valve and disk named"
        UNNAMED = "unnamed", "Valve and disk no longer named"
        RENAMED = "renamed", "A company's name changed"
        PART_RENAMED = "part_renamed", "Its valve or disk has a new type number or holder"
        MERGED = "merged", "The records of a company were merged or parted"
        IMPORT_CORRECTED = "import_corrected", "Imported entry corrected"
        STRUCK = "struck", "Imported by mistake"
        DESIGN_CORRECTED = "design_corrected", "Design corrected"
        AREA_CORRECTED = "area_corrected", "Flow area corrected"

    uid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    certification = models.ForeignKey(Certification, models.PROTECT, related_name="listings")
    cause = models.CharField(max_length=20, choices=Cause)
    holder = models.ForeignKey(Organization, models.PROTECT, related_name="listings")
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="listings")
    sizes = models.ManyToManyField(Size, related_name="listings")
    """Those of the revision's sizes that a figure holds for."""
    fluids = models.JSONField(default=list)
    """Those of the revision's fluids that the figures may rate."""
    entries: "models.JSONField[list[Entry], list[Entry]]" = models.JSONField(default=list)
    edition = models.CharField(max_length=LONGEST_KEY, default=current_edition_key)
    """That of all its figures. They are rated, and production samples are judged, by this edition."""
    reports = models.ManyToManyField(Report, related_name="listings")
    issued_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    certificate = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", null=True, blank=True)
    """None until a worker has sealed it, and for a listing that was imported or has no figure."""

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["certification"], condition=Q(ended_on=None), name="one_open_listing")
        ]

    def __str__(self) -> str:
        return f"Listing of {self.certification} from {self.starts_on}"

    @property
    def issue(self) -> int:
        return self.certification.listings.filter(pk__lte=self.pk).count()

    @property
    def holder_name(self) -> str:
        """On its first day."""
        return self.holder.name_on(self.starts_on)

    @property
    def why(self) -> str:
        return self.Cause(self.cause).label

    @property
    def figures(self) -> tuple[devices.CertifiedFigure, ...]:
        return tuple(records.figure_from_json(entry["figure"]) for entry in self.entries)

    @property
    def edition_title(self) -> str:
        return get_edition(self.edition).title

    @property
    def production_rule(self) -> MethodRule:
        return get_edition(self.edition).production_rule(Section(self.revision.design.section))

    @property
    def samples_in_words(self) -> str:
        """How many production samples are picked at first."""
        return str(apnumber(self.production_rule.runs))

    def as_design(self) -> devices.Design:
        """Rate from this, never from the revision: it has only the sizes and fluids that are certified."""
        return devices.Design(
            sizes=tuple(size.as_size() for size in self.sizes.all()),
            fluids=tuple(map(Fluid, self.fluids)),
            area_basis=AreaBasis(self.revision.area_basis),
        )


class Interruption(Span):
    """A time in which nobody may stamp under a certification. Reinstatement ends it."""

    class Kind(models.TextChoices):
        SUSPENSION = "suspension"
        WITHDRAWAL = "withdrawal"
        NO_FIGURE = "no_figure", "Withdrawal, since no accepted test supports a figure"

    certification = models.ForeignKey(Certification, models.PROTECT, related_name="interruptions")
    kind = models.CharField(max_length=20, choices=Kind)
    reason = models.TextField()
    """Private, as is the next."""
    end_reason = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of {self.certification}"


class Permission(models.Model):
    """One company's permission to stamp under a certification: the holder's own, or an assembler's."""

    certification = models.ForeignKey(Certification, models.PROTECT, related_name="permissions")
    holder = models.ForeignKey(Organization, models.PROTECT, related_name="permissions")
    renewal_under_review_since = models.DateField(null=True, blank=True)
    """Set while the report of samples that were tested in time is in review."""

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["certification", "holder"], name="one_permission_a_holder")]

    def __str__(self) -> str:
        return f"Permission of {self.holder} under {self.certification}"

    def get_absolute_url(self) -> str:
        return reverse("register:detail", args=[self.certification_id])


class Term(models.Model):
    """A grant or an extension. Its first and last days are both included."""

    permission = models.ForeignKey(Permission, models.PROTECT, related_name="terms")
    starts_on = models.DateField()
    expires_on = models.DateField(db_index=True)
    report = models.ForeignKey(Report, models.PROTECT, related_name="terms", null=True, blank=True)
    """None where it was imported."""
    edition = models.CharField(max_length=LONGEST_KEY, default=current_edition_key)
    """The one under which it was earned, which sets its renewal window."""
    void_from = models.DateField(null=True, blank=True)
    """The day of a transfer, or of a new grant after a reviewer had ended this term. From then on it gives nothing."""

    class Meta:
        ordering = ["starts_on", "pk"]
        constraints = [models.CheckConstraint(condition=Q(starts_on__lte=F("expires_on")), name="term_in_order")]

    def __str__(self) -> str:
        return f"{self.starts_on} to {self.expires_on}"


class Revocation(Span):
    """It may be set for a day to come. One that is called off in time ends on its first day, and so never holds."""

    permission = models.ForeignKey(Permission, models.PROTECT, related_name="revocations")
    reason = models.TextField()
    for_failure = models.BooleanField(default=False)
    """It follows from failed production samples, and falls with them. Any other lasts until a new grant."""

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Revocation from {self.starts_on}"


class RenewalReview(Span):
    """A past time in which a renewal was under review, kept so that those days go on saying so."""

    permission = models.ForeignKey(Permission, models.PROTECT, related_name="renewal_reviews")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Renewal under review from {self.starts_on}"


class Offer(models.Model):
    """One size of a present listing on one fluid. It only narrows a search: ratings come from the listing."""

    listing = models.ForeignKey(Listing, models.CASCADE, related_name="offers")
    size = models.ForeignKey(Size, models.PROTECT, related_name="+")
    duty = models.CharField(max_length=60)
    """Section, service and fluid."""
    min_pressure_psig = models.FloatField()
    max_pressure_psig = models.FloatField()
    reach_in2 = models.FloatField()
    """The most K·A that it is worth anywhere in its range."""

    class Meta:
        indexes = [models.Index(fields=["duty", "reach_in2", "id"], name="offer_by_reach")]

    def __str__(self) -> str:
        return f"{self.size} for {self.duty}"
