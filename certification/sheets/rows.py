"""Which rows of a block are records. Any that is passed over is named in a note."""

import re

from certification.sheets.cells import Cell, Fault, text_of
from certification.sheets.layout import Block, Row, is_figure, units_in
from certification.sheets.problems import Problem, quoted
from certification.sheets.sources import Source, cell_at
from certification.sheets.spec import Kind
from certification.sheets.table import Table

_STATISTIC = re.compile(
    r"(?:average|avg|mean|median|st(?:an)?d(?:ard)?\.? ?dev(?:iation)?|mittelwert)[.:]?", re.IGNORECASE
)
_SUMMARY = re.compile(
    rf"(?:grand |sub ?)?(?:{_STATISTIC.pattern}|totals?|summe|sum|min(?:imum)?|max(?:imum)?|count)(?:[ :(].*)?",
    re.IGNORECASE,
)
_TITLE = re.compile(r"(?:size|orifice|series|group|table|page|sheet) ", re.IGNORECASE)
_IDENTIFIER = re.compile(r"(?:[^\s:]+ )?[^\s:]*\d[^\s:]*")


def record_rows(block: Block, sources: list[Source], table: Table) -> list[Row]:
    _check_above(block, sources, table)
    kept = []
    for number, cells in block.rows:
        place = block.place(number)
        if why := _passed_over(cells, sources):
            if units_in([cell_at(cells, source.index) for source in sources if source.column.units]):
                table.problems.append(Problem("it states units again. Repeat the headings above it.", place))
            table.note(f"{place} was not read: {why}.")
            continue
        if block.sheet.delimiter and not block.sideways and _is_shifted(cells, block, sources):
            cause = "it has more cells than the header. A comma inside a value may have split it; put that in quotes."
            table.problems.append(Problem(cause, place))
            continue
        if number in block.sheet.hidden_rows and not block.sideways:
            table.note(f"{place} is hidden in the spreadsheet, and was read like any other.")
        kept.append((number, cells))
    return kept


def _passed_over(cells: list[Cell], sources: list[Source]) -> str:
    filled = [source for source in sources if cell_at(cells, source.index) != ""]
    first = text_of(next(cell for cell in cells if cell != ""))
    whole = all(source in filled for source in sources if source.column.required)
    if (_STATISTIC if whole else _SUMMARY).fullmatch(first[:60]):
        return f"it is a summary, {quoted(first)}"
    if not filled or _is_caption(first, cells, filled, sources):
        return f"it is a remark, {quoted(first)}"
    planned = all(s.column.prefilled or isinstance(cells[s.index], Fault) for s in filled)
    return "it holds no reading" if planned and any(s.column.prefilled for s in sources) else ""


def _is_caption(first: str, cells: list[Cell], filled: list[Source], sources: list[Source]) -> bool:
    distinct = len({cells[source.index] for source in filled})
    if first.endswith(":") and distinct <= 2:
        return True
    if any(s.column.kind is Kind.NUMBER and is_figure(cells[s.index]) for s in filled):
        return False
    if first.startswith(("# ", "//")) or first.endswith(":") or (distinct == 1 and (filled[2:] or _TITLE.match(first))):
        return True
    identifies = any(s.column.required and _IDENTIFIER.fullmatch(text_of(cells[s.index])[:60]) for s in filled[:1])
    return not identifies and distinct <= min(3, len(sources) // 2)


def _is_shifted(cells: list[Cell], block: Block, sources: list[Source]) -> bool:
    width = len(block.headings)
    if len(cells) <= width:
        return False
    spilled = is_figure(cells[width - 1]) and all(s.index < width - 1 or s.column.field == "remarks" for s in sources)
    return spilled or any(cell != "" for cell in cells[width:])


def _check_above(block: Block, sources: list[Source], table: Table) -> None:
    numeric = [source for source in sources if source.column.kind is Kind.NUMBER]
    for number, cells in block.above:
        if sum(is_figure(cell_at(cells, source.index)) for source in numeric) >= max(2, 0.7 * len(numeric)):
            table.problems.append(Problem("it looks like data but stands above the header.", block.place(number)))
    if block.above:
        first, last = block.place(block.above[0][0]), block.place(block.above[-1][0]).split()[-1]
        where = first if len(block.above) == 1 else f"{first} to {last}"
        table.note(f"{where}, before the header, was taken as a title and not read.")
