"""A logger's time series, which holds one run's readings and is no sheet of runs."""

from itertools import pairwise

from certification.sheets.blocks import Block, cell_at
from certification.sheets.cells import Cell, text_of
from certification.sheets.sources import readings
from certification.sheets.words import words

TIME_SERIES = (
    "The file is a time series of a logger, with one row for each moment, but a test sheet has one row for each run."
)
_CLOCKS = frozenset({"time", "t", "elapsed", "timestamp", "x", "sec", "seconds", "s", "ms", "zeit", "temps", "tiempo"})
_FEWEST_MOMENTS = 10


def is_time_series(block: Block, serials_at: list[int]) -> bool:
    """It has a clock that only runs forward, and no serial that changes."""
    rows = [cells for _, cells in block.rows[:200]]
    if (
        block.sideways
        or len(rows) < _FEWEST_MOMENTS
        or any(len({cell_at(cells, at) for cells in rows}) > 1 for at in serials_at)
    ):
        return False
    clocks = [at for at, heading in enumerate(block.headings[:3]) if _CLOCKS.intersection(words(heading))]
    return any(_runs_forward([cell_at(cells, at) for cells in rows]) for at in clocks)


def _runs_forward(cells: list[Cell]) -> bool:
    figures = [min(found) for cell in cells if (found := readings(cell))]
    if len(figures) < _FEWEST_MOMENTS:
        return all(one <= other for one, other in pairwise(map(text_of, cells))) and cells[0] != ""
    return all(one < other for one, other in pairwise(figures))
