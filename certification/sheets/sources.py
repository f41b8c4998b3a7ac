"""Which column of a block feeds which field, and in what unit."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise

from calculations.evaluation.possible import BAROMETER_PSIA
from calculations.units import UNITS, Unit, find_unit, to_us
from certification.sheets.blocks import Block, cell_at
from certification.sheets.cells import Cell, Shown, column_letter
from certification.sheets.headings import Meaning, Vocabulary, same_heading, suits
from certification.sheets.numbers import parse_number
from certification.sheets.options import ReadOptions
from certification.sheets.problems import Question, SheetError, quoted
from certification.sheets.spec import Column
from certification.sheets.words import words

_SELF_EVIDENT = {
    "psia": ("psia", "bara", "kPaa", "mbara", "MPaa", "inHg", "mmHg", "Pa"),
    "%": ("%", "fraction"),
    "deg": ("deg",),
}
"""Units far enough apart that a column with a narrow plausible range shows which one it is in."""
_NEVER_ABSOLUTE_BELOW_PSI = min(BAROMETER_PSIA)


@dataclass
class Source:
    index: int
    heading: str
    column: Column
    unit: Unit | None = None
    unknown_unit: str = ""
    units_index: int | None = None
    """The column that gives the unit row by row."""
    repeat: bool = False
    given: bool = False
    """It stands around the table, and yields to a row's own cell."""


def labels(block: Block) -> list[str]:
    """A name for each column that no other has, by which a correction can refer to it."""
    width = max([len(block.headings), *(len(cells) for _, cells in block.rows)])
    seen: Counter[str] = Counter()
    found = []
    for index in range(width):
        unnamed = f"Row {index + 1}" if block.sideways else f"Column {column_letter(index)}"
        if block.form:
            unnamed = f"Cell {block.origin(block.rows[0][0], index)}"
        heading = block.headings[index] if index < len(block.headings) and block.headings[index] else unnamed
        heading = block.given.get(index, heading)
        seen[same_heading(heading)] += 1
        found.append(heading if seen[same_heading(heading)] == 1 else f"{heading} in {unnamed.lower()}")
    return found


def find_sources(block: Block, vocabulary: Vocabulary, options: ReadOptions) -> list[Source]:
    names = labels(block)
    plain = [*block.headings, *[""] * (len(names) - len(block.headings))]
    candidates = [
        vocabulary.meanings(name) or (vocabulary.uncorrected(text) if text != name else ())
        for name, text in zip(names, plain, strict=True)
    ]
    candidates = [
        tuple(meaning for meaning in meanings if not _belied(meaning, index, block))
        for index, meanings in enumerate(candidates)
    ]
    required = [column for column in vocabulary.columns if column.required]
    given = _assigned([one if index in block.given else () for index, one in enumerate(candidates)], required)
    still_needed = [column for column in required if all(one.column is not column for one in given.values())]
    own = _assigned([() if index in block.given else one for index, one in enumerate(candidates)], still_needed)
    meanings = own | given
    sources = [
        Source(index, names[index], one.column, one.unit, one.unknown_unit, repeat=one.repeat, given=index in given)
        for index, one in sorted(meanings.items())
        if one.column and not one.holds_units
    ]
    for one, other in pairwise(sources):
        if one.column.several and plain[one.index] == plain[other.index] and other.index == one.index + 1:
            one.repeat = other.repeat = True  # One heading merged over several readings.
    for source in sources:
        if source.column.units:
            source.units_index = _units_index(source, meanings, plain)
            source.unit = _chosen_unit(source, options) or _evident_unit(source, block)
    return sources


def _belied(meaning: Meaning, index: int, block: Block) -> bool:
    """A bare letter means a column only if the figures can be that: “k” is 1.27, and “K” may be 0.878."""
    column = meaning.column
    if not (meaning.loose and column and column.plausible and not column.units):
        return False
    least, most = column.plausible
    figures = [values for _, cells in block.rows[:100] if (values := readings(cell_at(cells, index)))]
    fitting = sum(any(least <= value <= most for value in values) for values in figures)
    return 2 * fitting <= len(figures)


