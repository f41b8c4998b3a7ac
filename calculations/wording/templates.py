"""The templates of the catalog, and how a quantity is written into one.

=================  ==========================================================
``{serial}``       a text, a phrase, or a number to six significant digits
``{set:psig}``     a figure in that unit, written with it
``{low:(psig)}``   the same, written without it
``{drop:psi.3}``   to three significant digits; ``{k:.3f}`` to three decimals
``{share:.2x}``    a formula's constant: in full, with at least two decimals
=================  ==========================================================
"""

import re
from dataclasses import dataclass
from functools import cache
from string import Formatter

from calculations.rounding import in_full, readable
from calculations.units import for_display
from calculations.working import Quantity

_SPEC = re.compile(r"(?P<bare>\()?(?P<unit>[^.()]*)\)?(?:\.(?P<digits>\d+)(?:(?P<fixed>f)|(?P<in_full>x))?)?")
_UNSPACED_UNITS = ("", "%", "°")


@dataclass(frozen=True)
class Amount:
    """A figure whose unit the template cannot know, such as a capacity."""

    value: float
    unit: str


@dataclass(frozen=True)
class Line:
    """The templates of one step of working. In them a figure is never followed by its unit.

    Without ``figures``, they are the formula with each quantity put in for the symbol of its name. ``symbols`` then
    gives the units, as in ``"A:in² P:psia"``.
    """

    label: str
    formula: str
    unit: str = ""
    figures: str | None = None
    symbols: str = ""


@dataclass(frozen=True)
class Slot:
    """One place of a template that a quantity fills."""

    name: str
    unit: str = ""
    shows_unit: bool = True
    digits: int = 6
    fixed: bool = False
    in_full: bool = False

    def figure(self, value: float) -> str:
        if self.in_full:
            return in_full(value, self.digits)
        return f"{value:.{self.digits}f}" if self.fixed else readable(value, self.digits)

    def written(self, quantity: Quantity, *, metric: bool) -> str:
        if quantity.value is None:
            return quantity.text
        value, unit = quantity.value, quantity.unit.lstrip("Δ")
        if metric and unit:
            value, unit = for_display(quantity.value, quantity.unit, metric)
        if not self.shows_unit:
            return self.figure(value)
        return self.figure(value) + (unit if unit in _UNSPACED_UNITS else f" {unit}")


@cache
def parts_of(template: str) -> tuple[str | Slot, ...]:
    parts: list[str | Slot] = []
    for literal, name, spec, _ in Formatter().parse(template):
        parts.append(literal)
        if name is not None:
            parts.append(_slot(name, spec or ""))
    return tuple(part for part in parts if part)


def slots_of(*templates: str) -> list[Slot]:
    return [part for template in templates for part in parts_of(template) if isinstance(part, Slot)]


def _slot(name: str, spec: str) -> Slot:
    found = _SPEC.fullmatch(spec)
    if found is None:
        raise ValueError(f"“{spec}” says neither a unit nor digits for {name}.")
    digits = int(found["digits"] or 6)
    return Slot(name, found["unit"], not found["bare"], digits, bool(found["fixed"]), bool(found["in_full"]))


def quantity(name: str, given: float | str | Amount, unit: str) -> Quantity:
    """``unit`` is the one that the template states."""
    if isinstance(given, str):
        return Quantity(name, text=str(given))
    if isinstance(given, Amount):
        return Quantity(name, float(given.value), str(given.unit))
    return Quantity(name, float(given), unit)
