"""The rows of a block into records."""

import math
import re
from contextlib import suppress
from statistics import fmean
from typing import Any, NamedTuple

from certification.sheets.blocks import Block, Row, cell_at, is_figure
from certification.sheets.cells import Cell, text_of
from certification.sheets.conventions import Conventions, Unsettled
from certification.sheets.numbers import parse_number
from certification.sheets.options import IGNORE
from certification.sheets.problems import Problem, Question, quoted
from certification.sheets.sources import Source, labels
from certification.sheets.spec import Column, Kind
from certification.sheets.table import Figure, Record, Table
from certification.sheets.values import (
    SAME_UNIT,
    Unreadable,
    converted,
    not_recorded,
    read_number,
    read_plain,
    same_figure,
)

_LIST = re.compile(r"\s*[/;]\s*|, ")


class _Reading(NamedTuple):
    value: Any
    entered: str
    figure: Figure | None = None


class RecordReader:
    def __init__(self, block: Block, sources: list[Source], conventions: Conventions, table: Table) -> None:
        """Each field is taken from the first source that has it: the row's own, numbered, in US units."""
        self._sources = sorted(
            sources, key=lambda s: (s.given, not s.repeat, not s.unit or s.unit.name != s.column.unit)
        )
        self._order = {source.column.field: source.index for source in sources}
        self._required = {source.column.field: source.column for source in sources if source.column.required}
        self._block, self._conventions, self._table = block, conventions, table
        self._headings = labels(block)
        taken = {index for source in sources for index in (source.index, source.units_index)}
        self._unread = [
            index for index in range(len(self._headings)) if index not in taken and index not in block.given
        ]
        self._known: dict[int, dict[Cell, _Reading]] = {source.index: {} for source in sources}

    def read(self, row: Row) -> Record:
        number, cells = row
        record, firsts = Record(self._block.place(number)), dict[str, Source]()
        problems: list[Problem] = []
        for source in self._sources:
            if (cell := cell_at(cells, source.index)) == "":
                continue
            column, field = source.column, source.column.field
            if source.given and field not in record.given and (field in record.values or field in record.unread):
                self._keep_overruled(record, source, cell, cells)
                continue
            try:
                self._take(record, source, cell, cells, firsts.get(field))
            except Unreadable as cause:
                record.unread[field] = ""
                if source.given:
                    self._table.ask(unusable(source.heading, str(cause)))
                else:
                    record.others[source.heading] = cell
                    problems.append(Problem(str(cause), record.place, column.name, field))
            except Unsettled as open_point:
                record.unread[field] = ""
                self._table.ask(open_point.question)
            if field in record.values and field not in firsts:
                firsts[field] = source
                record.origins[field] = self._block.origin(number, source.index)
                if source.given:
                    record.given[field] = source.heading
        problems += filter(None, (missing(record, column) for column in self._required.values()))
        self._table.problems += sorted(problems, key=lambda problem: self._order[problem.field])
        self._keep_the_rest(record, row)
        return record

    def _take(self, record: Record, source: Source, cell: Cell, cells: list[Cell], first: Source | None) -> None:
        column, field = source.column, source.column.field
        if isinstance(cell, str) and not_recorded(cell, column):
            record.unread.setdefault(field, text_of(cell))
            return
        if column.several and column.units and (source.repeat or (isinstance(cell, str) and len(_items(cell)) > 1)):
            single = (
                _Reading(record.values[field], "", record.figures[field][0])
                if first and field not in record.repeats
                else None
            )
            before = record.entered.get(field, "")
            _repeat(record, field, [self._read(one, source, cells, record) for one in _items(cell)])
            if first and single and not _agree(record, field, single):
                raise Unsettled(_which_column(record, source, first, before))
            return
        reading = self._read(cell, source, cells, record)
        if first and column.several and column.kind is Kind.TEXT:
            record.values[field] = record.entered[field] = f"{record.values[field]}; {reading.value}"
        elif first and not _agree(record, field, reading):
            raise Unsettled(_which_column(record, first, source, reading.entered))
        record.values.setdefault(field, reading.value)
        record.entered.setdefault(field, reading.entered)
        if reading.figure:
            record.figures.setdefault(field, []).append(reading.figure)

    def _read(self, cell: Cell, source: Source, cells: list[Cell], record: Record) -> _Reading:
        """A long sheet repeats most of its cells, so each is read once. To a dictionary, True is the same as 1."""
        known = self._known[source.index] if source.units_index is None and not isinstance(cell, bool) else {}
        if reading := known.get(cell):
            return reading
        if source.column.kind is Kind.NUMBER:
            unit_cell = "" if source.units_index is None else cell_at(cells, source.units_index)
            known[cell] = _Reading(*read_number(cell, unit_cell, source, self._conventions, record.place))
        else:
            known[cell] = _Reading(
                read_plain(cell, source, self._conventions, record.place), " ".join(text_of(cell).split())
            )
        return known[cell]

    def _keep_overruled(self, record: Record, source: Source, cell: Cell, cells: list[Cell]) -> None:
        with suppress(Unreadable, Unsettled):
            record.overruled[source.column.field] = source.heading, self._read(cell, source, cells, record).value

    def _keep_the_rest(self, record: Record, row: Row) -> None:
        """What gave no value may still be a mark on the run."""
        block, sheet, (number, cells) = self._block, self._block.sheet, row
        record.others |= {
            self._headings[index]: cell for index in self._unread if (cell := cell_at(cells, index)) != ""
        }
        if block.form:
            texts = (
                (row, at, cell) for row, cells in block.asides for at, cell in enumerate(cells) if isinstance(cell, str)
            )
            stated = {(moved.row, moved.column) for moved in block.moved.values()}
            loose = [
                cell
                for row, at, cell in texts
                if cell and (row, at) not in stated and cell.rstrip(": ") not in block.headings
            ]
            record.others |= {f"Text {count}": cell for count, cell in enumerate(dict.fromkeys(loose), 1)}
        if not (sheet.struck or sheet.partly_struck or sheet.comments):
            return
        places = {index: block.address(number, index) for index in range(len(self._headings))}
        own = {index: (at.row, at.column) for index, at in places.items() if not at.how}
        for index, at in own.items():
            if at in sheet.comments:
                record.others[f"Comment on {self._headings[index]}"] = sheet.comments[at]
        read = [
            s
            for s in self._sources
            if s.index in own and cell_at(cells, s.index) != "" and s.column.field not in ("remarks", "void")
        ]
        for source in read:
            if own[source.index] in sheet.partly_struck and source.column.field in record.values:
                cause = "a part of the cell is struck through. Leave only what holds."
                self._table.problems.append(Problem(cause, record.place, source.column.name, source.column.field))
        record.struck = [source.heading for source in read if own[source.index] in sheet.struck]
        record.wholly_struck = 2 * len(record.struck) > len(read)


