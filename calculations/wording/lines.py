"""Steps of working."""

import re
from functools import cache

from calculations.rounding import readable
from calculations.wording import catalog
from calculations.wording.templates import Amount, Line, parts_of, quantity, slots_of
from calculations.working import Quantity, Step

_SYMBOL = re.compile(r"Δ?[A-Za-z][A-Za-z_0-9]*")


def step(code: str, value: float, clause: str, /, unit: str | None = None, **given: float | str | Amount) -> Step:
    """The line of that code in the catalog. ``unit`` is that of the value, where the line does not state it.

    >>> step("blowdown", 4, "", opening=101, reseat=97).figures
    '101 − 97'
    """
    line = catalog.lines()[code]
    units = _units(line)
    quantities = {name: quantity(name, figure, units.get(name, "")) for name, figure in given.items()}
    formula = _filled(line.formula, quantities)
    if line.figures is not None:
        figures = _filled(line.figures, quantities)
    else:
        in_text = {slot.name for slot in slots_of(line.label, line.formula)}
        numbers = {name: each.value for name, each in quantities.items() if name not in in_text}
        figures = put_in(formula, {name: number for name, number in numbers.items() if number is not None})
    unit = line.unit if unit is None else str(unit)
    label = _filled(line.label, quantities)
    return Step(label, formula, figures, float(value), unit, clause, code, tuple(quantities.values()))


def put_in(formula: str, numbers: dict[str, float]) -> str:
    """The formula with numbers for its symbols; empty if it has none.

    >>> put_in("51.5·A·P", {"A": 1, "P": 124.7})
    '51.5 × 1 × 124.7'
    """
    if not numbers:
        return ""
    written = {name: readable(number) for name, number in numbers.items()}
    return _SYMBOL.sub(lambda match: written.get(match[0], match[0]), formula).replace("·", " × ")


def label_of(code: str, given: dict[str, object]) -> str:
    """For a step over many points, which has no figures to show."""
    texts = {name: Quantity(name, text=str(value)) for name, value in given.items() if isinstance(value, str)}
    return _filled(catalog.lines()[code].label, texts)


@cache
def _units(line: Line) -> dict[str, str]:
    stated = {slot.name: slot.unit for slot in slots_of(line.label, line.formula, line.figures or "") if slot.unit}
    return stated | dict(symbol.split(":") for symbol in line.symbols.split())


def _filled(template: str, quantities: dict[str, Quantity]) -> str:
    text = ""
    for part in parts_of(template):
        if isinstance(part, str):
            text += part
        else:
            filling = quantities[part.name]
            text += filling.text if filling.value is None else part.figure(filling.value)
    return text
