from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils import timezone

from calculations.errors import Refusal
from calculations.units import for_display, parse_quantity
from calculations.vocabulary import Fluid
from certification.common.forms import DateField, TextField
from certification.common.pressures import pressures_between
from certification.designs.models import Size
from certification.organizations.queries import observers_at_work
from certification.register.models import Certification
from certification.renewals.queries import builders, fluids_to_test
from certification.renewals.samples import Pick


class PressureField(forms.CharField):
    """A bare number is in the unit that the label names."""

    def __init__(self, unit: str) -> None:
        super().__init__(label=f"Set pressure ({unit})", max_length=40)
        self.unit = unit

    def clean(self, value: Any) -> float:
        text = super().clean(value)
        try:
            return round(parse_quantity(f"{text} {self.unit}" if text[-1] in "0123456789." else text, "psig"), 6)
        except Refusal as refusal:
            raise forms.ValidationError(list(refusal.problems)) from refusal


class SamplesForm(forms.Form):
    """One row of fields for each of ``replacing``: the serial that a sample replaces, or an empty one."""

    def __init__(self, *, certification: Certification, replacing: Sequence[str], metric: bool, **options: Any) -> None:
        super().__init__(**options)
        self.replacing, self.others = replacing, list(self.fields)
        sizes = [(size.name, _with_range(size, metric)) for size in certification.current.sizes.all()]
        for row in range(len(replacing)):
            self.fields[f"serial_{row}"] = forms.CharField(label="Serial", max_length=100)
            self.fields[f"size_{row}"] = forms.ChoiceField(label="Size", choices=sizes)
            self.fields[f"pressure_{row}"] = PressureField(for_display(0, "psig", metric)[1])

    def other_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.others]

    def rows(self) -> list[tuple[str, list[forms.BoundField]]]:
        names = ("serial", "size", "pressure")
        return [(failed, [self[f"{name}_{row}"] for name in names]) for row, failed in enumerate(self.replacing)]

    def picks(self) -> list[Pick]:
        data = self.cleaned_data
        return [
            Pick(data[f"serial_{row}"], data[f"size_{row}"], data[f"pressure_{row}"], failed)
            for row, failed in enumerate(self.replacing)
        ]


class DayForm(forms.Form):
    on = DateField(label="Test date")


class FurtherForm(DayForm, SamplesForm):
    pass


class ChangeSampleForm(SamplesForm):
    mistyped = forms.BooleanField(
        label="It is the same device, and its pick was mistyped",
        required=False,
        help_text="It keeps the day on which it was picked. A sample that has been tested can change only in this way.",
    )
    reason = TextField(help_text="It stays in the record's history.")


class ScheduleForm(DayForm, SamplesForm):
    holder = forms.TypedChoiceField(label="Company", coerce=int, help_text="Each assembler earns its own permission.")
    observer = forms.ChoiceField(label="Laboratory and Authorized Observer")
    fluid = forms.ChoiceField(label="Test fluid")

    field_order = ["holder", "observer", "fluid", "on"]

    def __init__(self, *, certification: Certification, **options: Any) -> None:
        needed = certification.current.production_rule.runs
        super().__init__(certification=certification, replacing=[""] * needed, **options)
        offered = {
            "holder": [(company.pk, company.name) for company in builders(certification)],
            "observer": _observers(),
            "fluid": [(fluid, Fluid(fluid).label) for fluid in fluids_to_test(certification)],
        }
        for name, choices in offered.items():
            self.fields[name].choices = choices  # type: ignore[attr-defined]

    def appointment(self) -> dict[str, Any]:
        data = self.cleaned_data
        laboratory_id, observer_id = map(int, data["observer"].split(":"))
        place = {"laboratory_id": laboratory_id, "observer_id": observer_id}
        return {"holder_id": data["holder"], "on": data["on"], "fluid": data["fluid"], **place}


class RequestForm(forms.Form):
    note = TextField(
        required=False, help_text="Such as when and where samples can be picked, or a preferred laboratory."
    )


class RemedyForm(forms.Form):
    cause = TextField(help_text="Why the samples failed.")
    remedy = TextField(help_text="What has been done so that it does not happen again.")


def _with_range(size: Size, metric: bool) -> str:
    return f"{size.name} ({pressures_between(size.min_pressure_psig, size.max_pressure_psig, metric=metric)})"


def _observers() -> list[tuple[str, str]]:
    accepted = observers_at_work(timezone.localdate())
    rows = accepted.order_by("laboratory__name", "user__name").select_related("laboratory", "user")
    return list({f"{one.laboratory_id}:{one.user_id}": f"{one.laboratory}: {one.user}" for one in rows}.items())