def missing(record: Record, column: Column) -> Problem | None:
    """The problem of a cell that is needed and empty, unless it has one already."""
    mark = record.unread.get(column.field)
    if column.field in record.values or mark == "":
        return None
    wanted = "a number" if column.kind is Kind.NUMBER else "a value"
    cause = f"{quoted(mark)} is not {wanted}." if mark else "the cell is empty."
    return Problem(cause, record.place, column.name, column.field)


def unusable(heading: str, cause: str) -> Question:
    text = f"{quoted(heading)} cannot be used: {cause} Mend it in the file, or leave it out."
    return Question(f"column:{heading}", text, ((IGNORE, "Leave it out"),))


def _items(cell: Cell) -> list[Cell]:
    """The readings of a cell such as “101 / 100.5 / 102 psig”, each with the unit of the last."""
    if not isinstance(cell, str) or not _LIST.search(cell) or is_figure(cell):
        return [cell]
    *others, last = _LIST.split(cell)
    number = parse_number(last)
    unit = last.removeprefix(number.figure) if number else ""
    return [*(one + unit if is_figure(one + unit) else one for one in others), last]


def _repeat(record: Record, field: str, readings: list[_Reading]) -> None:
    figures = record.repeats.setdefault(field, [])
    figures += [reading.figure for reading in readings if reading.figure]
    if len({figure.unit for figure in figures}) > 1:
        raise Unreadable("its readings are not all in the same unit.")
    mean = figures[0]._replace(value=round(fmean(figure.value for figure in figures), 9))
    record.values[field], record.figures[field] = converted(mean), [mean]
    record.entered[field] = f"{' / '.join(f'{figure.value:.15g}' for figure in figures)} {mean.unit.name}"


def _agree(record: Record, field: str, reading: _Reading) -> bool:
    """A figure beside numbered readings may be their mean, or one of them."""
    if reading.figure:
        known = (record.figures[field][0], *record.repeats.get(field, ()))
        return any(same_figure(figure, reading.figure) for figure in known)
    if isinstance(reading.value, float):
        return math.isclose(reading.value, record.values[field], rel_tol=SAME_UNIT)
    return bool(reading.value == record.values[field])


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
