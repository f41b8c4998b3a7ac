"""What stands around a table. A value there becomes a column of its own, and is then read like any other."""

import re
from bisect import bisect
from collections.abc import Iterator

from certification.sheets import limits
from certification.sheets.blocks import Block, Moved, Row, cell_name
from certification.sheets.cells import Cell, Fault, Worksheet, text_of
from certification.sheets.dates import parse_date
from certification.sheets.headings import Vocabulary
from certification.sheets.options import ReadOptions
from certification.sheets.placing import (
    ABOVE,
    BETWEEN,
    UNDER,
    Given,
    given_elsewhere,
    given_in_panel,
    given_in_rows,
    top_of,
)
from certification.sheets.problems import SheetError, quoted
from certification.sheets.sources import find_sources
from certification.sheets.spec import GIVEN_ONCE, Column, Kind, Reach
from certification.sheets.table import Aside, Table, Text

_ORIGINS = {ABOVE: "title block", BETWEEN: "band", UNDER: "under the table"}


def spread(
    blocks: list[Block], covers: list[Worksheet], vocabulary: Vocabulary, options: ReadOptions, table: Table
) -> set[int]:
    """For the blocks of one worksheet. Gives the numbers of the rows from which something was taken."""
    sheet = blocks[0].sheet
    asides = sorted(dict(row for block in blocks for row in block.asides).items())
    if len(asides) > limits.MOST_ROWS_AROUND:
        raise SheetError(limits.TOO_MUCH_AROUND)
    table.texts += _texts_of(blocks[0], asides, covers)
    read = {source.index for source in find_sources(blocks[0], vocabulary, options)}
    panel = given_in_panel(blocks[0], read, vocabulary)
    blocks[0].panel = {given.statement.index for given in panel}
    used = set()
    for given in (*given_in_rows(blocks, asides, vocabulary), *panel, *given_elsewhere(sheet, covers, vocabulary)):
        if _is_used(given, vocabulary, table):
            used |= {given.statement.row} if given.where in _ORIGINS else set()
            for block in blocks:
                _fill(block, given)
    return used


def _texts_of(block: Block, asides: list[Row], covers: list[Worksheet]) -> Iterator[Text]:
    """A form's cells are those of its one run, so that “VOID” on it is a mark like any other."""
    sheet = block.sheet
    if sheet.name:
        yield Text("the worksheet's name", sheet.name)
    yield from (Text(f"{block.prefix}the {place}", " ".join(text.split())) for place, text in sheet.margins)
    if not block.form:
        yield from _texts(asides, block.prefix)
        around, first = dict(asides), block.rows[0][0] if block.rows and not block.sideways else 0
        for (number, index), text in sheet.comments.items():
            if number in around or number < first:
                yield Text(f"{block.prefix}the comment on {cell_name(number, index)}", text)
    for cover in covers:
        yield from _texts(top_of(cover), f"Worksheet {quoted(cover.name)}, ")


def _texts(rows: list[Row], prefix: str) -> Iterator[Text]:
    for number, cells in rows:
        texts = dict.fromkeys(text_of(cell) for cell in cells if cell != "")
        yield Text(f"{prefix}row {number}", " ".join(" ".join(texts).split())[: limits.MOST_TEXT])


def _is_used(given: Given, vocabulary: Vocabulary, table: Table) -> bool:
    """What is not used is set aside, so that it can be asked about."""
    one = given.statement
    if not one.is_reading:
        table.texts.append(Text(f"row {one.row}", f"{one.section}: {one.label} {text_of(one.cell)}"))
        return False
    if any(meaning.chosen for meaning in vocabulary.meanings(given.heading)):
        return True
    if one.column and (one.column.reach is Reach.ROW or _says_nothing(one.cell, one.column)):
        return False
    if one.column and given.sure and not (one.section or given.is_for_some) and one.column.reach in GIVEN_ONCE:
        return True
    aside = Aside(
        given.heading, one.label, one.cell, one.column, given.where == BETWEEN, one.section, given.is_for_some
    )
    table.asides.setdefault(given.heading, aside)
    return False


def _says_nothing(cell: Cell, column: Column) -> bool:
    """As “Back pressure: none” or “Temperature: see log” does."""
    figures = len(re.findall(r"\d+", text_of(cell)))
    if column.kind is Kind.DATE:
        return figures < 2 and not parse_date(text_of(cell))
    return column.kind is Kind.NUMBER and not figures and not isinstance(cell, Fault)


def _fill(block: Block, given: Given) -> None:
    one = given.statement
    start, end = (bisect(block.rows, number, key=lambda row: row[0]) for number in (given.first - 1, given.last))
    rows = block.rows if block.sideways else block.rows[start:end]
    alike = (index for index, heading in block.given.items() if heading == given.heading)
    index = next((index for index in alike if not any((number, index) in block.moved for number, _ in rows)), None)
    if not rows:
        return
    if index is None:
        if len(block.given) >= limits.MOST_VALUES_AROUND:
            raise SheetError(limits.TOO_MUCH_AROUND)
        index = max(len(block.headings), *(len(cells) for _, cells in block.rows))
        block.headings += [""] * (index - len(block.headings)) + [one.label]
        block.given[index] = given.heading
    how = f"{_ORIGINS.get(given.where, given.where)}, " if one.row else given.heading
    for row in rows:
        block.put(row, index, one.cell, Moved(one.row, one.index, how))
