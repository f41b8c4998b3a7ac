"""The workbooks that a laboratory fills in: blank for a method, or with the runs of a test plan."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from calculations.devices import Size
from calculations.evaluation.areas import listed_area_in2
from calculations.evaluation.basis import rules_for
from calculations.evaluation.inputs import Basis
from calculations.evaluation.planning import Plan
from calculations.flow import USUAL_UNIT
from calculations.methods import procedure_for, procedures
from calculations.units import for_display
from calculations.vocabulary import AreaBasis, Fluid
from certification.sheets.columns import BY_FIELD, COLUMNS, RunColumn
from certification.sheets.spec import Kind
from certification.sheets.writers import add_worksheet, saved, write_csv

_SEAT = ("seat_diameter_in", "seat_angle_deg")
_FORMATS = {Kind.TEXT: "@", Kind.DATE: "yyyy-mm-dd"}
_ADVICE = (
    "Enter one run a row, and leave empty what was not recorded. A row without a reading is passed over.",
    "To use other units, change the unit in the heading.",
    "Under Replaces, give the serial of the run that a further test stands in for.",
    "Any columns after Replaces take the raw readings of PTC 25, in place of the result.",
)


def columns_for(basis: Basis) -> list[RunColumn]:
    """The columns that a series needs, with the raw readings last and the capacity in its fluid's unit."""
    disk = rules_for(basis).disk
    samples = not procedure_for(basis.method).certifies
    # Sample disks are tested like the disks that earned the figure.
    method = next(one.method for one in procedures() if one.is_resistance) if disk and samples else basis.method
    design = basis.design
    by_lift = design and design.area_basis is AreaBasis.LIFT and all(size.lift_in for size in design.sizes)
    left_out = {"area_in2"} if by_lift else set(_SEAT if design else ())
    if samples and not disk:
        left_out |= {"lot", "flow_resistance", "area_in2"}
    wanted = {"area_in2"} if disk and samples else set()
    wanted |= {c.field for c in COLUMNS if method in c.methods and basis.fluid in c.fluids} - left_out
    capacity = replace(BY_FIELD["capacity"], raw=disk)
    if not disk:
        capacity = replace(capacity, units=tuple(dict.fromkeys((USUAL_UNIT[basis.fluid].value, *capacity.units))))
    columns = (capacity if column.field == "capacity" else column for column in COLUMNS if column.field in wanted)
    return sorted(columns, key=lambda column: column.raw)


def blank_workbook(basis: Basis, *, metric: bool = False) -> bytes:
    """With a row for each run that a size of the design needs."""
    sizes = basis.design.sizes if basis.design else ()
    rows = [_of_size(size, basis) for size in sizes for _ in range(rules_for(basis).needs.runs)]
    columns = columns_for(basis)
    if rules_for(basis).takes_steam_run and basis.design and Fluid.STEAM in basis.design.fluids:
        columns = _with_steam_run(columns)
    return _workbook(basis, columns, rows, _ADVICE, metric)


def plan_workbook(basis: Basis, plan: Plan, *, metric: bool = False) -> bytes:
    remarks = [f"{finding.message} ({finding.clause})" for finding in plan.findings]
    return _workbook(basis, _plan_columns(basis, plan), _plan_rows(basis, plan), (*_ADVICE, *remarks), metric)


def plan_csv(basis: Basis, plan: Plan) -> bytes:
    return b"".join(write_csv(*_table(_plan_columns(basis, plan), _plan_rows(basis, plan), metric=False)))


def _plan_columns(basis: Basis, plan: Plan) -> list[RunColumn]:
    columns = columns_for(basis)
    return _with_steam_run(columns) if any(run.fluid is not basis.fluid for run in plan.runs) else columns


def _plan_rows(basis: Basis, plan: Plan) -> list[dict[str, object]]:
    sizes = rules_for(basis).sizes
    return [
        _of_size(sizes[run.size], basis)
        | {"set_pressure_psig": run.set_pressure_psig, "configuration": run.configuration, "fluid": run.fluid}
        | {"gas": basis.gas if run.fluid is Fluid.GAS else None}
        for run in plan.runs
    ]


def _with_steam_run(columns: list[RunColumn]) -> list[RunColumn]:
    at = next(index for index, column in enumerate(columns) if column.field == "capacity") + 1
    added = [column for column in COLUMNS if column.fluids == {Fluid.STEAM} and not column.raw]
    by_mass = [] if columns[at - 1].unit == "lb/hr" else [BY_FIELD["capacity"]]
    return [*columns[:at], *by_mass, *added, *columns[at:]]


def _of_size(size: Size, basis: Basis) -> dict[str, object]:
    """What the test is to measure is never filled in: the lift, and a production sample's area."""
    if not procedure_for(basis.method).certifies:
        return {"size": size.name}
    seat = dict(zip(_SEAT, (size.diameter_in, size.seat_angle_deg), strict=True))
    return {"size": size.name, "area_in2": listed_area_in2(size, rules_for(basis)), **seat}


def _table(
    columns: list[RunColumn], rows: Iterable[Mapping[str, object]], metric: bool
) -> tuple[list[str], list[list[object]]]:
    headings = [column.heading(metric=metric) for column in columns]
    return headings, [[_shown(row.get(column.field), column, metric) for column in columns] for row in rows]


def _workbook(
    basis: Basis, columns: list[RunColumn], rows: Iterable[Mapping[str, object]], notes: Sequence[str], metric: bool
) -> bytes:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    headings, cells = _table(columns, rows, metric)
    add_worksheet(book, "Runs", headings, cells, [_FORMATS.get(column.kind, "General") for column in columns])
    title = f"{basis.method.label}, {basis.section.label}, tested on {basis.gas or basis.fluid}"
    add_worksheet(book, "Notes", [title], ([note] for note in notes))
    return saved(book)


def _shown(value: Any, column: RunColumn, metric: bool) -> object:
    if value is None or column.kind is not Kind.NUMBER:
        return value
    return float(f"{for_display(value, column.unit, metric)[0]:.8g}")
