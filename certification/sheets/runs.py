"""A test sheet as runs."""

from collections.abc import Sequence
from dataclasses import dataclass

from calculations.evaluation.inputs import Run
from calculations.units import ATMOSPHERE_PSIA, UNITS
from calculations.vocabulary import CapacityUnit, Fluid
from certification.sheets.columns import BY_FIELD, READ_COLUMNS
from certification.sheets.fluids import check_fluid_of_unit, settle_fluid
from certification.sheets.given import check_given
from certification.sheets.headings import Vocabulary
from certification.sheets.marks import Marks
from certification.sheets.media import check_media
from certification.sheets.notices import check_notices
from certification.sheets.options import NO_OPTIONS, ReadOptions
from certification.sheets.other_ways import settle_other_ways
from certification.sheets.reader import Rows, scan_table
from certification.sheets.records import missing
from certification.sheets.sizes import check_sizes
from certification.sheets.slips import check_slips
from certification.sheets.table import Record, Table, Understanding
from certification.sheets.unread import check_unread
from certification.sheets.values import converted

_RESULTS = [column.field for column in READ_COLUMNS if column.is_result]


@dataclass(frozen=True)
class RunSheet:
    runs: tuple[Run, ...]
    entered: tuple[dict[str, str], ...]
    """For each run, by field: the text as it was entered, with its unit."""
    columns: tuple[Understanding, ...]
    notes: tuple[str, ...]


def read_runs(
    data: bytes | Rows,
    options: ReadOptions = NO_OPTIONS,
    sizes: Sequence[str] = (),
    *,
    fluid: Fluid | None = None,
    gas: str | None = None,
) -> RunSheet:
    """Read a file's bytes, or rows keyed by heading or field. Raises ``SheetError`` with all that is wrong.

    ``sizes`` are the design's names for its sizes, to which the sheet's spellings are brought.
    ``fluid`` and ``gas`` are those of the series, which the sheet must not contradict unasked.
    """
    table = scan_runs(data, options, sizes, fluid=fluid, gas=gas).checked()
    runs = tuple(run_of(record) for record in table.records)
    return RunSheet(runs, tuple(record.entered for record in table.records), tuple(table.columns), tuple(table.notes))


def scan_runs(
    data: bytes | Rows,
    options: ReadOptions = NO_OPTIONS,
    sizes: Sequence[str] = (),
    *,
    fluid: Fluid | None = None,
    gas: str | None = None,
) -> Table:
    """The same, with the problems left in the table. ``run_of`` takes each record that has none."""
    table = scan_table(data, READ_COLUMNS, options)
    _drop_unusable_extras(table)
    for record in table.records:
        _settle_pressures(record, table)
        settle_fluid(record, table)
    Marks(table, options).settle()
    settle_other_ways(table, options)
    check_sizes(table, sizes)
    check_slips(table, options)
    _check_figures(table)
    if isinstance(data, bytes):
        vocabulary, medium = Vocabulary(READ_COLUMNS, options), (fluid, gas) if fluid else None
        check_given(table, fluid)
        check_media(table, options, medium)
        check_unread(table, vocabulary, fluid)
        check_notices(table, options, vocabulary, medium)
    for record in table.records:
        check_fluid_of_unit(record, table, fluid)
    rows = {record.place: index for index, record in enumerate(table.records)}
    table.problems.sort(key=lambda problem: rows.get(problem.place, -1))
    return table


def run_of(record: Record) -> Run:
    capacity = record.figures.get("capacity")
    unit = CapacityUnit(capacity[0].us_unit) if capacity else None
    return Run(place=record.place, capacity_unit=unit, **record.values)


def _drop_unusable_extras(table: Table) -> None:
    """The laboratory's own K_D enters no result, so an error cell there stops nothing."""
    for problem in table.problems:
        if problem.field == "stated_coefficient":
            table.note(f"{problem} It was not compared.")
    table.problems = [problem for problem in table.problems if problem.field != "stated_coefficient"]
    for record in table.records:
        record.unread.pop("stated_coefficient", None)


def _settle_pressures(record: Record, table: Table) -> None:
    """File the flow pressure as gauge or absolute, and refer the other readings to the run's own barometer."""
    flow = {figure.us_unit: figure for figure in reversed(record.figures.pop("flow_pressure_psig", []))}
    if "psia" in flow and "psig" in flow:
        record.values["flow_pressure_psig"] = converted(flow["psig"])
        record.values.setdefault("barometer_psia", round(converted(flow["psia"]) - converted(flow["psig"]), 9))
    elif "psia" in flow:
        record.values["flow_pressure_psia"] = record.values.pop("flow_pressure_psig")
        record.entered["flow_pressure_psia"] = record.entered.pop("flow_pressure_psig")
        record.origins["flow_pressure_psia"] = record.origins.pop("flow_pressure_psig")
    for field, (figure, *_) in record.figures.items():
        if figure.unit.reference == "" or UNITS[figure.us_unit].reference in ("", figure.unit.reference):
            continue
        if "barometer_psia" in record.values and field not in ("set_pressure_psig", "marked_burst_pressure_psig"):
            record.values[field] = converted(figure, atmosphere_psia=record.values["barometer_psia"])
        else:
            name, unit = BY_FIELD[field].name, figure.unit.name
            table.note(f"{name} was converted from {unit} at an atmosphere of {ATMOSPHERE_PSIA} psia.")
    record.figures |= {f"flow_pressure_{unit}": [figure] for unit, figure in flow.items()}


def _check_figures(table: Table) -> None:
    """A row without its result is named, whatever the method. So is an empty area, if there is more to mend."""
    present = [field for field in _RESULTS if table.has(field)]
    present.sort(key=lambda field: sum(field not in record.values for record in table.records))
    counted = [record for record in table.records if "void" not in record.values]
    for record in counted if present else ():
        problems = [missing(record, BY_FIELD[field]) for field in present]
        if all(problems) and problems[0]:
            table.problems.append(problems[0])
    if table.problems and any("area_in2" in record.values for record in table.records):
        without = (missing(record, BY_FIELD["area_in2"]) for record in counted if "lift_in" not in record.values)
        table.problems += filter(None, without)
