from typing import Any

from django import forms
from django.utils import timezone

from calculations.editions import get_edition
from calculations.gas_names import GAS_NAMES, gas_label
from calculations.gases import fluid_and_gas
from calculations.vocabulary import DeviceKind, Fluid
from certification.accounts.models import User
from certification.common.forms import TextField
from certification.designs.models import Revision
from certification.organizations.models import Instrument, Organization
from certification.organizations.queries import accepted_observers
from certification.testruns.actions.series import certifying_methods
from certification.testruns.models import Series


class SetupForm(forms.Form):
    observer = forms.ModelChoiceField(User.objects.none(), label="Authorized Observer", empty_label="Choose…")
    instruments = forms.ModelMultipleChoiceField(
        Instrument.objects.none(),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="Those used in the tests. They can be named later; the report needs at least one.",
    )

    def offer(self, laboratory: Organization, series: Series | None = None) -> None:
        observers = accepted_observers(laboratory, timezone.localdate())
        instruments = laboratory.instruments.filter(retired_on=None)
        if series:
            observers |= User.objects.filter(pk=series.observer_id)
            instruments |= laboratory.instruments.filter(pk__in=series.instruments.all())
        self.fields["observer"].queryset = observers.order_by("name")  # type: ignore[attr-defined]
        self.fields["instruments"].queryset = instruments  # type: ignore[attr-defined]

    def setup(self) -> dict[str, Any]:
        chosen = self.cleaned_data
        return {"observer_id": chosen["observer"].pk, "instrument_ids": [one.pk for one in chosen["instruments"]]}


class OpenSeriesForm(SetupForm):
    method = forms.ChoiceField()
    fluid = forms.ChoiceField(
        choices=[*Fluid.choices(), ("A gas by name", [(name, gas_label(name)) for name in GAS_NAMES])],
        label="Test fluid",
        help_text="If the laboratory's air line runs on nitrogen, choose Nitrogen. A name supplies M, k and Z.",
    )
    tested_without_pilot = forms.BooleanField(required=False, label="The valves are tested without their pilots")

    field_order = ["method", "fluid", "tested_without_pilot"]

    def __init__(self, *, revision: Revision, laboratory: Organization, **options: Any) -> None:
        super().__init__(initial={"fluid": next(iter(revision.fluids), None)}, **options)
        self.offer(laboratory)
        methods = certifying_methods(revision.design)
        self.fields["method"].choices = [(one.value, one.label) for one in methods]  # type: ignore[attr-defined]
        if revision.design.device_kind != DeviceKind.PILOT_OPERATED:
            del self.fields["tested_without_pilot"]

    def medium(self) -> dict[str, Any]:
        fluid, gas = fluid_and_gas(self.cleaned_data["fluid"])
        return {"fluid": fluid, "gas": gas or ""}


class ChangeSetupForm(SetupForm):
    pilot_statement = TextField(
        required=False,
        label="Observer's statement on testing without the pilot",
    )

    def __init__(self, *, series: Series, user: User, **options: Any) -> None:
        now = {"observer": series.observer, "instruments": series.instruments.all()}
        super().__init__(initial=now | {"pilot_statement": series.pilot_statement}, **options)
        self.offer(series.laboratory, series)
        clause = get_edition(series.edition).procedure_clauses.pilot_statement
        statement = self.fields["pilot_statement"]
        statement.help_text = (
            f"That the main valve reaches its full lift within the set pressure plus overpressure, {clause}."
        )
        if not series.tested_without_pilot or user != series.observer:
            del self.fields["pilot_statement"]


class ChoiceForm(forms.Form):
    """One record out of those that the view offers."""

    def __init__(self, *, label: str, records: Any, empty: str | None = None, **options: Any) -> None:
        super().__init__(**options)
        choices = [("", empty or "Choose…"), *((record.pk, str(record)) for record in records)]
        self.fields["choice"] = forms.TypedChoiceField(
            label=label, choices=choices, coerce=int, empty_value=None, required=empty is None
        )
