"""Labels with their values, wherever they stand outside a table: in a title block, a band, a footnote or a form."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from calculations.units import find_unit
from certification.sheets.blocks import Row, cell_at, is_figure
from certification.sheets.cells import Cell, Shown, text_of
from certification.sheets.headings import Vocabulary
from certification.sheets.layout import units_in
from certification.sheets.numbers import parse_number
from certification.sheets.sentences import AIR_AS_ONE, is_value_of, label_in, pairs_in, parts_of
from certification.sheets.spec import Column, Kind

_ITEM_NUMBER = re.compile(r"\(?\d{1,2}[a-z]?[.)]?")
_BEGINS_AS_FIGURE = re.compile(r"[<>≤≥~≈±+-]? ?\.?\d")
_NO_NUMBER = re.compile(r"-?(?:nan|inf|err|error|ovl|tbd|void|\?+)", re.IGNORECASE)
_LONGEST_SYMBOL = 5


@dataclass(frozen=True)
class Statement:
    label: str
    cell: Cell
    """The value, with the unit that stood beside it."""
    row: int
    index: int
    column: Column | None = None
    """What the label means."""
    section: str = ""
    """The heading over it, where that casts doubt on its being a condition of the test."""
    is_reading: bool = True
    """False for a limit, a reference condition or an instrument's range."""


class _Filled(NamedTuple):
    at: int
    cell: Cell


def statements_in(rows: list[Row], vocabulary: Vocabulary, *, values_first: bool = False) -> list[Statement]:
    """A value stands behind its label, under it, or in the same cell; with ``values_first``, before it."""
    found: list[Statement] = []
    by_number, taken = dict(rows), set[int]()
    for number, cells in rows:
        if number in taken:
            continue
        filled = _filled(cells)
        if under := _under_labels(number, filled, by_number, vocabulary):
            found += under
            taken |= set(range(number, under[0].row + 1))
        else:
            found += _along(number, filled[::-1] if values_first else filled, vocabulary)
    return [inner for one in found for inner in _with_inner(one, vocabulary)]


def _with_inner(one: Statement, vocabulary: Vocabulary) -> Iterator[Statement]:
    """A value may state more, as “Water, 70 °F” does, or any sentence under “Notes”."""
    is_free = not one.column or one.column.choices or one.column.field == "remarks"
    pairs = (
        list(pairs_in(one.cell, vocabulary))
        if is_free and isinstance(one.cell, str) and not is_figure(one.cell)
        else []
    )
    yield replace(one, cell=parts_of(text_of(one.cell))[0]) if pairs and one.column and one.column.choices else one
    yield from (Statement(label, value, one.row, one.index, column) for label, value, column in pairs)


def _filled(cells: list[Cell]) -> list[_Filled]:
    """A merged text fills each of its columns, and counts once."""
    befores = ["", *cells]
    return [
        _Filled(index, cell)
        for index, (cell, before) in enumerate(zip(cells, befores, strict=False))
        if cell != "" and not (cell == before and not is_figure(cell))
    ]


def _under_labels(
    number: int, filled: list[_Filled], rows: dict[int, list[Cell]], vocabulary: Vocabulary
) -> list[Statement]:
    """A row of labels, with their values in the next row, or after a row of units."""
    columns = [label_in(cell, vocabulary) for _, cell in filled]
    beside = [*(cell for _, cell in filled[1:]), ""]
    answered = (
        column and cell != "" and is_value_of(cell, column, vocabulary)
        for column, cell in zip(columns, beside, strict=False)
    )
    if not any(columns) or any(answered) or any(is_figure(cell) for _, cell in filled):
        return []
    units = (
        rows[number + 1] if units_in(rows.get(number + 1, [])) > 1 and not any(map(is_figure, rows[number + 1])) else []
    )
    row = number + 1 + bool(units)
    below = [cell_at(rows.get(row, []), index) for index, _ in filled]
    known = [(column, cell) for column, cell in zip(columns, below, strict=True) if column and cell != ""]
    if not known or not all(is_value_of(cell, column, vocabulary) for column, cell in known):
        return []
    if len(known) == 1 and len(_filled(rows[row])) > len(filled):
        return []
    if units_in(rows.get(row + 1, [])) == len(_filled(rows.get(row + 1, []))):
        units = units or rows.get(row + 1, [])
    return [
        Statement(_bare(label), _with_unit(cell, cell_at(units, index)), row, index, column)
        for (index, label), column, cell in zip(filled, columns, below, strict=True)
        if cell != ""
    ]


