"""Three fictional runs on air, to be laid out in the ways that laboratories keep them."""

import csv
import io

import pytest

from calculations.vocabulary import Fluid
from certification.sheets import ReadOptions, SheetError, read_runs

HEADINGS = ["Serial", "Size", "Set pressure (psig)", "Opening pressure (psig)", "Capacity (SCFM)"]
RUNS = [["V-1", "1D2", 100, 101, 250], ["V-2", "1D2", 200, 201, 480], ["V-3", "1D2", 300, 302, 710]]
TABLE = [HEADINGS, *RUNS]


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()


def beside(heading, *cells, table=TABLE):
    """The table with one more column."""
    return [[*row, cell] for row, cell in zip(table, (heading, *cells), strict=True)]


def without(heading, table=TABLE):
    at = table[0].index(heading)
    return [[*row[:at], *row[at + 1 :]] for row in table]


def read(sheet, answers=None, fluid=Fluid.AIR, gas=None):
    data = sheet if isinstance(sheet, bytes) else as_csv(sheet)
    return read_runs(data, ReadOptions().answered(answers or {}), fluid=fluid, gas=gas).runs


def column(runs, field):
    return [getattr(run, field) for run in runs]


def question(sheet, **options):
    """The only one, in a sheet that has no fault."""
    with pytest.raises(SheetError) as caught:
        read(sheet, **options)
    assert (len(caught.value.questions), caught.value.faults) == (1, ()), str(caught.value)
    return caught.value.questions[0]
