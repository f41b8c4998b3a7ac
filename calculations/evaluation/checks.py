"""Figures of one run that are missing, impossible or at odds with each other."""

import math
from collections.abc import Collection, Iterator
from statistics import fmean

from calculations.evaluation.areas import design_area_in2, seat_sets_area
from calculations.evaluation.columns import COLUMNS, problem
from calculations.evaluation.conditions import can_count_on
from calculations.evaluation.edges import agree, at_most, within
from calculations.evaluation.inputs import Run
from calculations.evaluation.possible import POSITIVE, POSSIBLE, SMALLEST
from calculations.evaluation.rig import RIG_FIELDS, has_rig_readings
from calculations.evaluation.rules import Rules
from calculations.geometry import opened_area_in2
from calculations.methods import procedure_for
from calculations.rounding import readable
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import CapacityUnit, DeviceKind, Fluid
from calculations.wording import say

Fault = tuple[str, str]
"""A field of the run, and what is wrong with it."""

POPS_ROUNDING_PCT = 0.1
"""How far an opening pressure may lie from the mean of the pops beside it."""

_TEXT_FIELDS = ("serial", "size", "test_date", "replaces", "fluid", "lot", "configuration")
_FIGURES = tuple(field for field in COLUMNS if field not in _TEXT_FIELDS)
_UNITS = {
    Fluid.STEAM: (CapacityUnit.LB_HR,),
    Fluid.AIR: (CapacityUnit.SCFM, CapacityUnit.LB_HR),
    Fluid.GAS: (CapacityUnit.LB_HR, CapacityUnit.SCFM),
    Fluid.WATER: (CapacityUnit.GPM, CapacityUnit.LB_HR),
}


def run_problems(run: Run, rules: Rules, excused: Collection[str] = ()) -> list[str]:
    """``excused`` are fields that may still be empty."""
    impossible = list(_impossible(run))
    faults = [*_identity(run, rules), *impossible, *(_missing_of_disk if rules.disk else _missing_of_valve)(run, rules)]
    if not impossible:
        faults += _contradictions(run, rules)
    still_to_come = {field for field in excused if getattr(run, field) is None}
    return [problem(run, field, cause) for field, cause in faults if field not in still_to_come]


def void_run_problems(run: Run, rules: Rules) -> list[str]:
    """A void run must say which device it was of, and its figures must be numbers. Nothing else is asked of it."""
    faults = [fault for fault in _identity(run, rules) if fault[0] != "configuration"]
    not_numbers = {field for field, value in _figures(run) if not math.isfinite(value)}
    faults += [fault for fault in _impossible(run) if fault[0] in {"set_pressure_psig", *not_numbers}]
    return [problem(run, field, cause) for field, cause in faults]


def needs_area(run: Run, rules: Rules) -> bool:
    figures = rules.basis.certified if rules.production else ()
    methods = [rules.method, *(each.method for each in figures if each.size in (None, run.size))]
    return any(procedure_for(method).uses_area for method in methods)


def _identity(run: Run, rules: Rules) -> Iterator[Fault]:
    yield from ((field, "it is empty.") for field in ("serial", "size") if not getattr(run, field).strip())
    if rules.basis.design and run.size.strip() and run.size not in rules.sizes:
        cause = say("size-not-the-designs", size=run.size, sizes=", ".join(rules.sizes) or "none")
        yield "size", say("against-design", cause=cause).worded()
    if rules.procedure.is_factor and run.configuration is None:
        yield "configuration", "say whether the run is of the “valve alone” or “with disk”."


def _figures(run: Run) -> Iterator[tuple[str, float]]:
    for field in _FIGURES:
        if (value := getattr(run, field)) is not None and field != "pops_psig":
            yield field, value
    yield from (("pops_psig", pop) for pop in run.pops_psig)


def _impossible(run: Run) -> Iterator[Fault]:
    for field, value in _figures(run):
        low, high, unit = POSSIBLE.get(field, POSITIVE)
        if not math.isfinite(value):
            yield field, f"{value} is not a finite number."
        elif value <= 0 and low == SMALLEST:
            yield field, f"it must be more than zero, not {readable(value)}."
        elif not within(value, low, high):
            bound = f"at least {readable(low)}" if value < low else f"at most {readable(high)}"
            yield field, f"{readable(value)}{unit} is not possible here: it must be {bound}{unit}. Check its unit."


def _empty(run: Run, reason: str, *fields: str) -> Iterator[Fault]:
    return ((field, f"it is empty, and {reason}.") for field in fields if getattr(run, field) is None)


def _missing_of_disk(run: Run, rules: Rules) -> Iterator[Fault]:
    """Part of a form's readings is an error beside a typed result too: the rest could contradict it."""
    form = rules.clauses.rig_form
    if not has_rig_readings(run):
        yield from _empty(run, f"so are the rig readings of {form} that could stand for it", "flow_resistance")
        return
    yield from _empty(run, f"{form} needs it", "capacity", *RIG_FIELDS)
    yield from _wrong_unit(run, run.fluid or rules.basis.fluid)
    if (run.fluid or rules.basis.fluid) == Fluid.GAS:
        yield from _empty(run, f"{form} needs it for a gas", "molecular_weight", "specific_heat_ratio")


