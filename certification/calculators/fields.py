"""Fields that read figures as people write them, and give them back in US units."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from django import forms

from calculations.errors import Refusal
from calculations.flow import air_scfm
from calculations.gas_names import GAS_NAMES, gas_label, gas_name
from calculations.gases import fluid_and_gas
from calculations.geometry import nominal_size_in
from calculations.numerals import numeral_in, parse_figure
from calculations.units import BOILER_HP_LB_HR, UNITS, Unit, find_unit, for_display, parse_quantity
from calculations.vocabulary import CapacityUnit, Fluid, Term

_FRACTION = re.compile(r"(?:(\d+)[ -]+)?(\d+)[/⁄]([1-9]\d*)")
LARGEST = 1e12
SMALLEST = 1e-9
GAS_CHOICES = [(name.replace(" ", "-"), gas_label(name)) for name in GAS_NAMES]


def _is_bare(text: str) -> bool:
    numeral = numeral_in(text)
    return numeral is not None and not numeral.rest


def _unit_in(text: str) -> Unit | None:
    numeral = numeral_in(text)
    return find_unit(numeral.rest) if numeral else None


class Number(forms.CharField):
    """A figure with no unit."""

    def __init__(self, label: str, help_text: str = "", *, required: bool = True, **options: Any) -> None:
        super().__init__(label=label, help_text=help_text, required=required, **options)
        self.widget.attrs |= {"maxlength": 40, "autocomplete": "off"}

    def to_python(self, value: Any) -> Any:
        text = super().to_python(value)
        if not text:
            return None
        if len(text) > 40:
            raise forms.ValidationError("This is too long for a figure.")
        try:
            figure = self.parse(text)
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None
        if not math.isfinite(figure) or abs(figure) > LARGEST or 0 < abs(figure) < SMALLEST:
            raise forms.ValidationError(f"“{text}” is too large or too small to be meant.")
        return figure

    def parse(self, text: str) -> float:
        if not _is_bare(text):
            raise Refusal(f"“{text}” is not a number. Write it with a decimal point, and no unit.")
        return parse_figure(text)


class StampedFigure(Number):
    """A capacity whose unit is chosen beside it. That unit shows whether a comma stands between thousands."""

    unit = "lb/hr"

    def parse(self, text: str) -> float:
        return parse_quantity(text, self.unit) if _is_bare(text) else super().parse(text)


class PipeSize(Number):
    """NPS, as 1.5, 1-1/2", 1½ or DN 40."""

    def parse(self, text: str) -> float:
        if _unit_in(text) is UNITS["in"]:
            return parse_quantity(text, "in")
        if match := _FRACTION.fullmatch(unicodedata.normalize("NFKC", re.sub("([¼½¾⅛⅜])", r" \1", text)).strip()):
            return int(match[1] or 0) + int(match[2]) / int(match[3])
        if not _is_bare(text) and (nps := nominal_size_in(text)):
            return nps
        return super().parse(text)


class Quantity(Number):
    """A bare figure is in the form's system of units; any figure may carry its own.

    The unit may go by the form's fluid. Air, which is in SCFM, may be given by mass too.
    """

    def __init__(self, label: str, unit: str | Mapping[Fluid, str], help_text: str = "", **options: Any) -> None:
        super().__init__(label, help_text, **options)
        self.units: Mapping[Any, str] = {None: unit} if isinstance(unit, str) else unit
        self.us_unit = self.unit = self.unit_hint = self.fluid = ""

    def settle(self, metric: bool, fluid: str | None) -> None:
        shown = {key: for_display(1, str(unit), metric)[1] for key, unit in self.units.items()}
        usual = next(iter(shown))
        key = fluid if fluid in shown else usual
        self.us_unit, self.unit = str(self.units[key]), shown[key]
        # Any other fluid than those listed is a gas by its name.
        self.fluid = "" if usual is None else str(key if key == fluid or not fluid else Fluid.GAS)
        self.unit_hint = "; ".join(
            [shown[usual], *(f"{key} {unit}" for key, unit in shown.items() if unit != shown[usual])]
        )

    def with_unit(self, text: str) -> str:
        """The same figure, whichever system of units reads it."""
        return f"{text} {self.unit}" if _is_bare(text) else text

    def parse(self, text: str) -> float:
        if self.us_unit == CapacityUnit.SCFM and not _is_bare(text):
            with suppress(Refusal):
                return air_scfm(parse_quantity(text, CapacityUnit.LB_HR))
        return parse_quantity(self.with_unit(text), self.us_unit)