def _along(number: int, filled: list[_Filled], vocabulary: Vocabulary) -> Iterator[Statement]:
    filled = _without_item_numbers(filled)
    unit_before: Cell = ""
    while filled:
        (index, cell), *filled = filled
        if not isinstance(cell, str) or is_figure(cell):
            continue
        column = label_in(cell, vocabulary)
        if not column and _is_unit(cell):
            unit_before = cell
            continue
        if not column and (pairs := list(pairs_in(cell, vocabulary))):
            unit = filled[0].cell if filled else ""
            stated = [Statement(label, value, number, index, meant) for label, value, meant in pairs]
            yield from (*stated[:-1], replace(stated[-1], cell=_with_unit(stated[-1].cell, unit)))
            if not cell.endswith(":"):
                continue
        values, filled = _values(filled, column, unit_before, vocabulary)
        yield from (Statement(_bare(cell), value, number, at, column) for at, value in values)
        unit_before = ""


def _without_item_numbers(filled: list[_Filled]) -> list[_Filled]:
    """In a row that begins with one, each further label has one too."""

    def numbers_a_label(at: int) -> bool:
        label = filled[at + 1].cell if at + 1 < len(filled) else ""
        is_label = isinstance(label, str) and len(label) > 2 and not is_figure(label) and not _is_unit(label)
        return is_label and bool(_ITEM_NUMBER.fullmatch(text_of(filled[at].cell)))

    if not (filled and numbers_a_label(0)):
        return filled
    return [one for at, one in enumerate(filled) if not numbers_a_label(at)]


def _values(
    filled: list[_Filled], column: Column | None, unit: Cell, vocabulary: Vocabulary
) -> tuple[list[_Filled], list[_Filled]]:
    """The values that belong to a label, and the cells that are left."""
    while filled and filled[0].cell in (":", "="):
        filled = filled[1:]
    if column and column.kind is not Kind.NUMBER:
        while len(filled) > 1 and filled[0].cell in ("-", "–", "—"):
            filled = filled[1:]  # The place of a unit.
        has_value = filled and (
            is_value_of(filled[0].cell, column, vocabulary) or _is_plain_text(filled[0].cell, vocabulary)
        )
        return (filled[:1], filled[1:]) if has_value else ([], filled)
    values: list[_Filled] = []
    for taken, (index, cell) in enumerate(filled):
        if _is_unit(cell) and not (values and _names_next(filled[taken:], vocabulary)):
            if values and unit == "":
                values = [_Filled(at, _with_unit(value, cell)) for at, value in values]
            else:
                unit = cell
        elif not isinstance(cell, str) or _BEGINS_AS_FIGURE.match(cell):
            values.append(_Filled(index, _with_unit(cell, unit)))
        elif values or not _is_plain_text(cell, vocabulary):
            return values, filled[taken:]
        elif not (column and len(cell) <= _LONGEST_SYMBOL) or _NO_NUMBER.fullmatch(cell):
            names_more = taken + 1 < len(filled) and is_figure(filled[taken + 1].cell)
            return ([], filled[taken:]) if names_more else ([_Filled(index, cell)], filled[taken + 1 :])
    return values, []


def _names_next(filled: list[_Filled], vocabulary: Vocabulary) -> bool:
    """“k” and “M” are units too."""
    return bool(label_in(filled[0].cell, vocabulary)) and len(filled) > 1 and is_figure(filled[1].cell)


def _is_plain_text(cell: Cell, vocabulary: Vocabulary) -> bool:
    if not isinstance(cell, str):
        return True
    holds_pair = any(column and cell.startswith(label) for label, _, column in pairs_in(cell, vocabulary))
    return not (cell.endswith(":") or holds_pair or label_in(cell, vocabulary))


def _is_unit(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(cell) and find_unit(cell) is not None


def _with_unit(cell: Cell, unit_cell: Cell) -> Cell:
    unit = find_unit(unit_cell) if isinstance(unit_cell, str) and unit_cell else None
    if not unit or isinstance(cell, date):
        return cell
    if isinstance(cell, float) or (isinstance(cell, Shown) and not cell.unit):
        return Shown(cell if isinstance(cell, float) else cell.value, text_of(cell), unit.name)
    number = parse_number(cell) if isinstance(cell, str) else None
    return f"{cell} {unit_cell}" if number and not number.unit else cell


def _bare(label: Cell) -> str:
    return " ".join(AIR_AS_ONE.sub("", text_of(label)[:200]).split()).rstrip(":：= ")
