"""One cell into one value."""

import math
import re
import unicodedata
from datetime import date
from typing import Any

from calculations.errors import Refusal
from calculations.evaluation.edges import within
from calculations.evaluation.possible import BAROMETER_PSIA
from calculations.units import UNITS, Unit, converts, find_unit, flow_to_us, to_us
from certification.sheets import limits
from certification.sheets.cells import Cell, Fault, Shown, text_of
from certification.sheets.conventions import Conventions, Unsettled
from certification.sheets.dates import EARLIEST, LATEST, parse_date
from certification.sheets.headings import is_heat_rate, suits
from certification.sheets.languages import terms
from certification.sheets.numbers import parse_number
from certification.sheets.problems import quoted
from certification.sheets.sources import Source, needs_reference, reference_question, unit_question
from certification.sheets.spec import Column, Kind
from certification.sheets.table import Figure
from certification.sheets.words import words

_YES_NO = dict.fromkeys(("yes", "y", "true", "1", "x", "✓", "✔", "ja", "wahr", "oui", "si", "sí"), True)
_YES_NO |= dict.fromkeys(("no", "n", "false", "0", "none", "nein", "falsch", "non"), False)
_NOT_RECORDED = frozenset(("-", "--", "---", "–", "—", "n/a", "na", "n.a.", "none", "null", "not recorded"))
SAME_UNIT, _OTHER_UNIT = 0.001, 0.01
"""How far a quantity may differ from its copy."""
_EXPONENT = re.compile(r"([1-9][.,]\d+)E\+(\d\d)")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\xad"))


class Unreadable(Exception):
    """Its argument is the cause, worded to follow the place of the cell."""


def not_recorded(cell: Cell, column: Column) -> bool:
    if not isinstance(cell, str) or cell.casefold() not in _NOT_RECORDED:
        return False
    return not (column.kind is Kind.YES_NO and cell.casefold() in _YES_NO)


def read_plain(cell: Cell, source: Source, conventions: Conventions, place: str) -> Any:
    """The value of a cell in any column but one of numbers."""
    if isinstance(cell, Fault):
        raise Unreadable(cell.cause)
    column, text = source.column, text_of(cell)
    if column.kind is Kind.DATE:
        return _date(cell, source, conventions, place)
    if isinstance(cell, date):
        raise Unreadable(became_a_date(text))
    if column.kind is Kind.TEXT:
        return _text(cell)
    if column.kind is Kind.YES_NO:
        if (said := yes_or_no(text)) is None:
            raise Unreadable(f"{quoted(text)} is neither yes nor no.")
        return said
    return read_choice(text, column)


def yes_or_no(text: str) -> bool | None:
    plain = text.casefold()
    return _YES_NO.get(plain, True if plain in terms("yes") else False if plain in terms("no") else None)


def became_a_date(text: str) -> str:
    return f"the spreadsheet turned this into the date {quoted(text)}. Format the column as text and enter it again."


def _date(cell: Cell, source: Source, conventions: Conventions, place: str) -> date:
    if isinstance(cell, date) and EARLIEST <= cell <= LATEST:
        return cell
    text = str(int(cell)) if isinstance(cell, float) else text_of(cell)
    if not (readings := parse_date(text)):
        raise Unreadable(f"{quoted(text_of(cell))} is not a date.")
    return conventions.date(readings, text, source, place)


def _text(cell: Cell) -> str:
    text = unicodedata.normalize("NFC", " ".join(text_of(cell).translate(_INVISIBLE).split()))
    if len(text) > limits.MOST_TEXT:
        raise Unreadable(f"the text is longer than {limits.MOST_TEXT:,} characters, which is the limit.")
    if not text or any(
        unicodedata.category(character) in ("Cc", "Cs") or character in "\ufffd\ufffe\uffff" for character in text
    ):
        raise Unreadable(f"{quoted(text)} holds a damaged or invisible character.")
    exponent = _EXPONENT.fullmatch(text)
    if (exponent and int(exponent[2]) > 9) or (isinstance(cell, float) and abs(cell) >= 1e15):
        raise Unreadable(
            f"the spreadsheet cut this to the number {text}. Format the column as text and enter it again."
        )
    return f"{float(exponent[1].replace(',', '.')):g}E{int(exponent[2])}" if exponent else text


def read_choice(text: str, column: Column) -> object:
    choices, given = column.choices or {}, words(text)
    if text in choices:
        return choices[text]
    for wording, value in choices.items():
        if words(wording) == given:
            return value
    if column.other_choice:
        try:
            return column.other_choice(text)
        except Refusal as refusal:
            raise Unreadable(str(refusal)) from None
    first_wordings: dict[str, str] = {}
    for wording, value in choices.items():
        first_wordings.setdefault(str(value), wording)
    raise Unreadable(f"{quoted(text)} is not one of: {', '.join(first_wordings.values())}.")


