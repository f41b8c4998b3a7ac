"""What stands around a table. A value there becomes a column of its own, and is then read like any other."""

from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass, replace

from certification.sheets import limits
from certification.sheets.cells import Cell, Fault, Worksheet, text_of
from certification.sheets.headings import Vocabulary, same_heading
from certification.sheets.layout import Block, Moved, Row, cell_name
from certification.sheets.problems import quoted
from certification.sheets.spec import Column, Kind, Reach
from certification.sheets.statements import Statement, statements_in
from certification.sheets.table import Aside, Table, Text

_ABOVE, _BETWEEN, _UNDER = "above the table", "between the rows", "under the table"
_OF_WORKSHEET, _ON_WORKSHEET = "of the worksheet", "on the worksheet"
_ORIGINS = {_ABOVE: "title block, ", _BETWEEN: "band, ", _UNDER: "under the table, "}
_HOLD_UNASKED = (Reach.CONDITION, Reach.SIZE, Reach.GROUP)
_MOST_GIVEN = 100
_MOST_ROWS_AROUND = 5_000
_BEYOND = 10**9


@dataclass(frozen=True)
class _Given:
    statement: Statement
    where: str
    first: int = 0
    last: int = _BEYOND
    """With ``first``: the worksheet's rows that it holds for."""
    sure: bool = True

    @property
    def heading(self) -> str:
        return f"{self.statement.label} {self.where}"


def stands_around(heading: str) -> bool:
    """Whether it is the heading of a value that stands outside the table."""
    return heading.endswith((*_ORIGINS, _OF_WORKSHEET)) or f" {_ON_WORKSHEET} " in heading


def spread(blocks: list[Block], covers: list[Worksheet], vocabulary: Vocabulary, table: Table) -> set[int]:
    """For the blocks of one worksheet. Gives the numbers of the rows from which something was taken."""
    sheet = blocks[0].sheet
    asides = sorted(dict(row for block in blocks for row in block.asides).items())[:_MOST_ROWS_AROUND]
    _keep_texts(blocks, asides, covers, table)
    records = [] if blocks[0].sideways or blocks[0].form else [n for block in blocks for n, _ in block.rows]
    found = [] if blocks[0].form else _placed(_statements(asides, records, vocabulary), blocks, records)
    found = [
        replace(one, sure=False) if (one.statement.row, one.statement.index) in sheet.struck else one for one in found
    ]
    used = set()
    for given in (*found, *_from_elsewhere(sheet, covers, vocabulary)):
        if _is_used(given, vocabulary, table):
            used |= {given.statement.row} if given.where in _ORIGINS else set()
            for block in blocks:
                _fill(block, given)
    return used


def _keep_texts(blocks: list[Block], asides: list[Row], covers: list[Worksheet], table: Table) -> None:
    """A form's texts are those of its one run, so that a stamp “VOID” on it is a mark like any other."""
    sheet, prefix = blocks[0].sheet, blocks[0].prefix
    if sheet.name:
        table.texts.append(Text("the worksheet's name", sheet.name))
    if not blocks[0].form:
        table.texts += _texts(asides, prefix)
        numbers = {number for number, _ in asides} | {
            number for number in sheet.rows if blocks[0].rows and number < blocks[0].rows[0][0]
        }
        table.texts += (Text(prefix + cell_name(*at), text) for at, text in sheet.comments.items() if at[0] in numbers)
    for cover in covers:
        table.texts += _texts(_top_of(cover), f"Worksheet {quoted(cover.name)}, ")


def _texts(rows: list[Row], prefix: str) -> Iterator[Text]:
    for number, cells in rows:
        texts = dict.fromkeys(text_of(cell) for cell in cells if cell != "")
        yield Text(f"{prefix}row {number}", " ".join(" ".join(texts).split())[: limits.MOST_TEXT])


def _top_of(sheet: Worksheet) -> list[Row]:
    return sorted(sheet.rows.items())[: limits.MOST_ROWS_ABOVE_HEADER]


def _statements(asides: list[Row], records: list[int], vocabulary: Vocabulary) -> list[Statement]:
    """With each text that stands alone just above a group of rows, since that may name their size."""
    found = statements_in(asides, vocabulary)
    understood = {one.row for one in found if one.column}
    of_records, bands = set(records), []
    for number, cells in asides:
        texts = {cell: index for index, cell in reversed(list(enumerate(cells))) if cell != ""}
        if len(texts) == 1 and number + 1 in of_records and number not in understood:
            bands += [Statement("Text", cell, number, index) for cell, index in texts.items()]
    return sorted([*found, *bands], key=lambda one: one.row)


