"""Figures that are possible alone but unlikely beside the set pressure: the marks of a slip of units."""

from calculations.evaluation.possible import BAROMETER_PSIA
from calculations.units import ATMOSPHERE_PSIA
from certification.sheets.columns import BY_FIELD
from certification.sheets.headings import same_heading
from certification.sheets.options import ReadOptions
from certification.sheets.problems import Problem, Question, quoted
from certification.sheets.sources import units_for
from certification.sheets.table import Record, Table

_NEAR_SET_PRESSURE = ("opening_pressure_psig", "reseat_pressure_psig", "flow_pressure_psig", "flow_pressure_psia")


def check_slips(table: Table, options: ReadOptions) -> None:
    confirmed = set(map(same_heading, options.units))
    for field in _NEAR_SET_PRESSURE:
        records = [
            r for r in table.records if {field, "set_pressure_psig"} <= r.values.keys() and "void" not in r.values
        ]
        if not records:
            continue
        heading = records[0].figures[field][0].heading
        open_to_doubt = len(records) > 1 and not confirmed & {same_heading(heading), same_heading(BY_FIELD[field].name)}
        far = [record for record in records if _is_far(record, field)]
        if open_to_doubt and len(far) == len(records):
            _ask(table, field, records[0], "is far from its set pressure, as on every row")
        elif open_to_doubt and field == "flow_pressure_psia" and all(map(_looks_gauge, records)):
            _ask(table, field, records[0], "is just what a gauge would show at its set pressure, as on every row")
        else:
            for record in far:
                _point_out(table, field, record)


def _is_far(record: Record, field: str) -> bool:
    """The nearest pressure units, psi and kPa, are a factor of seven apart."""
    marked, value = record.values["set_pressure_psig"], record.values[field]
    atmosphere = max(BAROMETER_PSIA) if field.endswith("psia") else 0
    return bool(value < 0.3 * marked - 2 or value > 3 * marked + 10 + atmosphere)


def _looks_gauge(record: Record) -> bool:
    marked, value = record.values["set_pressure_psig"], record.values["flow_pressure_psia"]
    usual = (max(1.1 * marked, marked + 3), max(1.03 * marked, marked + 2), marked + 5, 1.2 * marked)
    as_given = any(abs(value - ATMOSPHERE_PSIA - gauge) <= 1 for gauge in usual[:2])
    return not as_given and any(abs(value - gauge) <= 1 for gauge in usual)


def _ask(table: Table, field: str, record: Record, why: str) -> None:
    heading = record.figures[field][0].heading
    text = (
        f"Which unit is the column {quoted(heading)} in? In {record.place.lower()}, {record.entered[field]} {why}. "
        "One of the two units may be wrong."
    )
    choices = units_for(BY_FIELD[field.replace("psia", "psig")])
    table.ask(Question(f"unit:{heading}", text, tuple((name, name) for name in choices)))


def _point_out(table: Table, field: str, record: Record) -> None:
    """A valve can really open or close far from its mark, and that must be recordable. It is never flowed there."""
    marked = record.entered["set_pressure_psig"]
    cause = f"{record.entered[field]} is far from the set pressure of {marked}. Check both figures and their units."
    problem = Problem(cause, record.place, BY_FIELD[field].name, field)
    if field.startswith("flow"):
        table.problems.append(problem)
    else:
        table.note(str(problem))
