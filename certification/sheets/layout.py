"""Where on a worksheet the tables are: their headers, which may take up to three rows, and the rows under each."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from calculations.units import find_unit
from certification.sheets import limits
from certification.sheets.cells import Cell, Fault, Worksheet, column_letter, text_of
from certification.sheets.headings import Vocabulary
from certification.sheets.numbers import parse_number

Row = tuple[int, list[Cell]]
_NOTHING = "-–—[]()"


@dataclass
class Block:
    """One header and the rows that it governs."""

    sheet: Worksheet
    headings: list[str]
    rows: list[Row] = field(default_factory=list)
    above: list[Row] = field(default_factory=list)
    sideways: bool = False
    """The headings run down the first column, with a record in each column beside it."""
    prefix: str = ""

    def place(self, number: int) -> str:
        return self.prefix + (f"Column {column_letter(number - 1)}" if self.sideways else f"Row {number}")


@dataclass(frozen=True)
class _Header:
    start: int
    end: int
    headings: list[str]
    columns: int
    merit: int


def is_figure(cell: Cell) -> bool:
    return parse_number(cell) is not None if isinstance(cell, str) else not isinstance(cell, Fault | bool)


def find_blocks(sheet: Worksheet, vocabulary: Vocabulary) -> list[Block]:
    rows = sorted(sheet.rows.items())
    header, sideways = _best_header(rows, vocabulary), False
    if (not header or header.columns < 3) and rows and rows[-1][0] <= limits.MOST_COLUMNS:
        turned = _turned(sheet)
        if (other := _best_header(turned, vocabulary)) and other.columns >= 3:
            rows, header, sideways = turned, other, True
    if not header or header.columns < min(2, len(vocabulary.columns)):
        return []
    return _split(
        Block(sheet, header.headings, above=rows[: header.start], sideways=sideways), rows, header, vocabulary
    )


def unknown_block(sheet: Worksheet) -> list[Block]:
    """A table none of whose headings is known, so that the user can be shown them."""
    rows = sorted(sheet.rows.items())
    start = range(min(len(rows) - 1, limits.MOST_ROWS_ABOVE_HEADER))
    wordy = [at for at in start if _is_wordy(rows[at][1]) and any(map(is_figure, rows[at + 1][1]))]
    if not wordy:
        return []
    at = max(wordy, key=lambda at: len(set(rows[at][1]) - {""}))
    return [Block(sheet, [_heading(cell) for cell in rows[at][1]], rows[at + 1 :], rows[:at])]


def _split(first: Block, rows: list[Row], header: _Header, vocabulary: Vocabulary) -> list[Block]:
    blocks, at, known = [first], header.end, rows[header.start : header.end]
    while at < len(rows):
        again = _header_at(rows, at, vocabulary) if _may_start_header(rows[at][1], vocabulary) else None
        if not again or again.columns < max(2, header.columns / 2):
            blocks[-1].rows.append(rows[at])
            at += 1
            continue
        if not all(any(_same(cells, old) for _, old in known) for _, cells in rows[at : again.end]):
            blocks.append(replace(first, headings=again.headings, rows=[], above=[]))
            known = rows[at : again.end]
        at = again.end
    return blocks


def _same(one: list[Cell], other: list[Cell]) -> bool:
    return all(a == b for a, b in zip_longest(one, other, fillvalue=""))


def _may_start_header(cells: list[Cell], vocabulary: Vocabulary) -> bool:
    return _is_wordy(cells) and any(vocabulary.meanings(_heading(cell)) for cell in cells)


def _is_wordy(cells: list[Cell]) -> bool:
    allowed = (len(cells) - cells.count("")) // 6
    for cell in reversed(cells):
        allowed -= is_figure(cell)
        if allowed < 0:
            return False
    return True


def _best_header(rows: list[Row], vocabulary: Vocabulary) -> _Header | None:
    best = None
    for at, (_, cells) in enumerate(rows[: limits.MOST_ROWS_ABOVE_HEADER]):
        if _is_wordy(cells):
            header = _header_at(rows, at, vocabulary)
            if not best or header.merit > best.merit or (header.merit == best.merit and at < best.end):
                best = header
        elif best and best.columns >= 3 and at == best.end and _has_required(best.headings, vocabulary):
            break
    return best


def _has_required(headings: list[str], vocabulary: Vocabulary) -> bool:
    named = {meaning.column.field for text in headings for meaning in vocabulary.meanings(text) if meaning.column}
    return all(column.field in named for column in vocabulary.columns if column.required)


def _header_at(rows: list[Row], start: int, vocabulary: Vocabulary) -> _Header:
    """The header that starts here, with as many of the next rows as add to its meaning."""
    best = _stacked(rows, start, start + 1, vocabulary)
    for end in range(start + 2, min(start + 3, len(rows)) + 1):
        if any(map(is_figure, rows[end - 1][1])):
            break
        best = max(best, _stacked(rows, start, end, vocabulary), key=lambda header: header.merit)
    return best


def _stacked(rows: list[Row], start: int, end: int, vocabulary: Vocabulary) -> _Header:
    stacks = list(zip_longest(*(cells for _, cells in rows[start:end]), fillvalue=""))
    headings = [_joined(stack, vocabulary) for stack in stacks]
    with_unit = sum(bool(found and found[0].unit) for found in map(vocabulary.meanings, headings))
    units = units_in(rows[end - 1][1]) if end - start > 1 else 0
    columns = vocabulary.count(headings)
    return _Header(start, end, headings, columns, 4 * columns + with_unit + 2 * units)


def units_in(cells: list[Cell]) -> int:
    """How many units a row states, if that is most of what it does."""
    filled = [cell for cell in cells if _heading(cell).strip(_NOTHING)]
    units = sum(map(_is_unit, filled))
    return units if 2 * units > len(filled) else 0


def _is_unit(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(cell) and find_unit(cell) is not None


def _joined(stack: Sequence[Cell], vocabulary: Vocabulary) -> str:
    parts = list(dict.fromkeys(part for part in map(_heading, stack) if part.strip(_NOTHING)))
    if len(parts) < 2:
        return "".join(parts)
    bracketed = f"{' '.join(parts[:-1])} ({parts[-1].strip('()[]')})"
    tries = (bracketed,) if _is_unit(parts[-1]) else (" ".join(parts), " ".join(parts[1:]), bracketed)
    return next((text for text in tries if vocabulary.meanings(text)), tries[0])


def _heading(cell: Cell) -> str:
    return " ".join(text_of(cell)[:200].split())


def _turned(sheet: Worksheet) -> list[Row]:
    grid = [sheet.rows.get(number, []) for number in range(1, max(sheet.rows) + 1)]
    columns = enumerate(map(list, zip_longest(*grid, fillvalue="")), 1)
    return [(number, cells) for number, cells in columns if any(cell != "" for cell in cells)]
