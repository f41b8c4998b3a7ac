from django.db import models
from django.db.models import Q
from django.urls import reverse

from calculations import devices
from calculations.geometry import FIGURES
from calculations.vocabulary import AreaBasis, Blowdown, DeviceKind, Fluid, Section, Service
from certification.accounts.models import User
from certification.files.models import StoredFile
from certification.organizations.designators import assembled_designators
from certification.organizations.models import Organization


class Design(models.Model):
    """A type of device. What can change about it is in its revisions."""

    manufacturer = models.ForeignKey(Organization, models.PROTECT, related_name="designs")
    type_number = models.CharField(max_length=100)
    device_kind = models.CharField(max_length=40, choices=DeviceKind.choices())
    section = models.CharField("Code section", max_length=10, choices=Section.choices())
    service = models.CharField(max_length=40, choices=Service.choices(), default=Service.GENERAL.value)
    designator = models.CharField(max_length=10)
    created_at = models.DateTimeField(auto_now_add=True)
    archived_at = models.DateTimeField(null=True, blank=True)
    """While it is archived, it is neither revised nor tested."""
    holds_type_number = models.BooleanField(default=True, db_default=True)
    """False for an archived design whose type number is free for another."""

    class Meta:
        ordering = ["type_number", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["manufacturer", "type_number", "section", "service"],
                condition=Q(holds_type_number=True),
                name="one_design_a_type",
                violation_error_message="This type number is already registered for that section and service.",
            )
        ]

    def __str__(self) -> str:
        return self.type_number

    def get_absolute_url(self) -> str:
        return reverse("designs:detail", args=[self.pk])

    @property
    def is_disk(self) -> bool:
        return self.device_kind == DeviceKind.RUPTURE_DISK

    @property
    def can_be_assembled(self) -> bool:
        return self.designator in assembled_designators()


class FormerIdentity(models.Model):
    """What a certified design was called before a correction. Plates and listings of that time bear this."""

    design = models.ForeignKey(Design, models.PROTECT, related_name="former_identities")
    type_number = models.CharField(max_length=100)
    search_word = models.TextField(db_index=True)
    """The type number without case or punctuation."""
    device_kind = models.CharField(max_length=40, choices=DeviceKind.choices())
    ended_on = models.DateField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.type_number} until {self.ended_on}"


class Revision(models.Model):
    """The design as one drawing shows it. A change is a new revision; only an empty figure can be filled in."""

    class Change(models.TextChoices):
        ORIGINAL = "original"
        FLOW_PATH = "flow-path"
        LIFT = "lift"
        PERFORMANCE = "performance"
        FURTHER_SIZES = "further-sizes", "Further sizes of disk"
        DISK_MATERIAL = "disk-material"
        COATING = "coating"
        EDITORIAL = "editorial", "No effect on flow path, lift or performance"
        CORRECTION = "correction", "Correction of a mistake"

    CHANGES_WITHOUT_TESTS = (Change.DISK_MATERIAL, Change.COATING, Change.EDITORIAL)
    CHANGES_THAT_VOID_TESTS = (Change.FLOW_PATH, Change.LIFT, Change.PERFORMANCE)

    design = models.ForeignKey(Design, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    drawing = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", null=True, blank=True)
    """None only in an entry imported from an earlier register."""
    drawing_number = models.CharField(max_length=100, blank=True)
    drawing_revision = models.CharField(max_length=30, blank=True)
    fluids = models.JSONField("certified for", default=list)
    set_pressure_definition = models.CharField(max_length=100, blank=True)
    blowdown = models.CharField(max_length=20, choices=Blowdown.choices(), default=Blowdown.ADJUSTABLE.value)
    area_basis = models.CharField(
        "flow area is set by", max_length=20, choices=AreaBasis.choices(), default=AreaBasis.NOZZLE.value
    )
    change = models.CharField(max_length=20, choices=Change, default=Change.ORIGINAL)
    change_description = models.TextField(blank=True)
    verification_burst = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", null=True, blank=True)
    """The record that a coating needs (UG-131(n)(3))."""
    tests_required = models.BooleanField(default=False)
    """A reviewer has found that the change needs new tests, although it was declared as needing none."""
    corrects = models.ForeignKey("self", models.PROTECT, related_name="corrections", null=True, blank=True)
    """Of a correction, which only an amendment makes. It may be a revision of the design that this one replaces."""
    renamed = models.JSONField(default=dict, db_default={}, blank=True)
    """Of a correction: the new name of each size that it renames, under the old one."""
    set_aside = models.BooleanField(default=False, db_default=False)
    """It was never tested or listed, and a correction of an earlier revision has taken its place."""
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["design_id", "number"]
        constraints = [models.UniqueConstraint(fields=["design", "number"], name="one_revision_a_number")]
        indexes = [models.Index(fields=["change"], name="revisions_by_change")]

    def __str__(self) -> str:
        return f"{self.design}, revision {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("designs:revision", args=[self.pk])

    @property
    def needs_tests(self) -> bool:
        """By the kind of change that the manufacturer declared (PG-69.6, HG-402.9, UG-131(j), (n), (r))."""
        return self.change not in self.CHANGES_WITHOUT_TESTS and not self.is_correction

    @property
    def voids_tests(self) -> bool:
        """Whether the tests of earlier revisions no longer count, as declared or as reviewed."""
        return self.change in self.CHANGES_THAT_VOID_TESTS or self.tests_required

    @property
    def is_correction(self) -> bool:
        return self.change == self.Change.CORRECTION

    def as_design(self) -> devices.Design:
        return devices.Design(
            sizes=tuple(size.as_size() for size in self.sizes.all()),
            fluids=tuple(Fluid(fluid) for fluid in self.fluids),
            area_basis=AreaBasis(self.area_basis),
        )


class Size(models.Model):
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="sizes")
    name = models.CharField(max_length=50)
    inlet = models.CharField(max_length=50, blank=True)
    outlet = models.CharField(max_length=50, blank=True)
    orifice_letter = models.CharField(max_length=5, blank=True)
    inlet_diameter_in = models.FloatField("inlet diameter", null=True, blank=True)
    diameter_in = models.FloatField("throat or seat diameter", null=True, blank=True)
    lift_in = models.FloatField("lift", null=True, blank=True)
    seat_angle_deg = models.FloatField("seat angle", null=True, blank=True)
    area_in2 = models.FloatField("flow area", null=True, blank=True)
    min_pressure_psig = models.FloatField("lowest set pressure")
    max_pressure_psig = models.FloatField("highest set pressure")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["revision", "name"], name="one_size_a_name")]

    def __str__(self) -> str:
        return self.name

    def as_size(self) -> devices.Size:
        return devices.Size(
            name=self.name,
            inlet=self.inlet,
            orifice_letter=self.orifice_letter,
            inlet_diameter_in=self.inlet_diameter_in,
            diameter_in=self.diameter_in,
            lift_in=self.lift_in,
            seat_angle_deg=self.seat_angle_deg,
            area_in2=self.area_in2,
            min_pressure_psig=self.min_pressure_psig,
            max_pressure_psig=self.max_pressure_psig,
        )


