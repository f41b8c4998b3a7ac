"""Values that hold for the rows under them: by ditto marks, or because they are written once for a group."""

from itertools import groupby, pairwise

from certification.sheets.blocks import Block, Moved, Row, cell_at, is_figure
from certification.sheets.cells import Cell, Fault, text_of
from certification.sheets.languages import terms
from certification.sheets.options import ReadOptions
from certification.sheets.problems import Question, listed, quoted
from certification.sheets.sources import Source
from certification.sheets.spec import Kind, Reach
from certification.sheets.table import Table
from certification.sheets.values import not_recorded

CARRY_DOWN, LEAVE_EMPTY = "down", "empty"
_DITTO = frozenset(('"', '""', "''", "”", "“", "„", "″", "〃", '-"-', '- " -', "-//-", ",,", "↓", "^", "↑"))
_DITTO |= {"ditto", "do", "do.", "same", "same as above", "as above", "idem"}
_NO_VALUE_ABOVE = Fault("it is a ditto mark, but no value stands above it.")


def repeat_dittos(block: Block) -> None:
    marks = _DITTO | set(terms("ditto"))
    above: Row = (0, [])
    for row in block.rows:
        for index in [at for at, cell in enumerate(row[1]) if isinstance(cell, str) and cell.casefold() in marks]:
            cell = cell_at(above[1], index)
            block.put(row, index, _NO_VALUE_ABOVE if cell == "" else cell, _from(block, above[0], index, "ditto"))
        above = row


def carry_down(block: Block, sources: list[Source], options: ReadOptions, table: Table) -> None:
    """The size first, since an area is carried no further than its size."""
    sizes = [source for source in sources if source.column.field == "size"]
    for source in sorted(sources, key=lambda one: one not in sizes):
        if source.repeat or source.column.reach is Reach.ROW or (source.given and source.column.reach is Reach.SIZE):
            continue
        if all(cell_at(cells, source.index) != "" for _, cells in block.rows):
            continue
        groups = _groups(block, source, sources, sizes)
        if _is_written_once(groups, source) and _holds_below(block, groups, source, options, table):
            for first, *others in groups:
                moved = _from(block, first[0], source.index, "carried down")
                for row in others:
                    block.put(row, source.index, cell_at(first[1], source.index), moved)


def _from(block: Block, number: int, index: int, how: str) -> Moved:
    return block.address(number, index)._replace(how=f"{how} from ")


def _groups(block: Block, source: Source, sources: list[Source], sizes: list[Source]) -> list[list[Row]]:
    """Each row with a value, and the rows under it that have none. Nothing, if the first row has none."""
    alike = [other for other in sources if other.column is source.column and other is not source]
    by_size = sizes if source.column.reach is Reach.SIZE else []
    groups: list[list[Row]] = []
    for _, rows in groupby(block.rows, key=lambda row: _first_cell(row, by_size)):
        group = None
        for row in rows:
            if cell_at(row[1], source.index) != "":
                groups.append(group := [row])
            elif not groups:
                return []
            elif group and _first_cell(row, alike) == "" and (row[0] in block.planned or any(map(is_figure, row[1]))):
                group.append(row)
    return [group for group in groups if not not_recorded(cell_at(group[0][1], source.index), source.column)]


def _first_cell(row: Row, sources: list[Source]) -> Cell:
    return next((cell for source in sources if (cell := cell_at(row[1], source.index)) != ""), "")


def _is_written_once(groups: list[list[Row]], source: Source) -> bool:
    """In a column that is written out row by row, an empty cell is a reading that was not recorded."""
    empty = sum(len(group) - 1 for group in groups)
    if source.given:
        return empty > 0  # A band gave it, and a later band does not.
    repeats_itself = any(
        len(one) == 1 and one[0][1][source.index] == other[0][1][source.index] for one, other in pairwise(groups)
    )
    return empty >= len(groups) > 0 and not repeats_itself


def _holds_below(block: Block, groups: list[list[Row]], source: Source, options: ReadOptions, table: Table) -> bool:
    key = f"carry:{source.heading}"
    if key in options.answers:
        return options.answers[key] == CARRY_DOWN
    column = source.column
    if column.reach in (Reach.SIZE, Reach.GROUP):
        return True
    empty = [block.place(number) for group in groups for number, _ in group[1:] if number not in block.planned]
    # An empty cell under Fluid or Chatter has a meaning of its own.
    if (empty and source.given) or (len(empty) > 1 and column.kind in (Kind.NUMBER, Kind.TEXT)):
        (number, cells), *_ = next(group for group in groups if group[1:])
        text = (
            f"The column {quoted(source.heading)} has {quoted(text_of(cells[source.index]))} in "
            f"{block.place(number).lower()}, and nothing in {listed(empty).lower()}. "
            "Does a value hold for the rows under it?"
        )
        table.ask(
            Question(key, text, ((CARRY_DOWN, "Yes, carry it down"), (LEAVE_EMPTY, "No, those were not recorded")))
        )
    return False
