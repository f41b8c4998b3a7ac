"""Runs as a table that reads back to the same runs: in US units, with every digit."""

from collections.abc import Sequence

from calculations.evaluation.inputs import Run
from calculations.vocabulary import CapacityUnit
from certification.sheets.columns import BY_FIELD, COLUMNS


def runs_table(runs: Sequence[Run]) -> tuple[list[str], list[list[object]]]:
    """Headings and rows. A quantity recorded in several units gets a column for each."""
    cells = {
        column.heading(unit): [_value(run, column.field, unit) for run in runs]
        for column in COLUMNS
        for unit in column.units or ("",)
    }
    required = {column.heading() for column in BY_FIELD.values() if column.required}
    used = {heading: values for heading, values in cells.items() if heading in required or set(values) - {None}}
    return list(used), [list(row) for row in zip(*used.values(), strict=True)]


def _value(run: Run, field: str, unit: str) -> object:
    if field == "capacity":
        return run.capacity if run.capacity_unit is CapacityUnit(unit) else None
    value = getattr(run, f"flow_pressure_{unit}" if field == "flow_pressure_psig" else field)
    return str(value) if isinstance(value, str) else value