class FillIn(models.Model):
    """A figure that was left empty in a size, and given later. It holds for all revisions that have that size."""

    class Figure(models.TextChoices):
        BORE = "inlet_diameter_in", "Inlet bore"
        THROAT = "diameter_in", "Throat or seat diameter"
        LIFT = "lift_in", "Lift"
        ANGLE = "seat_angle_deg", "Seat angle"

        @property
        def unit(self) -> str:
            return FIGURES[self.value][1]

    size = models.ForeignKey(Size, models.PROTECT, related_name="fill_ins")
    figure = models.CharField(max_length=20, choices=Figure)
    value = models.FloatField()
    """In the figure's US unit."""
    filled_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    filled_at = models.DateTimeField(auto_now_add=True)
    taken_back_at = models.DateTimeField(null=True, blank=True)
    taken_back_because = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.get_figure_display()} of size {self.size}"

    @property
    def unit(self) -> str:
        return self.Figure(self.figure).unit


class Pairing(models.Model):
    """The valve and the disk that a combination consists of (UG-132(a)(4)(d)). Its factor rates nothing else.

    It holds for its revision and for those alike. A wrong one is ended and stays on record.
    """

    class State(models.TextChoices):
        PROPOSED = "proposed", "Awaiting a reviewer"
        IN_FORCE = "in_force", "In force"
        DECLINED = "declined"
        TAKEN_BACK = "taken_back", "Taken back"

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="pairings")
    valve = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    valve_number = models.CharField(max_length=40, blank=True)
    """Of the valve's certification. Empty where the maker named its own valve before that was certified."""
    disk = models.ForeignKey(Revision, models.PROTECT, related_name="+", null=True, blank=True)
    """None for an imported factor of a valve with a breaking pin."""
    disk_number = models.CharField(max_length=40, blank=True)
    status = models.CharField(max_length=20, choices=State)
    named_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    named_at = models.DateTimeField(auto_now_add=True)
    in_force_at = models.DateTimeField(null=True, blank=True)
    ended_at = models.DateTimeField(null=True, blank=True)
    ended_because = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Valve and disk of {self.revision.design}"

    def get_absolute_url(self) -> str:
        return self.revision.get_absolute_url()

    @property
    def state(self) -> "Pairing.State":
        return self.State(self.status)


class AssemblerAuthorization(models.Model):
    """A manufacturer's leave for one assembler to build one type. It no longer holds on the day it is ended."""

    design = models.ForeignKey(Design, models.PROTECT, related_name="assembler_authorizations")
    assembler = models.ForeignKey(Organization, models.PROTECT, related_name="assembled_designs")
    granted_on = models.DateField()
    ended_on = models.DateField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["design", "assembler"], condition=Q(ended_on=None), name="one_assembly")
        ]

    def __str__(self) -> str:
        return f"{self.assembler} assembles {self.design}"
