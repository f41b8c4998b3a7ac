"""A table whose headings run down a column, with one record in each column beside it."""

from itertools import zip_longest

from certification.sheets import limits
from certification.sheets.blocks import Block, Row, cell_at, is_figure
from certification.sheets.cells import Cell, Worksheet, text_of
from certification.sheets.headings import Vocabulary
from certification.sheets.layout import find_blocks, holds_pairs, units_in

_COLUMNS_OF_LABELS = 6


def sideways_blocks(sheet: Worksheet, vocabulary: Vocabulary) -> list[Block]:
    rows = sorted(sheet.rows.items())
    if not rows or rows[-1][0] > limits.MOST_COLUMNS:
        return []
    labels_at = max(range(_COLUMNS_OF_LABELS), key=lambda index: vocabulary.count(_texts_down(rows, index)))
    first, last = _extent(rows, labels_at, vocabulary)
    columns = _turned([(number, cells) for number, cells in rows if first <= number <= last])
    blocks = find_blocks(sheet, _with_units_beside_labels(columns, labels_at), vocabulary)
    if not blocks or vocabulary.count(blocks[0].headings) < 3:
        return []
    for block in blocks:
        block.sideways = True
    blocks[0].above = [(number, cells) for number, cells in blocks[0].above if not _numbers_items(cells)]
    blocks[0].asides = [(number, cells) for number, cells in rows if not first <= number <= last]
    return blocks


def _texts_down(rows: list[Row], index: int) -> list[str]:
    return [" ".join(cell.split()) for _, cells in rows if isinstance(cell := cell_at(cells, index), str)]


def _extent(rows: list[Row], labels_at: int, vocabulary: Vocabulary) -> tuple[int, int]:
    """The table's first and last row. Those above and under it have one value where the table has several."""
    labelled = [
        (number, cells)
        for number, cells in rows
        if cell_at(cells, labels_at) != "" and not holds_pairs(cells, vocabulary)
    ]
    known = [(number, cells) for number, cells in labelled if vocabulary.count(_texts_down([(0, cells)], labels_at))]
    width = max((len(cells) for _, cells in known), default=0)
    wide = [number for number, cells in labelled if 2 * _values(cells, labels_at) > width - labels_at - 1]
    if not wide:
        return rows[0][0], rows[-1][0]
    filled = dict(labelled)
    last = wide[-1]
    while last + 1 in filled and not _stands_beside_label(filled[last + 1], labels_at):
        last += 1  # Such as a remark on one run.
    return wide[0], last


def _values(cells: list[Cell], labels_at: int) -> int:
    return sum(cell not in ("", cells[labels_at]) for cell in cells[labels_at + 1 :])


def _stands_beside_label(cells: list[Cell], labels_at: int) -> bool:
    beside = cell_at(cells, labels_at + 1)
    return _values(cells, labels_at) == 0 or is_figure(beside) or text_of(cells[labels_at]).endswith(":")


def _turned(rows: list[Row]) -> list[Row]:
    by_number = dict(rows)
    grid = [by_number.get(number, []) for number in range(1, rows[-1][0] + 1)]
    columns = enumerate(map(list, zip_longest(*grid, fillvalue="")), 1)
    return [(number, cells) for number, cells in columns if any(cell != "" for cell in cells)]


def _with_units_beside_labels(columns: list[Row], labels_at: int) -> list[Row]:
    """The units may stand before the labels, or behind a column of symbols or the values."""
    units = [column for column in columns if column[0] != labels_at + 1 and units_in(column[1]) > 1]
    if len(units) != 1:
        return columns
    rest = [column for column in columns if column is not units[0]]
    before = [column for column in rest if column[0] <= labels_at + 1]
    symbols = [
        column for column in rest if labels_at + 1 < column[0] < units[0][0] and not any(map(is_figure, column[1]))
    ]
    return [*before, *units, *(column for column in rest if column not in before and column not in symbols)]


def _numbers_items(cells: list[Cell]) -> bool:
    texts = [text_of(cell).strip("().") for cell in cells if is_figure(cell)]
    return all(text.isdecimal() for text in texts) and sorted(texts, key=int) == texts
