from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from django import forms
from django.db.models import QuerySet

from calculations.editions import current_edition
from calculations.errors import Refusal
from calculations.geometry import GeometryFinding
from calculations.vocabulary import AreaBasis, Blowdown, DeviceKind, Fluid, Section, Service
from certification.common.forms import TextField
from certification.designs import queries
from certification.designs.checks.changes import changes_open_to
from certification.designs.checks.sizes import MAX_SIZES, entered_findings
from certification.designs.entries import Details, details_of
from certification.designs.models import Design, Revision
from certification.designs.size_forms import SizeFormSet, as_typed, read_sizes
from certification.files.documents import DOCUMENT_HELP, uploaded
from certification.organizations.models import Organization

_CHOOSE = [("", "Choose…")]
_UNREADABLE_TABLE = f"Sizes: the table could not be read. It holds at most {MAX_SIZES} rows."
_KEPT_FILE = {"hx-preserve": "true", "accept": ".pdf,.png,.jpg,.jpeg,.tif,.tiff"}
"""The browser keeps a chosen file when the form comes back with a refusal."""


class DetailsForm(forms.Form):
    """What every revision states."""

    fluids = forms.MultipleChoiceField(
        label="Certified for",
        choices=Fluid.choices(),
        widget=forms.CheckboxSelectMultiple,
        help_text="The fluids it will be rated on, whatever it is tested on. Boiler valves are rated on steam.",
    )
    set_pressure_definition = forms.CharField(
        label="Set pressure is defined as",
        max_length=100,
        help_text="Such as popping pressure, first steady stream, start to leak or burst pressure.",
    )
    blowdown = forms.ChoiceField(choices=Blowdown.choices(), help_text="It has no bearing on a rupture disk.")
    area_basis = forms.ChoiceField(label="Flow area is set by", choices=AreaBasis.choices())
    drawing = forms.FileField(help_text=DOCUMENT_HELP, widget=forms.FileInput(_KEPT_FILE))
    drawing_number = forms.CharField(max_length=100)
    drawing_revision = forms.CharField(max_length=30)
    units = forms.ChoiceField(
        label="The figures below are in",
        choices=[("us", "US units (in, in², psig)"), ("metric", "Metric units (mm, mm², barg)")],
        help_text="Changing this does not convert what you have typed.",
    )

    def __init__(self, *, rows: Sequence[dict[str, str]], **options: Any) -> None:
        super().__init__(**options)
        self.sizes = (
            SizeFormSet(self.data, prefix="sizes") if self.is_bound else SizeFormSet(initial=rows, prefix="sizes")
        )

    def groups(self) -> dict[str, list[forms.BoundField]]:
        rating = [self[name] for name in ("fluids", "set_pressure_definition", "blowdown", "area_basis")]
        return {"Rating": rating, "Drawing": [self[name] for name in ("drawing", "drawing_number", "drawing_revision")]}

    def details(self) -> Details:
        if self.sizes.non_form_errors():
            raise Refusal(_UNREADABLE_TABLE)
        data = {name: self.cleaned_data[name] for name in DetailsForm.base_fields}
        sizes = read_sizes(self.sizes.forms, metric=data.pop("units") == "metric")
        return Details(sizes=sizes, drawing=uploaded(data.pop("drawing")), **data)


def _designators() -> list[tuple[str, str]]:
    uses = current_edition().designators
    return [("", "From section and kind"), *((name, f"{name}: {use}") for name, use in uses.items())]


class DesignForm(DetailsForm):
    IDENTITY = ("type_number", "device_kind", "section", "service", "designator")

    manufacturer = forms.ModelChoiceField(Organization.objects.none(), empty_label=None)
    type_number = forms.CharField(max_length=100, help_text="As on the nameplate.")
    device_kind = forms.ChoiceField(choices=_CHOOSE + DeviceKind.choices())
    section = forms.ChoiceField(label="Code section", choices=_CHOOSE + Section.choices())
    service = forms.ChoiceField(choices=Service.choices())
    designator = forms.ChoiceField(required=False, choices=_designators)

    def __init__(self, *, makers: QuerySet[Organization], metric: bool, **options: Any) -> None:
        super().__init__(rows=[{}] * 3, initial={"units": "metric" if metric else "us"}, **options)
        self.fields["manufacturer"] = forms.ModelChoiceField(
            makers, empty_label=None if len(makers) == 1 else "Choose…"
        )

    def groups(self) -> dict[str, list[forms.BoundField]]:
        return {"Device": [self[name] for name in ("manufacturer", *self.IDENTITY)]} | super().groups()


class RevisionForm(DetailsForm):
    """Starts from the revision before it, in units that stay as they are."""

    description = TextField(label="What has changed, and why")
    drawing = forms.FileField(
        required=False,
        help_text=f"Leave it out to keep the present one. {DOCUMENT_HELP}",
        widget=forms.FileInput(_KEPT_FILE),
    )
    verification_burst = forms.FileField(
        required=False,
        help_text="For a coating: the record of a burst of the smallest size at its lowest burst pressure.",
        widget=forms.FileInput(_KEPT_FILE),
    )

    def __init__(self, *, previous: Revision, metric: bool, **options: Any) -> None:
        before = details_of(previous)
        initial = asdict(before) | {"units": "metric" if metric else "us"}
        rows = [as_typed(size, before.area_basis, metric) for size in before.sizes]
        super().__init__(rows=rows, initial=initial, **options)
        self.fields["units"].widget = forms.HiddenInput()
        self.fields["change"] = forms.ChoiceField(
            label="Kind of change",
            choices=_CHOOSE + [(change.value, _consequence(change)) for change in changes_open_to(previous.design)],
            help_text="A reviewer confirms the kind. A certified revision stays listed until the new one is accepted.",
        )
        if not previous.design.is_disk:
            del self.fields["verification_burst"]

    def groups(self) -> dict[str, list[forms.BoundField]]:
        names = ("change", "description", "verification_burst")
        return {"Change": [self[name] for name in names if name in self.fields]} | super().groups()


class SizeCheckForm(forms.Form):
    """As much of a design form as its sizes are judged by. It is sent while the rest is still being typed."""

    device_kind = forms.ChoiceField(choices=DeviceKind.choices())
    section = forms.ChoiceField(choices=Section.choices())
    service = forms.ChoiceField(choices=Service.choices())
    area_basis = forms.ChoiceField(choices=AreaBasis.choices())
    units = forms.CharField(required=False)

    @property
    def metric(self) -> bool:
        return self.cleaned_data["units"] == "metric"

    def findings(self) -> tuple[GeometryFinding, ...]:
        rows = SizeFormSet(self.data, prefix="sizes")
        if rows.non_form_errors():
            raise Refusal(_UNREADABLE_TABLE)
        data = self.cleaned_data
        design = Design(device_kind=data["device_kind"], section=data["section"], service=data["service"])
        return entered_findings(design, read_sizes(rows.forms, metric=self.metric), AreaBasis(data["area_basis"]))


class AssemblerForm(forms.Form):
    assembler = forms.ModelChoiceField(queries.assemblers(), empty_label="Choose…")


def _consequence(change: Revision.Change) -> str:
    return f"{change.label} ({'no new tests' if change in Revision.CHANGES_WITHOUT_TESTS else 'needs new tests'})"
