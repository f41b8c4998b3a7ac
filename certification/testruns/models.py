import re
from functools import cached_property
from typing import TypedDict

from django.db import models
from django.db.models import Q
from django.urls import reverse

from calculations import devices
from calculations.evaluation import inputs, records, results
from calculations.methods import Procedure, method_choices, procedure_for
from calculations.vocabulary import Blowdown, DeviceKind, Fluid, Method, Section, Service, Verdict
from certification.accounts.models import User
from certification.common.figure_records import FigureRecord
from certification.common.verdicts import Provisional, shown_verdict
from certification.designs.lineage import superseded_note
from certification.designs.models import FillIn, Revision
from certification.designs.tested import sizes_so_far, tested_table
from certification.files.models import StoredFile
from certification.organizations.models import Instrument, Organization
from certification.testruns.likeness import KEY_LENGTH


class Order(models.Model):
    """A manufacturer's leave for a laboratory to open series of one revision itself."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="orders")
    laboratory = models.ForeignKey(Organization, models.PROTECT, related_name="orders")
    owner = models.ForeignKey(Organization, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    ended_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["revision", "laboratory"], condition=Q(ended_at=None), name="one_order")
        ]

    def __str__(self) -> str:
        return f"{self.revision} at {self.laboratory}"


class PickedSample(TypedDict):
    """A device that the reviewer picked from production."""

    serial: str
    size: str
    set_pressure_psig: float
    replaces: str
    picked_on: str
    """As in 2030-01-31."""


class Series(models.Model):
    """The runs of one revision, by one method, at one laboratory."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="series")
    owner = models.ForeignKey(Organization, models.PROTECT, related_name="series")
    """Who signs after the observer: the manufacturer, or an assembler for its own production samples."""
    partner = models.ForeignKey(Organization, models.PROTECT, related_name="shared_series", null=True, blank=True)
    """The other maker of a combination, who may read this series and nothing else."""
    laboratory = models.ForeignKey(Organization, models.PROTECT, related_name="hosted_series")
    observer = models.ForeignKey(User, models.PROTECT, related_name="observed_series")
    instruments = models.ManyToManyField(Instrument, related_name="series", blank=True)
    method = models.CharField(max_length=20, choices=method_choices)
    fluid = models.CharField("test fluid", max_length=10, choices=Fluid.choices())
    gas = models.CharField("test gas", max_length=40, blank=True, default="", db_default="")
    """Its name, where the test fluid is a gas that has one."""
    edition = models.CharField(max_length=20)
    certified: "models.JSONField[list[FigureRecord], list[FigureRecord]]" = models.JSONField(default=list, blank=True)
    """The certified figures that production samples are held against."""
    picked: "models.JSONField[list[PickedSample], list[PickedSample]]" = models.JSONField(default=list, blank=True)
    """The only devices whose runs a production series takes."""
    earliest_test_date = models.DateField(null=True, blank=True)
    tested_without_pilot = models.BooleanField(default=False)
    pilot_statement = models.TextField(blank=True)

    data_version = models.PositiveIntegerField(default=0)
    """Goes up with every change to what a report would show."""
    evaluation = models.OneToOneField("Evaluation", models.PROTECT, related_name="+", null=True, blank=True)
    """The newest. It is current when its data version is the series' own."""
    frozen = models.BooleanField(default=False)
    """From a report's first signature until a new revision of that report is started."""
    rejected = models.BooleanField(default=False)
    """A reviewer has rejected its report. Its runs count nowhere, unless an amendment takes that back."""
    abandoned_at = models.DateTimeField(null=True, blank=True)
    abandon_reason = models.TextField(blank=True)
    opened_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    opened_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Series {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("testruns:detail", args=[self.pk])

    @property
    def procedure(self) -> Procedure:
        return procedure_for(self.method)

    @property
    def current_evaluation(self) -> "Evaluation | None":
        return self.evaluation if self.evaluation and self.evaluation.data_version == self.data_version else None

    @property
    def standing(self) -> Verdict | str:
        if self.abandoned_at:
            return "abandoned"
        if self.current_evaluation:
            return Verdict(self.current_evaluation.verdict)
        return "being evaluated" if self.evaluation else "no verdict yet"

    @property
    def shown_standing(self) -> Verdict | Provisional | str:
        if self.current_evaluation and not self.abandoned_at:
            return self.current_evaluation.shown_verdict
        return self.standing

    @property
    def superseded(self) -> str:
        """Says so if the design has a later revision. Production samples are of the listed one, whichever that is."""
        return superseded_note(self.revision) if self.procedure.certifies else ""

    @property
    def test_medium(self) -> str:
        """The test fluid, or the name of the gas."""
        return self.gas or self.fluid

    def as_basis(self) -> inputs.Basis:
        design = self.revision.design
        return inputs.Basis(
            section=Section(design.section),
            method=Method(self.method),
            fluid=Fluid(self.fluid),
            gas=self.gas or None,
            service=Service(design.service),
            blowdown=Blowdown(self.revision.blowdown),
            device_kind=DeviceKind(design.device_kind),
            design=self._table(),
            certified=tuple(map(records.figure_from_json, self.certified)),
            tested_without_pilot=self.tested_without_pilot,
            pilot_statement=self.pilot_statement,
            edition=self.edition,
        )

    def _table(self) -> devices.Design:
        revision = self.revision
        if not revision.is_correction:
            return revision.as_design()
        runs = [run.as_run() for run in self.runs.all()]
        return tested_table(revision.as_design(), sizes_so_far(revision), runs, is_disk=revision.design.is_disk)


class Upload(models.Model):
    """A sheet that runs were taken from, as it was sent."""

    series = models.ForeignKey(Series, models.PROTECT, related_name="uploads")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.file.name


class Misfiling(models.Model):
    """The voiding of runs that belong to another job, to which an observer and a reviewer have consented."""

    series = models.ForeignKey(Series, models.PROTECT, related_name="misfilings")
    reason = models.TextField()
    agreed_by = models.TextField()
    """Their names and roles, as the report prints them."""
    voided_at = models.DateTimeField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Misfiled runs of {self.series}"


class RightlyFiled(models.Manager["Run"]):
    def get_queryset(self) -> models.QuerySet["Run"]:
        return super().get_queryset().filter(misfiling=None)


class Run(models.Model):
    """One flow test. It is never deleted.

    ``Run.objects`` and ``series.runs`` leave out the misfiled runs, so that no check can count one by oversight.
    ``Run.on_record`` has them all. A lookup such as ``runs__test_date`` uses neither, and has them all too.
    """

    series = models.ForeignKey(Series, models.PROTECT, related_name="runs")
    number = models.PositiveIntegerField()
    data = models.JSONField()
    """The figures in US units, corrections included."""
    entered = models.JSONField(default=dict, blank=True)
    """Each figure as it was typed, with its unit."""
    fingerprint = models.CharField(max_length=64)
    """Of the figures as first entered, so that a sheet sent again adds nothing even after a correction."""
    serial_key = models.CharField(max_length=KEY_LENGTH, blank=True, default="")
    set_pressure_psig = models.FloatField(null=True, blank=True)
    main_reading = models.FloatField(null=True, blank=True)
    """These three come from ``data`` by ``likeness.keys_of``, and find the same run in other series."""
    test_date = models.DateField()
    upload = models.ForeignKey(Upload, models.PROTECT, related_name="runs", null=True, blank=True)
    origin = models.ForeignKey("self", models.PROTECT, related_name="copies", null=True, blank=True)
    """Where a one-size series has joined this one: the run that this is a copy of."""
    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    entered_for = models.ForeignKey(Organization, models.PROTECT, related_name="+")
    entered_at = models.DateTimeField(auto_now_add=True)
    # With an index, SQLite would read nearly all runs through it to find those that are not misfiled.
    misfiling = models.ForeignKey(Misfiling, models.PROTECT, related_name="+", null=True, blank=True, db_index=False)

    objects = RightlyFiled()
    on_record = models.Manager()  # noqa: DJ012 - it is no field

    class Meta:
        ordering = ["series_id", "number"]
        constraints = [models.UniqueConstraint(fields=["series", "number"], name="one_run_a_number")]
        indexes = [
            models.Index(fields=["serial_key", "series"], name="runs_by_serial"),
            models.Index(fields=["main_reading", "set_pressure_psig"], name="runs_by_reading"),
        ]

    def __str__(self) -> str:
        return f"Run {self.number} ({self.data['serial']})"

    def get_absolute_url(self) -> str:
        return reverse("testruns:run", args=[self.pk])

    def as_run(self) -> inputs.Run:
        return records.run_from_json(self.data | {"place": f"Run {self.number}"})


class Correction(models.Model):
    run = models.ForeignKey(Run, models.PROTECT, related_name="corrections")
    changes = models.JSONField()
    """For each field: ``old`` and ``new`` as stored, ``old_text`` and ``new_text`` as people read them."""
    reason = models.TextField()
    corrected_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    corrected_for = models.ForeignKey(Organization, models.PROTECT, related_name="+")
    corrected_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Correction of {self.run}"


class Explanation(models.Model):
    """The observer's account of a run that does not count. It is never changed: a later one takes its place."""

    run = models.ForeignKey(Run, models.PROTECT, related_name="explanations")
    text = models.TextField()
    readings = models.JSONField()
    """The run's data when it was explained."""
    given_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    given_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Explanation of {self.run}"


class Evaluation(models.Model):
    """A verdict with everything that went into it. It is never changed: new rules add one for the same data."""

    series = models.ForeignKey(Series, models.PROTECT, related_name="evaluations")
    data_version = models.PositiveIntegerField()
    rules_version = models.PositiveIntegerField(default=1)
    verdict = models.CharField(max_length=20, choices=Verdict.choices())
    provisional = models.BooleanField(default=False)
    """Its result has a blocker, or a run that does not count was not explained."""
    basis = models.JSONField()
    runs = models.JSONField()
    result = models.JSONField()
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Evaluation of {self.series}"

    @property
    def shown_verdict(self) -> Verdict | Provisional:
        return shown_verdict(self.verdict, self.provisional)

    @cached_property
    def outcome(self) -> results.Evaluation:
        return records.evaluation_from_json(self.result)

    @property
    def run_numbers(self) -> list[int]:
        """Of its runs, in order. A misfiled run leaves a gap."""
        places = [re.fullmatch(r"Run (\d+)", run.get("place") or "") for run in self.runs]
        return [int(place[1]) if place else position for position, place in enumerate(places, start=1)]

    @property
    def numbered_results(self) -> list[tuple[int, results.RunResult]]:
        return list(zip(self.run_numbers, self.outcome.runs, strict=True))

    @property
    def predates_fill_in(self) -> bool:
        """Whether a figure of the design's sizes has been filled in or taken back since."""
        then = {size["name"]: size for size in self.basis["design"]["sizes"]}
        return any(
            then.get(size.name, {}).get(figure) != getattr(size, figure)
            for size in self.series.revision.sizes.all()
            for figure in FillIn.Figure.values
        )