def _assigned(candidates: list[tuple[Meaning, ...]], required: list[Column]) -> dict[int, Meaning]:
    """A required column that nothing else names takes its loose wordings. Otherwise these yield to a plain one.

    A loose figure does not yield where it has its unit: it must agree, or the user is asked.
    """
    first = {index: meanings[0] for index, meanings in enumerate(candidates) if meanings}
    firm = {m.column.field for m in first.values() if m.column and not m.loose and not m.holds_units}
    assigned = {i: m for i, m in first.items() if m.unit or not (m.loose and m.column and m.column.field in firm)}
    for column in required:
        if not any(meaning.column is column for meaning in assigned.values()):
            assigned |= {index: m for index, meanings in enumerate(candidates) for m in meanings if m.column is column}
    return assigned


def _units_index(source: Source, meanings: dict[int, Meaning], headings: list[str]) -> int | None:
    beside = source.index + 1
    if beside < len(headings) and beside not in meanings and words(headings[beside]) == ["unit"] and not source.unit:
        return beside
    return next((index for index, m in meanings.items() if m.holds_units and m.column is source.column), None)


def _chosen_unit(source: Source, options: ReadOptions) -> Unit | None:
    given = {same_heading(name): text for name, text in options.units.items()}
    names = (source.heading, source.column.name, source.column.field)
    text = next((given[name] for name in map(same_heading, names) if given.get(name)), None)
    if text is None:
        return None
    if not (unit := find_unit(text)) or not suits(unit, source.column):
        raise SheetError(f"{quoted(text)} is not a unit of {source.column.name}.")
    return unit


def _evident_unit(source: Source, block: Block) -> Unit | None:
    """The heading's unit, completed where the figures allow only one reading."""
    column, unit = source.column, source.unit
    if unit and not needs_reference(unit, column):
        return unit
    if not column.plausible or source.unknown_unit:
        return unit
    figures = [found for cell in {cell_at(cells, source.index) for _, cells in block.rows} if (found := readings(cell))]
    if unit:
        low = all(to_us(min(values), unit.name, "psi") < _NEVER_ABSOLUTE_BELOW_PSI for values in figures)
        return replace(unit, reference="gauge") if low else unit
    least, most = column.plausible
    fitting = [
        name
        for name in _SELF_EVIDENT.get(column.unit, ())
        if all(any(least <= to_us(value, name, column.unit) <= most for value in values) for values in figures)
    ]
    return UNITS[fitting[0]] if len(fitting) == 1 else None


def readings(cell: Cell) -> list[float]:
    """What a cell may be as a number without a unit of its own."""
    if isinstance(cell, str):
        number = parse_number(cell)
        return list(number.readings.values()) if number and not number.unit else []
    if isinstance(cell, Shown):
        return [] if cell.unit else [cell.value]
    return [cell] if isinstance(cell, float) else []


def needs_reference(unit: Unit, column: Column) -> bool:
    return column.either_reference and unit.dimension == "pressure" and not unit.reference


def units_for(column: Column) -> list[str]:
    """The units that a user may choose for a column, its own first."""
    fitting = (u.name for u in UNITS.values() if suits(u, column) and not needs_reference(u, column))
    return [name for name in dict.fromkeys((*column.units, *fitting)) if not name.startswith("Δ")]


def unit_question(source: Source, why: str = "") -> Question:
    why = why or (f"{quoted(source.unknown_unit)} is not a unit of it" if source.unknown_unit else "it states no unit")
    choices = tuple((name, name) for name in units_for(source.column))
    return Question(
        f"unit:{source.heading}",
        f"Which unit is the column {quoted(source.heading)} in? {why[0].upper()}{why[1:]}.",
        choices,
    )


def reference_question(source: Source, unit: Unit) -> Question:
    if f"{unit.name}g" not in UNITS:
        return unit_question(source, f"{unit.name} does not say whether it is gauge or absolute")
    gauge, absolute = f"{unit.name}g", f"{unit.name}a"
    text = f"Is the column {quoted(source.heading)} gauge ({gauge}) or absolute ({absolute})?"
    return Question(f"unit:{source.heading}", text, ((gauge, f"Gauge ({gauge})"), (absolute, f"Absolute ({absolute})")))
