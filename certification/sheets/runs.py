"""A test sheet as runs."""

import csv
from dataclasses import dataclass
from datetime import date
from typing import Any

from calculations.evaluation.inputs import Run
from calculations.vocabulary import CapacityUnit
from certification.sheets.columns import COLUMNS
from certification.sheets.options import NO_OPTIONS, ReadOptions
from certification.sheets.problems import Problem, SheetError
from certification.sheets.spec import Kind


@dataclass(frozen=True)
class RunSheet:
    runs: tuple[Run, ...]
    entered: tuple[dict[str, str], ...]
    """For each run, by field: the text as it was entered, with its unit."""
    columns: tuple[Any, ...]
    notes: tuple[str, ...]


def read_runs(data: bytes, options: ReadOptions = NO_OPTIONS) -> RunSheet:
    """Read a CSV file with the headings of the blank sheet."""
    known = {column.heading(unit): (column, unit) for column in COLUMNS for unit in column.units or ("",)}
    runs, entered = [], []
    for number, row in enumerate(csv.DictReader(data.decode("utf-8-sig", "replace").splitlines()), 2):
        values: dict[str, Any] = {}
        texts = {}
        for heading, text in row.items():
            if heading not in known:
                raise SheetError(f"The column “{heading}” is not understood.")
            column, unit = known[heading]
            if not text:
                continue
            field = "flow_pressure_psia" if heading == "Flow pressure (psia)" else column.field
            parsers: dict[Kind, Any] = {Kind.NUMBER: float, Kind.DATE: date.fromisoformat, Kind.YES_NO: "yes".__eq__}
            try:
                values[field] = column.choices[text] if column.choices else parsers.get(column.kind, str)(text)
            except (KeyError, ValueError):
                raise SheetError(Problem(f"“{text}” cannot be read.", f"Row {number}", column.name)) from None
            texts[field] = f"{text} {unit}".strip()
            if field == "capacity":
                values["capacity_unit"] = CapacityUnit(unit)
        runs.append(Run(place=f"Row {number}", **values))
        entered.append(texts)
    return RunSheet(tuple(runs), tuple(entered), (), ())
