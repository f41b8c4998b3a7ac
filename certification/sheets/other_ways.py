"""Readings that a laboratory states in another way: a blowdown for the reseat pressure, a bore for the area."""

import math
from collections.abc import Sequence

from calculations.flow import AIR_MOLECULAR_WEIGHT, circle_area_in2
from calculations.rounding import readable
from calculations.units import ATMOSPHERE_PSIA, UNITS
from calculations.vocabulary import Fluid
from certification.sheets.columns import BY_FIELD, OTHER_WAYS
from certification.sheets.headings import same_heading
from certification.sheets.options import IGNORE, ReadOptions
from certification.sheets.problems import Question, quoted
from certification.sheets.table import Figure, Record, Table
from certification.sheets.values import converted
from certification.sheets.words import words

_ROUNDING_PSI, _ROUNDING_OF_SET = 0.55, 0.006
"""A blowdown or an overpressure is often rounded to a whole psi or percent."""
_AREA_AGREEMENT = 0.02
_LIKE_A_FRACTION = {"blowdown": (0.01, 0.3), "overpressure": (0.01, 0.3), "moisture_pct": (0.0, 0.06)}
_OPENING = "opening_pressure_psig"
_MARKED = frozenset({"marked", "nameplate", "stamped", "nominal", "specified"})


def settle_other_ways(table: Table, options: ReadOptions) -> None:
    for field, (least, most) in _LIKE_A_FRACTION.items():
        _check_percent(table, options, field, least, most)
    _offer_opening_pressure(table)
    present = [column.field for column in OTHER_WAYS if table.has(column.field)]
    for record in table.records:
        if len(pops := record.repeats.get(_OPENING, [])) > 1:
            atmosphere = record.values.get("barometer_psia", ATMOSPHERE_PSIA)
            values = tuple(converted(pop, atmosphere_psia=atmosphere) for pop in pops)
            record.put("pops_psig", values, record.entered[_OPENING], record.origins[_OPENING])
            mean = record.figures[_OPENING][0]
            record.entered[_OPENING] = f"{mean.value:.10g} {mean.unit.name}"
            record.origins[_OPENING] = "the mean of the pops"
        for field in present:
            if field in record.values and "set_pressure_psig" in record.values:
                _SETTLERS[field](record, table)
            record.forget(field)


def _blowdown(record: Record, table: Table) -> None:
    """It is the opening pressure less the reseat pressure, and as a percentage it is one of the set pressure."""
    marked = record.values["set_pressure_psig"]
    opening = record.values.get(_OPENING, marked)
    for figure in record.figures["blowdown"]:
        drop = _in_psi(figure, marked)
        if not 0 <= drop < marked / 2 + 3:
            _ask_if_it_holds(table, record, figure, "reseat_pressure_psig")
        elif "reseat_pressure_psig" not in record.values:
            _derive(record, "blowdown", "reseat_pressure_psig", max(0.0, opening - drop))
        else:
            readings = [start - _in_psi(figure, basis) for start in (opening, marked) for basis in (opening, marked)]
            _check_agrees(table, record, "blowdown", "reseat_pressure_psig", readings, _rounding_psi(marked))


def _overpressure(record: Record, table: Table) -> None:
    marked = record.values["set_pressure_psig"]
    opening = record.values.get(_OPENING, marked)
    for figure in record.figures["overpressure"]:
        rise = _in_psi(figure, marked)
        if not 0 <= rise < marked / 2 + 5:
            _ask_if_it_holds(table, record, figure, "flow_pressure_psig")
        elif "flow_pressure_psig" in record.values or "flow_pressure_psia" in record.values:
            field = "flow_pressure_psig" if "flow_pressure_psig" in record.values else "flow_pressure_psia"
            atmosphere = record.values.get("barometer_psia", ATMOSPHERE_PSIA) if field.endswith("psia") else 0
            # At a low setting a laboratory still writes “10%”, though it flows at the least overpressure in psi.
            rises = [
                (start, psi)
                for start in (marked, opening)
                for psi in (_in_psi(figure, start), max(rise, 2), max(rise, 3))
            ]
            readings = [start + psi + atmosphere for start, psi in rises]
            _check_agrees(table, record, "overpressure", field, readings, _rounding_psi(marked))
        else:
            _derive(record, "overpressure", "flow_pressure_psig", marked + rise)


def _moisture(record: Record, table: Table) -> None:
    quality = 100 - record.values["moisture_pct"]
    if not 50 < quality <= 100:
        _ask_if_it_holds(table, record, record.figures["moisture_pct"][0], "steam_quality_pct")
    elif "steam_quality_pct" in record.values:
        _check_agrees(table, record, "moisture_pct", "steam_quality_pct", [quality], 0.101)
    else:
        _derive(record, "moisture_pct", "steam_quality_pct", quality)


