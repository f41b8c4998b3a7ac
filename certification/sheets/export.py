"""Runs as a table that reads back to the same runs: in US units, with every digit."""

from collections.abc import Sequence

from calculations.evaluation.inputs import Run
from calculations.vocabulary import CapacityUnit
from certification.sheets.columns import COLUMNS, RunColumn
from certification.sheets.spec import Reach

_NOT_RECORDED = "n/a"


def runs_table(runs: Sequence[Run]) -> tuple[list[str], list[list[object]]]:
    """Headings and rows. A quantity recorded in several units gets a column for each, and so does each pop."""
    cells: dict[str, list[object]] = {}
    for column in COLUMNS:
        for unit in column.units or ("",):
            values = [_value(run, column.field, unit) for run in runs]
            if column.required or set(values) - {None}:
                cells[column.heading(unit)] = _with_gaps_marked(values, column)
    for index in range(max((len(run.pops_psig) for run in runs), default=0)):
        cells[f"Pop {index + 1} (psig)"] = [next(iter(run.pops_psig[index:]), None) for run in runs]
    return list(cells), [list(row) for row in zip(*cells.values(), strict=True)]


def _value(run: Run, field: str, unit: str) -> object:
    if field == "capacity":
        return run.capacity if run.capacity_unit is CapacityUnit(unit) else None
    value = getattr(run, f"flow_pressure_{unit}" if field == "flow_pressure_psig" else field)
    return str(value) if isinstance(value, str) else value


def _with_gaps_marked(values: list[object], column: RunColumn) -> list[object]:
    """Under a first row with a value, empty cells could be read as holding that value."""
    if column.reach is Reach.ROW or not values or values[0] is None:
        return values
    return [_NOT_RECORDED if value is None else value for value in values]
