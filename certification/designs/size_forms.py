"""The table of sizes as a form. It only reads figures; the action judges them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django import forms

from calculations.errors import Refusal
from calculations.geometry import FIGURES
from calculations.units import METRIC, for_display, parse_quantity, to_us
from certification.designs.checks.sizes import MAX_SIZES, completed
from certification.designs.entries import SizeEntry, size_place


class SizeForm(forms.Form):
    name = forms.CharField(max_length=50, required=False)
    inlet = forms.CharField(max_length=50, required=False)
    outlet = forms.CharField(max_length=50, required=False)
    orifice_letter = forms.CharField(max_length=5, required=False)

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        for name, (label, _) in FIGURES.items():
            widget = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off"})
            self.fields[name] = forms.CharField(label=label.capitalize(), max_length=40, required=False, widget=widget)

    def cells(self) -> list[tuple[forms.BoundField, str, str]]:
        """Each field with its US and its metric unit."""
        units = {name: unit for name, (_, unit) in FIGURES.items()}
        return [(field, unit := units.get(field.name, ""), METRIC.get(unit, unit)) for field in self]


SizeFormSet = forms.formset_factory(SizeForm, extra=0, max_num=MAX_SIZES, absolute_max=MAX_SIZES)


def as_typed(size: SizeEntry, basis: str, metric: bool) -> dict[str, str]:
    """An area that was worked out is left empty, so that it follows a changed diameter or lift."""
    if size.area_in2 == completed(replace(size, area_in2=None), basis).area_in2:
        size = replace(size, area_in2=None)
    row = {name: getattr(size, name) for name in SizeForm.base_fields}
    for name, (_, unit) in FIGURES.items():
        if (value := getattr(size, name)) is not None:
            row[name] = f"{for_display(value, unit, metric)[0]:.9g}"
    return row


def read_sizes(rows: Sequence[SizeForm], metric: bool) -> list[SizeEntry]:
    """Empty rows are left out."""
    filled = [row for row in rows if row.errors or any(row.cleaned_data.values())]
    values = [_read_row(row, metric) for row in filled]
    problems = [
        f"{size_place(row.cleaned_data.get('name', ''), number)}, {str(row[name].label).lower()}: {errors[0]}"
        for number, row in enumerate(filled, start=1)
        for name, errors in row.errors.items()
    ]
    if problems:
        raise Refusal(*problems)
    return [SizeEntry(**row) for row in values]


def _read_row(row: SizeForm, metric: bool) -> dict[str, Any]:
    values = dict(row.cleaned_data)
    for name, (_, unit) in FIGURES.items():
        typed_in = METRIC.get(unit, unit) if metric else unit
        try:
            values[name] = to_us(parse_quantity(text, typed_in), typed_in, unit) if (text := values.get(name)) else None
        except Refusal as refusal:
            row.add_error(name, str(refusal))
    return values