def _orifice_diameter(record: Record, table: Table) -> None:
    """The bore sets the area unless something else is narrower: the curtain under a low lift, or a burst disk."""
    values = record.values
    diameter = values["orifice_diameter_in"]
    area = circle_area_in2(diameter)
    is_low_lift = (
        "lift_in" in values and 4 * values.get("seat_diameter_in", diameter) * values["lift_in"] < 0.95 * diameter**2
    )
    is_narrowed = is_low_lift or "flow_resistance" in values or "drop_bc_psi" in values
    if "area_in2" in values:
        if not (is_narrowed and values["area_in2"] < area):
            _check_agrees(table, record, "orifice_diameter_in", "area_in2", [area], _AREA_AGREEMENT * area)
    elif not is_narrowed:
        _derive(record, "orifice_diameter_in", "area_in2", area)
    elif is_low_lift and "seat_diameter_in" not in values:
        why = f"The lift of {record.entered['lift_in']} is under a quarter of it, so the bore does not set the area."
        _ask_if_it_holds(table, record, record.figures["orifice_diameter_in"][0], "seat_diameter_in", why)


def _gas_gravity(record: Record, table: Table) -> None:
    """A liquid has a specific gravity too, so a run must show by its other figures that it is on a gas."""
    is_gas = (
        record.values.get("fluid") == Fluid.GAS or {"specific_heat_ratio", "compressibility"} & record.values.keys()
    )
    if is_gas and "molecular_weight" not in record.values:
        weight = round(AIR_MOLECULAR_WEIGHT * record.values["gas_gravity"], 9)
        origin = f"from the gas gravity of {record.entered['gas_gravity']}, {record.origins['gas_gravity']}"
        record.put("molecular_weight", weight, f"{weight:.15g}", origin)


_SETTLERS = {
    "gas_gravity": _gas_gravity,
    "blowdown": _blowdown,
    "overpressure": _overpressure,
    "moisture_pct": _moisture,
    "orifice_diameter_in": _orifice_diameter,
}


def _in_psi(figure: Figure, basis_psig: float) -> float:
    return converted(figure) * (basis_psig / 100 if figure.us_unit == "%" else 1)


def _rounding_psi(marked: float) -> float:
    return max(_ROUNDING_PSI, _ROUNDING_OF_SET * marked)


def _derive(record: Record, stated: str, field: str, value: float) -> None:
    name, unit, heading = BY_FIELD[stated].name.lower(), BY_FIELD[field].unit, record.figures[stated][0].heading
    origin = f"from the {name} of {record.entered[stated]}, {record.origins[stated]}"
    record.put(field, round(value, 9), f"{round(value, 9):.15g} {unit}", origin)
    record.figures[field] = [Figure(record.values[field], UNITS[unit], unit, heading)]
    if stated in record.given:
        record.given[field] = record.given[stated]


def _check_agrees(
    table: Table, record: Record, stated: str, field: str, readings: Sequence[float], room: float
) -> None:
    if "void" in record.values or any(math.isclose(record.values[field], one, abs_tol=room) for one in readings):
        return
    one, other = record.figures[stated][0].heading, record.figures[field][0].heading
    text = (
        f"{record.place}: {record.entered[stated]} under {quoted(one)} gives {BY_FIELD[field].name} "
        f"{readable(readings[0])} {BY_FIELD[field].unit}, but {quoted(other)} has {record.entered[field]}. "
        "Which is to be left out?"
    )
    table.ask(
        Question(f"omit:{stated}", text, tuple((heading, f"Leave out {quoted(heading)}") for heading in (one, other)))
    )


def _ask_if_it_holds(table: Table, record: Record, figure: Figure, field: str, why: str = "") -> None:
    if "void" in record.values:
        return
    name, stated = BY_FIELD[field].name, f"{figure.value:g} {figure.unit.name}"
    why = why or f"{record.place} has {stated} there, which cannot be what the heading says."
    choices = ((name, f"Yes, it is {name}"), (IGNORE, "No, leave it out"))
    table.ask(
        Question(f"column:{figure.heading}", f"Does the column {quoted(figure.heading)} hold {name}? {why}", choices)
    )


def _check_percent(table: Table, options: ReadOptions, field: str, least: float, most: float) -> None:
    """A spreadsheet saves 3% as 0.03, and a blowdown of 0.03% would pass any upper limit."""
    figures = [record.figures[field][0] for record in table.records if field in record.figures]
    confirmed = set(map(same_heading, options.units))
    if not figures or confirmed & {same_heading(figures[0].heading), same_heading(BY_FIELD[field].name)}:
        return
    if all(one.unit.name == "%" and least <= one.value <= most for one in figures) and any(
        one.value for one in figures
    ):
        first = next(one for one in figures if one.value)
        text = f"Is {first.value:g} in the column {quoted(first.heading)} {first.value:g}% or {100 * first.value:g}%?"
        choices = (("%", f"{first.value:g}%"), ("fraction", f"{100 * first.value:g}%"))
        table.ask(Question(f"unit:{first.heading}", text, choices))


def _offer_opening_pressure(table: Table) -> None:
    """Beside a marked set pressure, a column “Set pressure” is most likely the one at which the valve opened."""
    question = table.questions.get("omit:set_pressure_psig")
    if not question or table.has(_OPENING):
        return
    headings = sorted((heading for heading, _ in question.choices), key=lambda one: _MARKED.isdisjoint(words(one)))
    marked, plain = headings
    if not _MARKED.isdisjoint(words(marked)):
        del table.questions[question.key]
        text = f"{question.text.rpartition(' Which')[0]} Does {quoted(plain)} hold the opening pressure?"
        choices = (("Opening pressure", "Yes, it is Opening pressure"), (IGNORE, "No, leave it out"))
        table.ask(Question(f"column:{plain}", text, choices))
