"""A test sheet as runs."""

import re
from dataclasses import dataclass

from calculations.evaluation.inputs import Run
from calculations.units import UNITS
from calculations.vocabulary import CapacityUnit
from certification.sheets.columns import BY_FIELD, COLUMNS
from certification.sheets.dates import parse_date
from certification.sheets.options import NO_OPTIONS, ReadOptions
from certification.sheets.problems import Problem, quoted
from certification.sheets.reader import Rows, scan_table
from certification.sheets.records import missing
from certification.sheets.slips import check_slips
from certification.sheets.table import Record, Table, Understanding
from certification.sheets.values import became_a_date, converted

_RESULTS = ("capacity", "flow_resistance", "collected_mass_lb")
_MONTH = "(?:jan|feb|m[aä]r|mrz|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])"
_DAY_AND_MONTH = re.compile(rf"\d\d?[-./ ]+{_MONTH}|{_MONTH}[- ]\d\d?", re.IGNORECASE)
_FULL_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?([/.])\d\d?\1(?:\d\d){1,2}")


@dataclass(frozen=True)
class RunSheet:
    runs: tuple[Run, ...]
    entered: tuple[dict[str, str], ...]
    """For each run, by field: the text as it was entered, with its unit."""
    columns: tuple[Understanding, ...]
    notes: tuple[str, ...]


def read_runs(data: bytes | Rows, options: ReadOptions = NO_OPTIONS) -> RunSheet:
    """Read a file's bytes, or rows keyed by heading or field. Raises ``SheetError`` with all that is wrong."""
    table = scan_table(data, COLUMNS, options)
    for record in table.records:
        _settle_pressures(record, table)
    _check_sizes(table)
    check_slips(table, options)
    _check_figures(table)
    table.checked()
    runs = tuple(_run(record) for record in table.records)
    return RunSheet(runs, tuple(record.entered for record in table.records), tuple(table.columns), tuple(table.notes))


def _run(record: Record) -> Run:
    capacity = record.figures.get("capacity")
    unit = CapacityUnit(capacity[0].us_unit) if capacity else None
    return Run(place=record.place, capacity_unit=unit, **record.values)


def _settle_pressures(record: Record, table: Table) -> None:
    """File the flow pressure as gauge or absolute, and refer the other readings to the run's own barometer."""
    flow = {figure.us_unit: figure for figure in reversed(record.figures.pop("flow_pressure_psig", []))}
    if "psia" in flow and "psig" in flow:
        record.values["flow_pressure_psig"] = converted(flow["psig"])
        record.values.setdefault("barometer_psia", round(converted(flow["psia"]) - converted(flow["psig"]), 9))
    elif "psia" in flow:
        record.values["flow_pressure_psia"] = record.values.pop("flow_pressure_psig")
        record.entered["flow_pressure_psia"] = record.entered.pop("flow_pressure_psig")
    for field, (figure, *_) in record.figures.items():
        if {figure.unit.reference, UNITS[figure.us_unit].reference} != {"gauge", "absolute"}:
            continue
        if "barometer_psia" in record.values and field not in ("set_pressure_psig", "marked_burst_pressure_psig"):
            record.values[field] = converted(figure, atmosphere_psia=record.values["barometer_psia"])
        else:
            table.note(f"{BY_FIELD[field].name} was converted from {figure.unit.name} at an atmosphere of 14.7 psia.")
    record.figures |= {f"flow_pressure_{unit}": [figure] for unit, figure in flow.items()}


def _check_sizes(table: Table) -> None:
    """One size spelled two ways would count as two."""
    spellings: dict[str, str] = {}
    for record in (record for record in table.records if "size" in record.values):
        size = record.values["size"]
        if _DAY_AND_MONTH.fullmatch(size) or (_FULL_DATE.fullmatch(size) and parse_date(size)):
            cause = became_a_date(size)
            table.problems.append(Problem(cause, record.place, "Size", "size"))
        record.values["size"] = spellings.setdefault(re.sub(r"(?<!\d) | (?!\d)", "", size.casefold()), size)
        if record.values["size"] != record.entered["size"]:
            table.note(f"The size {quoted(record.entered['size'])} was read as {quoted(record.values['size'])}.")


def _check_figures(table: Table) -> None:
    """A row without its result is named, whatever the method."""
    present = [field for field in _RESULTS if table.has(field)]
    for record in table.records if present else ():
        problems = [missing(record, field, BY_FIELD[field].name) for field in present]
        if all(problems) and problems[0]:
            mark = record.unread.get(present[0])
            table.problems.append(
                Problem(f"{quoted(mark)} is not a number.", record.place, problems[0].column, present[0])
                if mark
                else problems[0]
            )
    if (table.problems or table.questions) and any("area_in2" in record.values for record in table.records):
        without = (missing(record, "area_in2", "Area") for record in table.records if "lift_in" not in record.values)
        table.problems += [problem for problem in without if problem]
    rows = {record.place: index for index, record in enumerate(table.records)}
    table.problems.sort(key=lambda problem: rows.get(problem.place, -1))