class SteamCapacity(Quantity):
    """In lb/hr, or as the heat that a valve may be stamped with instead."""

    def parse(self, text: str) -> float:
        return parse_quantity(self.with_unit(text), self.us_unit, Fluid.STEAM)


class Capacity(Quantity):
    """Of a valve, in the form's fluid. Heat states one in steam only, and pounds of air one in air."""

    def parse(self, text: str) -> float:
        if self.fluid and (unit := _unit_in(text)) and unit.fluid:
            return parse_quantity(text, self.us_unit, self.fluid)
        return super().parse(text)


class SteamOutput(Quantity):
    """What a boiler makes, in lb/hr or boiler horsepower. Other heat would need the steam's own enthalpy."""

    def parse(self, text: str) -> float:
        if (unit := _unit_in(text)) is UNITS["boiler hp"]:
            return parse_quantity(text, unit.name) * BOILER_HP_LB_HR
        return super().parse(text)


class Choice(forms.TypedChoiceField):
    """One of some terms. An address that leaves it out means the first, unless it is required."""

    def __init__(self, label: str, terms: Iterable[Term], help_text: str = "", *, required: bool = False) -> None:
        members = {member.value: member for member in terms}
        choices, first = [(value, member.label) for value, member in members.items()], next(iter(members.values()))
        super().__init__(
            label=label, help_text=help_text, required=required, choices=choices, coerce=members.get, empty_value=first
        )


class GasChoice(forms.ChoiceField):
    """A list that has gases among its choices. It takes any spelling of them, since an address may say O2."""

    def to_python(self, value: Any) -> str:
        text = super().to_python(value) or ""
        try:
            name = gas_name(text)
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None
        listed: Any = self.choices
        return next((choice for choice, _ in listed if gas_name(choice) == name), text) if name else text

    def prepare_value(self, value: Any) -> Any:
        with suppress(forms.ValidationError):
            return self.to_python(value)
        return value


class FluidChoice(Choice, GasChoice):
    """A fluid, or a gas by its name. The cleaned value is the fluid; ``CalculatorForm.gas`` has the name."""

    def __init__(self, label: str, fluids: Iterable[Fluid], help_text: str = "", *, required: bool = False) -> None:
        fluids = list(fluids)
        super().__init__(label, fluids, help_text, required=required)
        named = GAS_CHOICES if Fluid.GAS in fluids else []
        self.choices = [*((fluid.value, fluid.label) for fluid in fluids), *named]
        self.coerce = lambda value: fluid_and_gas(value)[0]


class Flag(forms.BooleanField):
    def __init__(self, label: str, help_text: str = "") -> None:
        super().__init__(label=label, help_text=help_text, required=False)


class _YesNoSelect(forms.NullBooleanSelect):
    def __init__(self) -> None:
        super().__init__()
        self.choices = [("", "Not stated"), ("false", "No"), ("true", "Yes")]

    def format_value(self, value: Any) -> Any:
        return [{True: "true", False: "false"}.get(value, "")]

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> bool | None:
        """As a checkbox reads it, so that an address with “on” keeps its meaning."""
        text = str(data.get(name, "")).strip().lower()
        return None if text in ("", "none") else text != "false"


class YesNo(forms.NullBooleanField):
    """For a fact that asks more of the valves, so that an unticked box would pass for a No."""

    widget = _YesNoSelect

    def __init__(self, label: str, help_text: str = "") -> None:
        super().__init__(label=label, help_text=help_text, required=False)
