from typing import Any

from django import forms

from calculations.errors import Refusal
from calculations.units import METRIC, parse_quantity, to_us
from calculations.vocabulary import DeviceKind
from certification.designs.models import FillIn, Revision, Size
from certification.supplements.actions import NewFigure
from certification.supplements.queries import empty_figures, fillable_figures

Cell = tuple[forms.BoundField | None, float | None, str]


class FillInForm(forms.Form):
    """A field for each empty figure. It only reads them; the action judges them."""

    units = forms.ChoiceField(choices=[("us", "in"), ("metric", "mm")], widget=forms.HiddenInput)
    """Sent with the figures, since the reader's choice may change in another tab."""

    def __init__(self, *, revision: Revision, metric: bool, **options: Any) -> None:
        super().__init__(initial={"units": "metric" if metric else "us"}, **options)
        self.revision = revision
        self.metric = self["units"].value() == "metric"
        self.columns = fillable_figures(revision)
        self.places: dict[str, tuple[Size, FillIn.Figure]] = {}
        empty = set(empty_figures(revision))
        for size in revision.sizes.all():
            for figure in self.columns:
                # A figure that someone has filled in since the page was shown is read too, and so refused.
                if (size, figure) in empty or self.data.get(_field_name(size, figure)):
                    self._add_field(size, figure)

    def unit_of(self, figure: FillIn.Figure) -> str:
        return METRIC.get(figure.unit, figure.unit) if self.metric else figure.unit

    def headings(self) -> list[str]:
        return [f"{figure.label} ({self.unit_of(figure)})" for figure in self.columns]

    def _add_field(self, size: Size, figure: FillIn.Figure) -> None:
        label = f"Size {size.name}, {figure.label.lower()}"
        attrs = {"inputmode": "decimal", "autocomplete": "off", "aria-label": f"{label} ({self.unit_of(figure)})"}
        name = _field_name(size, figure)
        self.fields[name] = forms.CharField(label=label, max_length=40, required=False, widget=forms.TextInput(attrs))
        self.places[name] = (size, figure)

    def rows(self) -> list[tuple[Size, list[Cell]]]:
        """Each size with its cells: a field, or else the figure that it has and its unit."""

        def cell(size: Size, figure: FillIn.Figure) -> Cell:
            name = _field_name(size, figure)
            return self[name] if name in self.fields else None, getattr(size, figure), figure.unit

        return [(size, [cell(size, figure) for figure in self.columns]) for size in self.revision.sizes.all()]

    def figures(self) -> list[NewFigure]:
        figures = []
        problems = []
        for name, (size, figure) in self.places.items():
            if text := self.cleaned_data[name]:
                try:
                    value = to_us(parse_quantity(text, self.unit_of(figure)), self.unit_of(figure), figure.unit)
                except Refusal as refusal:
                    problems.append(f"{self[name].label}: {refusal}")
                else:
                    figures.append(NewFigure(size.name, figure.value, value))
        if problems:
            raise Refusal(*problems)
        return figures


def _field_name(size: Size, figure: FillIn.Figure) -> str:
    return f"{figure.value}-{size.pk}"


class PartsForm(forms.Form):
    valve = forms.CharField(
        max_length=100, help_text="Its certification number, or its type number if it is one of your own designs."
    )
    disk = forms.CharField(label="Rupture disk", max_length=100, help_text="The same. One of the two must be yours.")

    def __init__(self, *, revision: Revision, **options: Any) -> None:
        super().__init__(**options)
        if revision.design.device_kind != DeviceKind.DISK_COMBINATION:
            del self.fields["disk"]
