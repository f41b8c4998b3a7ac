"""Which rows of a block are records, and which stand beside them. Any that is passed over is named in a note."""

import re

from certification.sheets.cells import Cell, Fault, text_of
from certification.sheets.headings import Vocabulary
from certification.sheets.languages import terms
from certification.sheets.layout import Block, Row, cell_at, is_figure, units_in
from certification.sheets.problems import Problem, quoted
from certification.sheets.sentences import label_in, pairs_in
from certification.sheets.sources import Source
from certification.sheets.spec import Kind
from certification.sheets.table import Table

_STATISTIC = re.compile(
    r"(?:average|avg|mean|median|st(?:an)?d(?:ard)?\.? ?dev(?:iation)?|(?:grand |sub ?)?totals?|sum)[.:]?",
    re.IGNORECASE,
)
_SUMMARY = re.compile(rf"(?:{_STATISTIC.pattern}|min(?:imum)?|max(?:imum)?|count)(?:[ :(].*)?", re.IGNORECASE)
_TITLE = re.compile(r"(?:size|orifice|series|group|table|page|sheet) ", re.IGNORECASE)
_IDENTIFIER = re.compile(r"(?:[^\s:]+ )?[^\s:]*\d[^\s:]*")


def sort_rows(block: Block, sources: list[Source], vocabulary: Vocabulary, table: Table) -> dict[int, str]:
    """Leave only the records and the planned rows in the block. Gives a note for each row that is passed over."""
    notes = _sort_above(block, sources, table)
    required = [source.index for source in sources if source.column.required]
    measured = [s.index for s in sources if s.column.kind is Kind.NUMBER and not s.column.prefilled]
    totals = {term.casefold() for term in terms("total")}
    kept: list[Row] = []
    for number, cells in block.rows:
        first = text_of(next(cell for cell in cells if cell != ""))[:200]
        is_whole = all(cell_at(cells, index) != "" for index in required)
        names = {first, *(text_of(cell_at(cells, index))[:60] for index in required[:2])}
        total = next(
            (name for name in names if _STATISTIC.fullmatch(name) or name.casefold().rstrip(":") in totals), ""
        )
        if total or (not is_whole and _SUMMARY.fullmatch(first[:60])):
            notes[number] = f"{block.place(number)} was not read: it is a summary, {quoted(total or first)}."
            block.asides += [(number, cells)] if not total and not block.sideways and _is_short(cells) else []
            continue
        is_plain = is_whole and len(measured) > 2 and all(is_figure(cell_at(cells, index)) for index in measured[:3])
        if not is_plain and _is_remark(first, cells, kept[-1][1] if kept else [], sources, vocabulary):
            if units_in([cell_at(cells, source.index) for source in sources if source.column.units]) > _is_short(cells):
                table.problems.append(
                    Problem("it states units again. Repeat the headings above it.", block.place(number))
                )
            notes[number] = f"{block.place(number)} was not read: it is a remark, {quoted(first)}."
            block.asides += [] if block.sideways else [(number, cells)]
            continue
        if not is_plain and _is_planned(cells, sources):
            notes[number] = f"{block.place(number)} was not read: it holds no reading."
            block.planned.add(number)
        elif block.sheet.delimiter and not block.sideways and _is_shifted(cells, block, sources):
            cause = "it has more cells than the header. A comma inside a value may have split it; put that in quotes."
            table.problems.append(Problem(cause, block.place(number)))
            continue
        elif number in block.sheet.hidden_rows and not block.sideways:
            table.note(f"{block.place(number)} is hidden in the spreadsheet, and was read like any other.")
        kept.append((number, cells))
    block.rows = kept
    return notes


def _is_short(cells: list[Cell]) -> bool:
    """Such as a label, a value and a unit."""
    return len(set(cells) - {""}) <= 3 and any(map(is_figure, cells))


def _is_planned(cells: list[Cell], sources: list[Source]) -> bool:
    filled = [source for source in sources if cell_at(cells, source.index) != ""]
    planned = all(source.column.prefilled or isinstance(cells[source.index], Fault) for source in filled)
    return planned and any(source.column.prefilled for source in sources)


def _is_remark(first: str, cells: list[Cell], above: list[Cell], sources: list[Source], vocabulary: Vocabulary) -> bool:
    filled = [s for s in sources if cell_at(cells, s.index) != "" and s.column.field != "remarks"]
    distinct = len({cells[source.index] for source in filled})
    if not filled or (first.endswith(":") and distinct <= 2):
        return True
    if len(first) > 2 and label_in(first, vocabulary) and not first[-1].isdecimal():
        return True
    figures = sum(s.column.kind is Kind.NUMBER and is_figure(cells[s.index]) for s in filled)
    identifies = any(s.column.required and _IDENTIFIER.fullmatch(text_of(cells[s.index])[:60]) for s in filled[:1])
    if figures <= 1 and any(column and column.field != "serial" for _, _, column in pairs_in(first, vocabulary)):
        return True
    labelled = (label_in(cell, vocabulary) for cell in cells if isinstance(cell, str) and len(cell) > 3)
    if (not identifies or first.isdecimal()) and any(column and column.units for column in labelled) and figures <= 2:
        return True
    if figures:
        return False
    if first.startswith(("# ", "//")) or first.endswith(":") or (distinct == 1 and (filled[2:] or _TITLE.match(first))):
        return True
    if distinct == 1 and sum(source.column.required for source in sources) < sum(
        c.required for c in vocabulary.columns
    ):
        return True  # It may be what the table lacks a column for.
    if distinct == 1 and filled[0].column.field == "size":
        return False
    continues = any(s.column.required and cells[s.index] == cell_at(above, s.index) for s in filled)
    return not (identifies or continues) and distinct <= min(3, len(sources) - 2)


def _is_shifted(cells: list[Cell], block: Block, sources: list[Source]) -> bool:
    width = len(block.headings)
    if len(cells) <= width:
        return False
    spilled = is_figure(cells[width - 1]) and all(s.index < width - 1 or s.column.field == "remarks" for s in sources)
    return spilled or any(cell != "" for cell in cells[width:])


def _sort_above(block: Block, sources: list[Source], table: Table) -> dict[int, str]:
    numeric = [source for source in sources if source.column.kind is Kind.NUMBER]
    for number, cells in block.above:
        if sum(is_figure(cell_at(cells, source.index)) for source in numeric) >= max(2, 0.7 * len(numeric)):
            table.problems.append(Problem("it looks like data but stands above the header.", block.place(number)))
    if not block.above:
        return {}
    block.asides += [] if block.sideways else block.above
    first, last = block.place(block.above[0][0]), block.place(block.above[-1][0]).split()[-1]
    where = first if len(block.above) == 1 else f"{first} to {last}"
    return {0: f"{where}, before the header, was taken as a title."}
