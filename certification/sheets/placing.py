"""Which rows a value outside the table holds for, and whether that is sure enough to use it unasked."""

import re
from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from certification.sheets import limits
from certification.sheets.blocks import Block, Row, is_figure
from certification.sheets.cells import Worksheet, text_of
from certification.sheets.headings import Vocabulary, same_heading
from certification.sheets.phrases import names_in_text, speaks_of_a_run
from certification.sheets.problems import quoted
from certification.sheets.sections import in_their_sections
from certification.sheets.sentences import parts_of
from certification.sheets.spec import Reach
from certification.sheets.statements import Statement, statements_in

ABOVE, BETWEEN, UNDER, BESIDE = "above the table", "between the rows", "under the table", "beside the table"
BARE_TEXT, WORKSHEET_NAME = "Text", "Name"
"""The labels of texts that have none, and may name a size."""
_ELSEWHERE = re.compile(r" (?:of the worksheet$|on the worksheet “|in the (?:print header|print footer|text box)$)")
_LIMITING = re.compile(r"\b(?:only|except|apart from|unless)\b", re.IGNORECASE)
_BEYOND = 10**9
_ROWS_OF_A_PANEL = 60


@dataclass(frozen=True)
class Given:
    statement: Statement
    where: str
    first: int = 0
    last: int = _BEYOND
    """With ``first``: the worksheet's rows that it holds for."""
    sure: bool = True
    is_for_some: bool = False
    """Its words say that it holds for some of the runs only."""

    @property
    def heading(self) -> str:
        return f"{self.statement.label} {self.where}"


def stands_around(heading: str) -> bool:
    """Whether it is the heading of a value that stands outside the table."""
    return heading.endswith((ABOVE, BETWEEN, UNDER, BESIDE)) or bool(_ELSEWHERE.search(heading))


def given_in_rows(blocks: list[Block], asides: list[Row], vocabulary: Vocabulary) -> list[Given]:
    """In the title block, in bands and under the table of one worksheet."""
    if blocks[0].form:
        return []
    statements = in_their_sections(statements_in(asides, vocabulary), asides)
    if blocks[0].sideways:
        top = next(number for number, heading in enumerate(blocks[0].headings, 1) if heading)
        return [Given(one, ABOVE if one.row < top else UNDER) for one in statements]
    if not (records := [number for block in blocks for number, _ in block.rows]):
        return []
    statements = sorted([*statements, *_bands(asides, statements, records)], key=lambda one: one.row)
    header = max((number for number, _ in blocks[0].above), default=0)
    for_some, struck = _rows_about_some_runs(blocks, asides, statements), blocks[0].sheet.struck
    return [
        replace(
            one,
            sure=one.sure and (one.statement.row, one.statement.index) not in struck,
            is_for_some=one.statement.row in for_some,
        )
        for one in _placed([one for one in statements if one.is_reading], header, records)
    ] + [Given(one, UNDER) for one in statements if not one.is_reading]


def _bands(asides: list[Row], statements: list[Statement], records: list[int]) -> Iterator[Statement]:
    """A text that stands alone just above a group of rows may begin with their size."""
    of_records = set(records)
    labels: dict[int, list[str]] = defaultdict(list)
    for one in statements:
        labels[one.row] += [one.label] if one.column else []
    for number, cells in asides:
        texts = set(cells) - {""}
        if len(texts) == 1 and number + 1 in of_records:
            (cell,) = texts
            first = next(iter(parts_of(text_of(cell))), "")
            if first and not first.startswith(tuple(labels[number])):
                yield Statement(BARE_TEXT, first, number, cells.index(cell))


def _rows_about_some_runs(blocks: list[Block], asides: list[Row], statements: list[Statement]) -> set[int]:
    """As “V-7: back pressure 30 psig” is, or a value with “large valves only” beside it."""
    rows = {one.row for one in statements if one.column}
    if not rows:
        return set()
    names = Counter(cell for block in blocks for _, cells in block.rows for cell in cells[:3] if isinstance(cell, str))
    serials = {name for name, count in names.items() if count == 1 and len(name) > 2 and not is_figure(name)}
    values = {one.cell for one in statements if one.column}
    texts = ((number, " ".join(map(text_of, cells))) for number, cells in asides if number in rows)
    return {
        number
        for number, text in texts
        if speaks_of_a_run(text) or _LIMITING.search(text) or set(names_in_text(text)) & serials - values
    }


def _placed(statements: list[Statement], header: int, records: list[int]) -> Iterator[Given]:
    """A value holds for the rows under it, until its field is given again. One under the last row holds for all."""
    by_field: dict[str, list[Statement]] = {}
    for one in statements:
        by_field.setdefault(one.column.field if one.column else same_heading(one.label), []).append(one)
    for alike in by_field.values():
        begins_late = alike[0].row > records[0]
        ends = sorted(one.row for one in alike)
        sizes = [one.row for one in by_field.get("size", by_field.get(same_heading(BARE_TEXT), []))]
        stands_in_band = header < alike[0].row and alike[0].row in sizes
        if alike[0].column and (alike[0].column.reach is Reach.SIZE or stands_in_band):
            ends = sorted([*ends, *sizes])
        for one in alike:
            where = ABOVE if one.row <= header else UNDER if one.row > records[-1] else BETWEEN
            if begins_late and alike[-1].row > records[-1]:
                # None stands before the first row and one follows the last, so each closes the rows above it.
                before = bisect(ends, records[bisect(records, one.row) - 1])
                yield Given(one, where, ends[before - 1] if before else 0, one.row)
            elif where == UNDER:
                yield Given(one, where)
            else:
                # Two with no record between them both hold, and must agree.
                after = bisect(ends, records[bisect(records, one.row)])
                last = ends[after] if after < len(ends) and ends[after] < records[-1] else _BEYOND
                yield Given(one, where, one.row, last, sure=not begins_late)


def given_in_panel(block: Block, read: set[int], vocabulary: Vocabulary) -> list[Given]:
    """Labels and values in the columns that are not read. They may be a panel beside the table."""
    if block.form or block.sideways or not block.rows:
        return []
    rows = block.rows[:_ROWS_OF_A_PANEL]
    header = (max((number for number in block.sheet.rows if number < rows[0][0]), default=0), block.panel_heading)
    masked = [(number, ["" if at in read else cell for at, cell in enumerate(cells)]) for number, cells in rows]
    statements = statements_in([header, *masked], vocabulary)
    labels = Counter(one.label for one in statements)
    found = [one for one in statements if labels[one.label] == 1]
    if not any(one.column and not one.column.several for one in found):
        return []
    return [Given(one, BESIDE, sure=False) for one in found]


def given_elsewhere(sheet: Worksheet, covers: list[Worksheet], vocabulary: Vocabulary) -> Iterator[Given]:
    """A print header is often left over from another job, and a cover may speak of several, so none is sure."""
    if sheet.name:
        yield Given(Statement(WORKSHEET_NAME, sheet.name, 0, 0), "of the worksheet", sure=False)
    for place, text in sheet.margins:
        for one in statements_in([(0, [text])], vocabulary):
            yield Given(one, f"in the {place}", sure=False)
    for cover in covers:
        for one in in_their_sections(statements_in(top_of(cover), vocabulary), top_of(cover), cover.name):
            yield Given(one, f"on the worksheet {quoted(cover.name)}", sure=False)


def top_of(sheet: Worksheet) -> list[Row]:
    return sorted(sheet.rows.items())[: limits.MOST_ROWS_ABOVE_HEADER]
