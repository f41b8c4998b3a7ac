"""The rows of a block into records."""

import math
from typing import Any

from calculations.evaluation.edges import within
from calculations.evaluation.possible import BAROMETER_PSIA
from calculations.units import UNITS
from certification.sheets.cells import Cell, text_of
from certification.sheets.conventions import Conventions, Unsettled
from certification.sheets.problems import Problem, Question, quoted
from certification.sheets.sources import Source, cell_at
from certification.sheets.spec import Column, Kind
from certification.sheets.table import Figure, Record, Table
from certification.sheets.values import Unreadable, converted, not_recorded, read_number, read_plain

_ROUNDING = 0.01
"""How far a quantity may differ from its copy in other units."""


class RecordReader:
    def __init__(self, sources: list[Source], conventions: Conventions, table: Table) -> None:
        self._sources = sorted(sources, key=lambda s: not s.unit or s.unit.name != s.column.unit)
        self._order = {source.column.field: source.index for source in sources}
        self._required = {source.column.field: source.column for source in sources if source.column.required}
        self._conventions, self._table = conventions, table

    def read(self, place: str, cells: list[Cell]) -> Record:
        record, origins = Record(place), dict[str, Source]()
        problems: list[Problem] = []
        for source in self._sources:
            if (cell := cell_at(cells, source.index)) == "":
                continue
            column = source.column
            try:
                self._take(record, source, cell, cells, origins.get(column.field))
                if column.field in record.values:
                    origins.setdefault(column.field, source)
            except Unreadable as cause:
                record.unread[column.field] = ""
                problems.append(Problem(str(cause), place, column.name, column.field))
            except Unsettled as open_point:
                record.unread[column.field] = ""
                self._table.ask(open_point.question)
        problems += filter(None, (missing(record, column) for column in self._required.values()))
        self._table.problems += sorted(problems, key=lambda problem: self._order[problem.field])
        return record

    def _take(self, record: Record, source: Source, cell: Cell, cells: list[Cell], earlier: Source | None) -> None:
        field, figure = source.column.field, None
        if not_recorded(cell, source.column):
            record.unread.setdefault(field, text_of(cell))
            return
        value: Any
        if source.column.kind is Kind.NUMBER:
            unit_cell = "" if source.units_index is None else cell_at(cells, source.units_index)
            value, entered, figure = read_number(cell, unit_cell, source, self._conventions, record.place)
        else:
            value, entered = read_plain(cell, source, self._conventions, record.place), " ".join(text_of(cell).split())
        if earlier and not (_agree(record.figures[field][0], figure) if figure else value == record.values[field]):
            raise Unsettled(_which_column(record, earlier, source, entered))
        record.values.setdefault(field, value)
        record.entered.setdefault(field, entered)
        if figure:
            record.figures.setdefault(field, []).append(figure)


def missing(record: Record, column: Column) -> Problem | None:
    """The problem of a cell that is needed and empty, unless it has one already."""
    mark = record.unread.get(column.field)
    if column.field in record.values or mark == "":
        return None
    wanted = "a number" if column.kind is Kind.NUMBER else "a value"
    cause = f"{quoted(mark)} is not {wanted}." if mark else "the cell is empty."
    return Problem(cause, record.place, column.name, column.field)


def _agree(one: Figure, other: Figure) -> bool:
    if one.us_unit == other.us_unit:
        return math.isclose(converted(one), converted(other), rel_tol=_ROUNDING)
    by_reference = {UNITS[figure.us_unit].reference: converted(figure) for figure in (one, other)}
    if set(by_reference) != {"gauge", "absolute"}:
        return False
    return within(by_reference["absolute"] - by_reference["gauge"], *BAROMETER_PSIA)


def _which_column(record: Record, one: Source, other: Source, entered: str) -> Question:
    name, first = one.column.name, record.entered[one.column.field]
    text = (
        f"{record.place}: the columns {quoted(one.heading)} and {quoted(other.heading)} both seem to hold {name}, "
        f"but as {quoted(first)} and {quoted(entered)}. Which is to be left out?"
    )
    return Question(
        f"omit:{one.column.field}",
        text,
        tuple((source.heading, f"Leave out {quoted(source.heading)}") for source in (other, one)),
    )
