"""A stored run, laid out for correcting in the units that it was entered in."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

from django import forms
from django.forms import BoundField

from calculations.units import ATMOSPHERE_PSIA, for_display, to_us
from certification.common.forms import DateField, TextField
from certification.sheets import Column, Kind, ReadOptions
from certification.sheets.blanks import columns_for
from certification.sheets.columns import BY_FIELD, COLUMNS, RunColumn
from certification.sheets.numbers import parse_number
from certification.sheets.phrases import is_void_mark
from certification.sheets.sources import units_for
from certification.testruns.models import Run


def _of_its_own_fluid(run: Run) -> dict[str, RunColumn]:
    """A steam run in a series on air needs its quality too, and a gas run its gas's figures."""
    fluid = run.as_run().fluid
    if fluid is None or fluid == run.series.fluid:
        return {}
    return {c.field: c for c in COLUMNS if fluid in c.fluids and run.series.fluid not in c.fluids and not c.raw}


class CorrectionForm(forms.Form):
    reason = TextField(help_text="It is shown in the report, beside the old and the new figure.")
    corrections_seen = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, run: Run, metric: bool, **options: Any) -> None:
        super().__init__(**options)
        self._run, self._metric = run, metric
        self._exact: dict[str, float] = {}
        self.initial["corrections_seen"] = run.corrections.count()
        usual = {column.field: column for column in columns_for(run.series.as_basis())}
        usual = {name: BY_FIELD[name] for name in ("void", "remarks")} | _of_its_own_fluid(run) | usual
        self._columns = [usual.get(c.field, c) for c in COLUMNS if c.field in usual or self._stored_as(c) in run.data]
        self._data = dict(run.data)
        self._pops = self._spread_pops()
        for column in self._columns:
            self._add(column)

    def clean_corrections_seen(self) -> int:
        if self.cleaned_data["corrections_seen"] != self.initial["corrections_seen"]:
            raise forms.ValidationError("This run has been corrected since you opened it. Open it again.")
        return self.cleaned_data["corrections_seen"]

    def clean(self) -> None:
        """The remark would make the run void again, and the person would not know why."""
        data = self.cleaned_data
        if "void" in self.changed_data and not data.get("void") and is_void_mark(data.get("remarks", "")):
            self.add_error("remarks", "This remark marks the run void. Change it too, if the run is to count.")

    def readings(self) -> Iterator[tuple[BoundField, BoundField | None]]:
        for column in self._columns:
            yield self[column.field], self[f"{column.field}_unit"] if column.units else None

    def row(self) -> dict[str, object]:
        """A figure that was not touched goes back with every digit that it had."""
        untouched = {name: value for name, value in self._exact.items() if name not in self.changed_data}
        row = {column.field: self.cleaned_data[column.field] for column in self._columns} | untouched
        for pop in self._pops:
            row[f"{pop.name} ({self.cleaned_data[f'{pop.field}_unit']})"] = row.pop(pop.field)
        return row

    def options(self) -> ReadOptions:
        with_unit = (column.field for column in self._columns if column.units and column not in self._pops)
        return ReadOptions(units={field: self.cleaned_data[f"{field}_unit"] for field in with_unit})

    def _spread_pops(self) -> list[RunColumn]:
        """A field for each pop, in place of the opening pressure, which is their mean."""
        opening = BY_FIELD["opening_pressure_psig"]
        pops = []
        for number, value in enumerate(self._data.get("pops_psig", ()), 1):
            pops.append(replace(opening, field=f"pop_{number}", name=f"Pop {number}"))
            self._data[pops[-1].field] = value
        if pops:
            others = ([column] if column.field != opening.field else pops for column in self._columns)
            self._columns = list(chain.from_iterable(others))
        return pops

    def _stored_as(self, column: Column) -> str:
        absolute = column.field == "flow_pressure_psig" and "flow_pressure_psia" in self._run.data
        return "flow_pressure_psia" if absolute else column.field

    def _add(self, column: Column) -> None:
        value = self._data.get(self._stored_as(column))
        about: dict[str, Any] = {"label": column.name, "required": column.required}
        field: forms.Field = forms.CharField(max_length=max(200, len(str(value))), initial=value, **about)
        if column.kind is Kind.DATE:
            field = DateField(label=column.name, initial=self._run.test_date)
        elif column.kind is Kind.YES_NO:
            field = _choice(("yes", "no"), initial={True: "yes", False: "no", None: ""}[value], **about)
        elif column.choices:
            field = _choice(dict.fromkeys(map(str, column.choices.values())), initial=value, **about)
        elif column.kind is Kind.NUMBER:
            field.initial = self._add_unit(column, value)
            field.widget.attrs["inputmode"] = "decimal"
        self.fields[column.field] = field

    def _add_unit(self, column: Column, value: float | None) -> str:
        """Returns the figure to show beside it."""
        unit = for_display(0, column.unit, self._metric)[1]
        if value is not None:
            self._exact[column.field], unit = self._as_entered(column, value)
        if column.units:
            choices = [(name, name) for name in dict.fromkeys((unit, *units_for(column)))]
            label = f"Unit of {column.name.lower()}"
            self.fields[f"{column.field}_unit"] = forms.ChoiceField(label=label, choices=choices, initial=unit)
        return "" if value is None else f"{self._exact[column.field]:.10g}"

    def _as_entered(self, column: Column, value: float) -> tuple[float, str]:
        """The reading of the entered text that gives the stored value; failing that, the stored value."""
        entered, us_unit = parse_number(self._run.entered.get(self._stored_as(column), "")), self._us_unit(column)
        if entered and entered.unit and us_unit:
            atmosphere = self._run.data.get("barometer_psia", ATMOSPHERE_PSIA)
            for figure in entered.readings.values():
                if math.isclose(to_us(figure, entered.unit.name, us_unit, atmosphere), value, rel_tol=2e-6):
                    return figure, entered.unit.name
        return value, us_unit.lstrip("Δ")

    def _us_unit(self, column: Column) -> str:
        if column.field == "capacity":
            return self._run.data["capacity_unit"]
        return "psia" if self._stored_as(column) == "flow_pressure_psia" else column.unit


def _choice(values: Any, **options: Any) -> forms.ChoiceField:
    return forms.ChoiceField(choices=[("", "Not recorded"), *((value, value) for value in values)], **options)
