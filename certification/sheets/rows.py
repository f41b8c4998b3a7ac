"""Which rows of a block are records, and which stand beside them. Any that is passed over is named in a note."""

from certification.sheets.blocks import Block, cell_at, is_figure
from certification.sheets.cells import Cell
from certification.sheets.headings import Vocabulary
from certification.sheets.layout import units_in
from certification.sheets.problems import Problem, quoted
from certification.sheets.row_kinds import RowKind, RowKinds, first_text
from certification.sheets.sources import Source
from certification.sheets.spec import Kind
from certification.sheets.table import Table

TITLE = 0
"""In place of a row's number, for the note on all rows above the header."""
_WHY = {RowKind.SUMMARY: "it is a summary", RowKind.REMARK: "it is a remark"}


def sort_rows(block: Block, sources: list[Source], vocabulary: Vocabulary, table: Table) -> dict[int, str]:
    """Leave only the records and the planned rows in the block. Gives a note for each row that is passed over."""
    notes, kinds = _sort_above(block, sources, table), RowKinds(sources, vocabulary)
    kept = []
    for number, cells in block.rows:
        kind, place = kinds.kind_of(cells), block.place(number)
        if kind in _WHY:
            notes[number] = f"{place} was not read: {_WHY[kind]}, {quoted(first_text(cells))}."
            if not block.sideways and (kind is RowKind.REMARK or _is_short(cells)):
                block.asides.append((number, cells))
            if not any(map(is_figure, cells)) and units_in(
                [cell_at(cells, s.index) for s in sources if s.column.units]
            ):
                table.problems.append(Problem("it states units again. Repeat the headings above it.", place))
            continue
        if kind is RowKind.PLANNED:
            notes[number] = f"{place} was not read: it holds no reading."
            block.planned.add(number)
        elif block.sheet.delimiter and not block.sideways and _is_shifted(cells, block, sources):
            cause = "it has more cells than the header. A comma inside a value may have split it; put that in quotes."
            table.problems.append(Problem(cause, place))
            continue
        elif number in block.sheet.hidden_rows and not block.sideways:
            table.note(f"{place} is hidden in the spreadsheet, and was read like any other.")
        kept.append((number, cells))
    block.rows = kept
    return notes


def _is_short(cells: list[Cell]) -> bool:
    """Such as “Mean barometer”, a value and a unit."""
    return len(set(cells) - {""}) <= 3 and " " in first_text(cells)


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
    return {TITLE: f"{where}, before the header, was taken as a title."}