def _placed(statements: list[Statement], blocks: list[Block], records: list[int]) -> list[_Given]:
    """A value holds for the rows under it, until its field is given again. One under the last row holds for all."""
    if not records:
        return [
            _Given(one, _ABOVE if blocks[0].sideways and one.row < _first_row(blocks[0]) else _UNDER)
            for one in statements
        ]
    header = max((number for number, _ in blocks[0].above), default=0)
    by_field: dict[str, list[Statement]] = {}
    for one in statements:
        by_field.setdefault(one.column.field if one.column else same_heading(one.label), []).append(one)
    placed = []
    for alike in by_field.values():
        # Where none stands before the first row but one follows the last, each closes the rows above it.
        are_footers = alike[0].row > records[0] and alike[-1].row > records[-1]
        for one in alike:
            where = _ABOVE if one.row <= header else _UNDER if one.row > records[-1] else _BETWEEN
            if are_footers:
                placed.append(_Given(one, where, _previous(one, alike, records), one.row))
            elif where == _UNDER:
                placed.append(_Given(one, where))
            else:
                ends = _ending(one, alike, by_field.get("size", []))
                placed.append(_Given(one, where, one.row, _next(one, ends, records)))
    return placed


def _first_row(block: Block) -> int:
    return next(index for index, heading in enumerate(block.headings, 1) if heading)


def _ending(one: Statement, alike: list[Statement], sizes: list[Statement]) -> list[Statement]:
    """What belongs to one size also ends where the next size begins."""
    of_size = one.column and one.column.reach is Reach.SIZE
    return sorted([*alike, *sizes], key=lambda other: other.row) if of_size else alike


def _next(one: Statement, ends: list[Statement], records: list[int]) -> int:
    """Two statements with no record between them both hold, and must agree."""
    first_record = records[bisect(records, one.row)]
    last_record = records[-1]
    return next((other.row for other in ends if first_record < other.row < last_record), _BEYOND)


def _previous(one: Statement, alike: list[Statement], records: list[int]) -> int:
    last_record = records[bisect(records, one.row) - 1]
    return max((other.row for other in alike if other.row < last_record), default=0)


def _from_elsewhere(sheet: Worksheet, covers: list[Worksheet], vocabulary: Vocabulary) -> Iterator[_Given]:
    if sheet.name:
        yield _Given(Statement("Name", sheet.name, 0, 0), _OF_WORKSHEET, sure=False)
    for cover in covers:
        for one in statements_in(_top_of(cover), vocabulary):
            yield _Given(one, f"{_ON_WORKSHEET} {quoted(cover.name)}", sure=False)


def _is_used(given: _Given, vocabulary: Vocabulary, table: Table) -> bool:
    """What is not used is set aside, so that it can be asked about."""
    one = given.statement
    if any(meaning.chosen for meaning in vocabulary.meanings(given.heading)):
        return True
    if one.column and (one.column.reach is Reach.ROW or _says_nothing(one.cell, one.column)):
        return False
    if one.column and given.sure and one.column.reach in _HOLD_UNASKED:
        return True
    if all(aside.heading != given.heading for aside in table.asides) and len(table.asides) < 10 * _MOST_GIVEN:
        table.asides.append(Aside(given.heading, one.label, one.cell, one.column))
    return False


def _says_nothing(cell: Cell, column: Column) -> bool:
    """As “Back pressure: none” or “Temperature: see log” does."""
    is_wanted = column.kind in (Kind.NUMBER, Kind.DATE) and not isinstance(cell, Fault)
    return is_wanted and not any(map(str.isdecimal, text_of(cell)))


def _fill(block: Block, given: _Given) -> None:
    one = given.statement
    rows = [row for row in block.rows if block.sideways or given.first <= row[0] <= given.last]
    alike = (index for index, heading in block.given.items() if heading == given.heading)
    index = next((index for index in alike if not any((number, index) in block.moved for number, _ in rows)), None)
    if not rows or (index is None and len(block.given) >= _MOST_GIVEN):
        return
    if index is None:
        index = max(len(block.headings), *(len(cells) for _, cells in block.rows))
        block.headings += [""] * (index - len(block.headings)) + [one.label]
        block.given[index] = given.heading
    moved = Moved(one.row, one.index, _ORIGINS.get(given.where, f"{given.where}, "))
    for row in rows:
        block.put(row, index, one.cell, moved)