def read_number(
    cell: Cell, unit_cell: Cell, source: Source, conventions: Conventions, place: str
) -> tuple[float, str, Figure | None]:
    """The value in its US unit, the text as entered, and the figure behind it where the column has a unit."""
    value, text, own_unit = _number(cell, source, conventions, place)
    column = source.column
    if column.positive and value <= 0:
        raise Unreadable(f"{quoted(text)} must be greater than zero.")
    if not column.units and not own_unit:
        return _plausible(value, text, column), text, None
    unit = _unit(own_unit, unit_cell, source)
    entered = text if unit.name == "fraction" else f"{text} {unit.name.lstrip('Δ')}"
    figure = figure_of(value, unit, column, source.heading)
    return _plausible(converted(figure), entered, column), entered, figure


def figure_of(value: float, unit: Unit, column: Column, heading: str = "") -> Figure:
    return Figure(value, unit, _us_unit(unit, column), heading)


def converted(figure: Figure, **atmosphere: float) -> float:
    """A pressure or temperature that is a round US figure to one part in a million is that figure.

    So 1.034214 barg is 15 psig, and meets a limit of 15 psig.
    """
    if figure.unit.name == figure.us_unit:
        return figure.value
    if figure.unit.dimension == "power" and figure.us_unit == "lb/hr":
        return flow_to_us(figure.value, figure.unit.name, figure.us_unit, figure.unit.fluid)
    value = to_us(figure.value, figure.unit.name, figure.us_unit, **atmosphere)
    if figure.unit.dimension not in ("pressure", "temperature"):
        return value
    rounded = (round(value, decimals) for decimals in (1, 2, 3))
    return next((near for near in rounded if abs(value - near) <= 1e-6 * abs(near)), value)


def same_figure(one: Figure, other: Figure) -> bool:
    if one.us_unit == other.us_unit:
        degree = 1.0 if one.unit.dimension == "temperature" else 0.0
        rounding = SAME_UNIT if one.unit == other.unit else _OTHER_UNIT
        return math.isclose(converted(one), converted(other), rel_tol=rounding, abs_tol=degree)
    if {one.us_unit, other.us_unit} == {"psi", "%"}:
        return True  # Each is held against the pressures that it follows from.
    by_reference = {UNITS[figure.us_unit].reference: converted(figure) for figure in (one, other)}
    if set(by_reference) != {"gauge", "absolute"}:
        return False
    return within(by_reference["absolute"] - by_reference["gauge"], *BAROMETER_PSIA)


def _number(cell: Cell, source: Source, conventions: Conventions, place: str) -> tuple[float, str, Unit | None]:
    if isinstance(cell, float):
        return cell, text_of(cell), None
    if isinstance(cell, Shown):
        return cell.value, cell.text, UNITS.get(cell.unit)
    if isinstance(cell, Fault):
        raise Unreadable(cell.cause)
    if isinstance(cell, date):
        raise Unreadable(f"the spreadsheet turned this into the date {cell}. Enter it again as a number.")
    if isinstance(cell, bool) or not (number := parse_number(cell)):
        raise Unreadable(f"{quoted(text_of(cell))} is not a number.")
    return conventions.number(number.readings, cell, source, place), number.figure, number.unit


def _unit(own: Unit | None, unit_cell: Cell, source: Source) -> Unit:
    if not own and unit_cell != "" and not (own := find_unit(text_of(unit_cell))):
        raise Unreadable(f"{quoted(text_of(unit_cell))} is not a known unit.")
    if own and not suits(own, source.column):
        raise Unreadable(f"{own.name} is not a unit of this column.")
    stated = source.unit
    if own and stated and needs_reference(own, source.column) and stated.factor == own.factor:
        own = None
    if not (unit := own or stated):
        raise Unsettled(unit_question(source))
    if needs_reference(unit, source.column):
        raise Unsettled(reference_question(source, unit))
    return unit


def _us_unit(unit: Unit, column: Column) -> str:
    if unit.name in column.units:
        return unit.name
    if is_heat_rate(unit, column):
        return "lb/hr"
    targets = [UNITS[name] for name in column.units if converts(unit, UNITS[name])]
    return next((target for target in targets if target.reference == unit.reference), targets[0]).name


def _plausible(value: float, entered: str, column: Column) -> float:
    least, most = column.plausible or (-1e12, 1e12)
    if not least <= value <= most or (column.positive and value < 1e-9):
        bounds = f" ({least:g} to {most:,g} {column.unit.lstrip('Δ')}".rstrip() + ")" if column.plausible else ""
        raise Unreadable(f"{quoted(entered)} is outside what is possible{bounds}. Check the figure and its unit.")
    return value
