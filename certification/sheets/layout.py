"""Where on a worksheet the tables are: their headers, which may take up to three rows, and the rows under each."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, zip_longest

from calculations.units import find_unit
from certification.sheets import limits
from certification.sheets.blocks import Block, Row, is_figure
from certification.sheets.cells import Cell, Worksheet, text_of
from certification.sheets.headings import Vocabulary, units_named
from certification.sheets.spec import Reach
from certification.sheets.words import OTHER_THINGS, words

_MEASURED = (Reach.READING, Reach.CONDITION)
_NOTHING = "-–—[]()"


@dataclass(frozen=True)
class _Header:
    start: int
    end: int
    headings: list[str]
    columns: int
    merit: int


def find_blocks(sheet: Worksheet, rows: list[Row], vocabulary: Vocabulary) -> list[Block]:
    """The tables in these rows, which are the worksheet's own or its columns."""
    header = _best_header(rows, vocabulary)
    if not header or header.columns < min(2, len(vocabulary.columns)):
        return []
    if header.start and rows[header.start - 1][0] + 1 == rows[header.start][0] and _is_wordy(rows[header.start - 1][1]):
        for index, top in enumerate(map(_heading, rows[header.start - 1][1][: len(header.headings)])):
            if _disowns(top, header.headings[index], vocabulary) and not top.endswith(":"):
                header.headings[index] = f"{top} {header.headings[index]}"
    first = Block(sheet, header.headings, above=rows[: header.start])
    _take_out_panel(first, rows[header.end - 1][1], vocabulary)
    return _split(first, rows, header, vocabulary)


def _take_out_panel(block: Block, cells: list[Cell], vocabulary: Vocabulary) -> None:
    """Behind an empty column, a heading with a figure beside it is no heading but a label."""
    for index, cell in enumerate(cells[:-1]):
        is_label = index > 1 and cells[index - 1] == "" and vocabulary.meanings(_heading(cell))
        if is_label and any(map(is_figure, cells[index + 1 : index + 3])) and not _numbers_readings(cells):
            block.panel_heading = [*[""] * index, *cells[index:]]
            block.headings[index:] = [""] * (len(block.headings) - index)
            return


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
            blocks.append(Block(first.sheet, again.headings))
            known = rows[at : again.end]
        at = again.end
    return blocks


def _same(one: list[Cell], other: list[Cell]) -> bool:
    return all(a == b for a, b in zip_longest(one, other, fillvalue=""))


def _may_start_header(cells: list[Cell], vocabulary: Vocabulary) -> bool:
    has_heading = _is_wordy(cells) and any(vocabulary.meanings(_heading(cell)) for cell in cells)
    return has_heading and not holds_pairs(cells, vocabulary)


def holds_pairs(cells: list[Cell], vocabulary: Vocabulary) -> bool:
    """Labels that each have their value beside them, as in a title block."""
    texts = [text for text, _ in groupby(_heading(cell) for cell in cells if cell != "")]
    is_label = [text.endswith((":", "：")) or bool(vocabulary.meanings(text)) for text in texts]
    labels = [at for at, said in enumerate(is_label) if said]
    answered = [
        at
        for at in labels
        if at + 1 < len(texts)
        and not is_label[at + 1]
        and (texts[at].endswith((":", "：")) or _looks_like_value(texts[at + 1]))
    ]
    return len(answered) > 1 and 2 * len(answered) > len(labels)


def _looks_like_value(text: str) -> bool:
    return is_figure(text) or (" " not in text and any(map(str.isdecimal, text)) and not units_named(text))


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
        if holds_pairs(cells, vocabulary):
            continue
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
        if any(map(is_figure, rows[end - 1][1])) and not _numbers_readings(rows[end - 1][1]):
            break
        best = max(best, _stacked(rows, start, end, vocabulary), key=lambda header: header.merit)
    return best


def _numbers_readings(cells: list[Cell]) -> bool:
    """As “1 2 3” does under “Opening pressure”."""
    figures = [text_of(cell) for cell in cells if is_figure(cell)]
    return bool(re.fullmatch("(?:1 2 (?:3 (?:4 (?:5 )?)?)?)+", " ".join([*figures, ""])))


def _stacked(rows: list[Row], start: int, end: int, vocabulary: Vocabulary) -> _Header:
    stacks = list(zip_longest(*(cells for _, cells in rows[start:end]), fillvalue=""))
    headings, spanning = [], ""
    for top, *lower in stacks:
        # A text file keeps a heading that was merged over several columns in the first of them only.
        spanning = text_of(top) or (spanning if _names_something(lower) else "")
        spanned = _joined((spanning, *lower), vocabulary)
        own = _joined((top, *lower), vocabulary)
        headings.append(spanned if _merit(spanned, vocabulary) > _merit(own, vocabulary) else own)
    with_unit = sum(bool(found and found[0].unit) for found in map(vocabulary.meanings, headings))
    units = units_in(rows[end - 1][1]) if end - start > 1 else 0
    columns = vocabulary.count(headings)
    numbered = sum(found[0].repeat for found in map(vocabulary.meanings, headings) if found)
    return _Header(start, end, headings, columns, 4 * columns + with_unit + 2 * units + numbered)


def _names_something(cells: Sequence[Cell]) -> bool:
    return any(_heading(cell).strip(_NOTHING) and not _is_unit(cell) for cell in cells)


def _merit(heading: str, vocabulary: Vocabulary) -> tuple[bool, bool]:
    found = vocabulary.meanings(heading)
    return bool(found), bool(found and found[0].unit)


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
    whole = bracketed if _is_unit(parts[-1]) else " ".join(parts)
    if _disowns(parts[0], _joined(parts[1:], vocabulary), vocabulary):
        return whole
    tries = [whole]
    if len(parts) > 2 or not _is_unit(parts[-1]):
        tries += [_joined(parts[1:], vocabulary), bracketed]
    return next((text for text in tries if vocabulary.meanings(text)), tries[0])


def _disowns(top: str, heading: str, vocabulary: Vocabulary) -> bool:
    """“Capacity” under “Rated” is not the measured one, but “Serial” under “Nameplate” is still the serial."""
    columns = [meaning.column for meaning in vocabulary.meanings(heading)[:1] if meaning.column]
    is_measured = any(
        one.is_result or one.field == "area_in2" or (one.units and one.reach in _MEASURED) for one in columns
    )
    return is_measured and len(words(top)) <= 3 and not OTHER_THINGS.isdisjoint(words(top))


def _heading(cell: Cell) -> str:
    return " ".join(text_of(cell)[:200].split())