def _missing_of_valve(run: Run, rules: Rules) -> Iterator[Fault]:
    fluid = run.fluid or rules.basis.fluid
    form = rules.clauses.weighing_form
    weighed = run.capacity is None and (run.collected_mass_lb is not None or run.test_length_min is not None)
    weighed |= run.collected_mass_lb is not None and fluid in (Fluid.STEAM, Fluid.WATER)
    if not weighed:
        yield from _empty(run, "every run of a valve needs its measured capacity", "capacity")
    elif fluid in (Fluid.STEAM, Fluid.WATER):
        yield from _empty(run, f"{form} needs it", "collected_mass_lb", "test_length_min")
    else:
        yield "capacity", f"it is empty, and weighing by {form} is for steam and water, not for {fluid}."
    yield from _wrong_unit(run, fluid)
    if can_count_on(fluid, rules):
        yield from _missing_of_fluid(run, fluid, weighed or run.capacity_unit == CapacityUnit.LB_HR, rules)
    if needs_area(run, rules) and run.area_in2 is None:
        yield from _missing_area(run, rules)


def _wrong_unit(run: Run, fluid: Fluid) -> Iterator[Fault]:
    if run.capacity is not None and run.capacity_unit not in _UNITS[fluid]:
        given = f"not {run.capacity_unit}" if run.capacity_unit else "and this one has no unit"
        yield "capacity", f"the unit of a flow of {fluid} is {' or '.join(_UNITS[fluid])}, {given}."


def _missing_of_fluid(run: Run, fluid: Fluid, by_mass: bool, rules: Rules) -> Iterator[Fault]:
    named_gas = any(
        figure.molecular_weight or figure.fluid not in (None, Fluid.GAS) for figure in rules.basis.certified
    )
    by_formula = fluid == Fluid.GAS and (needs_area(run, rules) or (rules.production and named_gas))
    if by_mass and (by_formula or fluid in (Fluid.AIR, Fluid.WATER)):
        yield from _empty(run, f"a mass flow of {fluid} needs it", "temperature_f")
    if by_formula or (fluid == Fluid.GAS and run.capacity_unit == CapacityUnit.SCFM):
        yield from _empty(run, "a flow of gas needs it", "molecular_weight")


def _missing_area(run: Run, rules: Rules) -> Iterator[Fault]:
    if (rules.basis.design and run.size not in rules.sizes) or design_area_in2(run, rules):
        return
    if seat_sets_area(run, rules) or (not rules.basis.design and (run.seat_diameter_in or run.lift_in)):
        yield from _empty(run, "the area of a seat needs it", "seat_diameter_in", "lift_in", "seat_angle_deg")
    elif rules.basis.design and opened_area_in2(rules.sizes[run.size], rules.basis.design.area_basis):
        yield (
            "area_in2",
            f"it is empty, and the Code has no formula for the seat of size {run.size}. Give its flow area.",
        )
    else:
        yield "area_in2", "it is empty. A coefficient needs the area, or the seat's diameter, lift and angle."


def _contradictions(run: Run, rules: Rules) -> Iterator[Fault]:
    barometer = run.barometer_psia or ATMOSPHERE_PSIA
    gauge, absolute = run.flow_pressure_psig, run.flow_pressure_psia
    if absolute is not None and absolute <= barometer:
        yield "flow_pressure_psia", f"{readable(absolute)} psia is not above the atmosphere. Check its unit."
    elif gauge is not None and absolute is not None and not agree(gauge + barometer, absolute, 1):
        yield "flow_pressure_psia", f"{readable(absolute)} psia and {readable(gauge)} psig are not the same pressure."
    opening = run.opening_pressure_psig
    if run.pops_psig and opening is not None and not agree(opening, mean := fmean(run.pops_psig), POPS_ROUNDING_PCT):
        cause = f"{readable(opening)} psig is not the mean of the pops, which is {readable(mean)} psig."
        yield "opening_pressure_psig", cause
    pins = rules.edition.breaking_pin_psig
    if rules.kind == DeviceKind.BREAKING_PIN and not within(run.set_pressure_psig, pins.low, pins.high):
        yield "set_pressure_psig", f"a breaking pin is rated from {pins.low} to {pins.high} psig ({pins.clause})."


def reseat_problem(run: Run) -> str | None:
    """Asked only of a run that broke no condition: any other is out already, with its finding."""
    opening, reseat = run.opening_pressure_psig, run.reseat_pressure_psig
    if opening is None or reseat is None or at_most(reseat, opening):
        return None
    cause = f"{readable(reseat)} psig is above the opening pressure, {readable(opening)} psig."
    return problem(run, "reseat_pressure_psig", cause)
