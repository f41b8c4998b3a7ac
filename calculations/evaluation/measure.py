"""One run alone: whether it counts, and its value by the method."""

import math

from calculations.errors import Refusal
from calculations.evaluation import conditions
from calculations.evaluation.areas import flow_area_in2
from calculations.evaluation.capacity import (
    READINGS_AGREEMENT_PCT,
    driving_psi,
    flowing_psia,
    measured_flow,
    rating_psia,
    referenced,
)
from calculations.evaluation.checks import reseat_problem, run_problems
from calculations.evaluation.columns import problem
from calculations.evaluation.inputs import Run
from calculations.evaluation.results import Standing
from calculations.evaluation.rig import RIG_FIELDS, rig_resistance
from calculations.evaluation.rules import Rules
from calculations.evaluation.samples import judge_sample
from calculations.evaluation.signing import unrecorded
from calculations.evaluation.theory import high_pressure_steps, theoretical_steps
from calculations.evaluation.trial import Trial
from calculations.flow import USUAL_UNIT
from calculations.rounding import readable
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import Fluid, Method, Severity


def measure(run: Run, rules: Rules) -> Trial:
    """Refused with all that is wrong with the run's figures."""
    if problems := run_problems(run, rules):
        raise Refusal(*problems)
    trial = Trial(run, run.fluid or rules.basis.fluid)
    trial.unit = value_unit(rules, trial.fluid)
    rating = run.set_pressure_psig + ATMOSPHERE_PSIA if rules.disk else rating_psia(trial, rules)
    trial.rating_psia, trial.pressure_psia = rating, flowing_psia(trial, rating)
    wrong_fluid = _check_conditions(trial, rules)
    if trial.standing == Standing.COUNTS and (swapped := reseat_problem(run)):
        raise Refusal(swapped)
    try:
        trial.value = _disk_value(trial, rules) if rules.disk else _valve_value(trial, rules)
    except Refusal:
        if not wrong_fluid:  # Else the formulas may not hold, and the run is out in any case.
            raise
    if rules.production and not trial.broke_condition and trial.value is not None:
        judge_sample(trial, trial.value, rules)
    if rules.takes_steam_run and trial.fluid == Fluid.STEAM and not trial.broke_condition:
        trial.standing = Standing.REFERENCE
    return trial


def value_unit(rules: Rules, fluid: Fluid) -> str:
    unit = USUAL_UNIT[fluid].value
    per_pressure = {Method.COEFFICIENT: "", Method.SLOPE: f"{unit} per psia", Method.FLOW_FACTOR: "gpm per √psi"}
    return "" if rules.disk else per_pressure.get(rules.method, unit)


def _check_conditions(trial: Trial, rules: Rules) -> bool:
    """Record every miss, and say whether the fluid was among them."""
    for miss in conditions.performance_misses(trial, rules):
        (trial.fail if rules.production else trial.discount)(*miss)
    fluid_misses = list(conditions.fluid_misses(trial, rules))
    for miss in (*fluid_misses, *conditions.setting_misses(trial, rules)):
        trial.discount(*miss)
    if not trial.broke_condition:
        for doubt in conditions.flow_pressure_doubts(trial, rules):
            trial.report(Severity.WARNING, *doubt)
        for clause, name in unrecorded(trial.run, rules):
            message = f"The {name} is not recorded, so it was not checked. The report cannot be signed without it."
            trial.report(Severity.WARNING, clause, message)
    return bool(fluid_misses)


def _disk_value(trial: Trial, rules: Rules) -> float:
    run, stated = trial.run, trial.run.flow_resistance
    if stated is None:
        return rig_resistance(trial, rules)
    if all(getattr(run, field) is not None for field in ("capacity", *RIG_FIELDS)):
        computed = rig_resistance(trial, rules)
        if not math.isclose(stated, computed, rel_tol=READINGS_AGREEMENT_PCT / 100, abs_tol=0.01):
            cause = f"{readable(stated)} contradicts the rig readings, which give {readable(computed, 4)}."
            raise Refusal(problem(run, "flow_resistance", cause))
    return trial.show("Flow resistance K_R", "as measured", ("{}", stated), stated, "", "UG-131(p)(2)")


def _valve_value(trial: Trial, rules: Rules) -> float | None:
    trial.pressure_psi = pressure = driving_psi(trial, rules)
    trial.area_in2 = flow_area_in2(trial, rules)
    trial.capacity = capacity = referenced(trial, *measured_flow(trial))
    coefficient = _discharge_coefficient(trial, rules, capacity)
    if rules.method == Method.COEFFICIENT:
        return coefficient
    if rules.method == Method.SLOPE:
        return _slope(trial, rules, capacity)
    if rules.method == Method.FLOW_FACTOR:
        figures = ("{} / √{}", capacity, pressure)
        return trial.show("Flow factor", "gpm/√ΔP", figures, capacity / math.sqrt(pressure), trial.unit, "NB-18 5.2")
    trial.show("Capacity W", "at reference conditions", ("{}", capacity), capacity, trial.unit, rules.clause)
    if rules.method in (Method.THREE_VALVE, Method.PRODUCTION):
        trial.capacity = capacity = scaled_down(trial, capacity)
    return capacity


def scaled_down(trial: Trial, capacity: float) -> float:
    """A capacity measured above the rating pressure is brought down to it. One measured below is never raised."""
    water, unit, rating = trial.fluid == Fluid.WATER, USUAL_UNIT[trial.fluid].value, trial.rating_psia
    rated, measured = rating - ATMOSPHERE_PSIA if water else rating, trial.pressure_psi or rating
    if round(measured - rated, 9) <= 0:
        return capacity
    formula, pattern = ("W·√(ΔP_rated/ΔP)", "{} × √({} / {})") if water else ("W·P_rated/P", "{} × {} / {}")
    scaled = capacity * (math.sqrt(rated / measured) if water else rated / measured)
    return trial.show("Capacity at the rating pressure", formula, (pattern, capacity, rated, measured), scaled, unit)


def _discharge_coefficient(trial: Trial, rules: Rules, actual: float) -> float | None:
    """K_D wherever the area is known. It is the coefficient method's value, and shows up a wrong unit in the others."""
    steps = theoretical_steps(trial, rules, trial.area_in2) if trial.area_in2 else []
    if not steps:
        return None
    trial.discharge_coefficient = coefficient = actual / steps[-1].value
    if rules.method == Method.COEFFICIENT:
        trial.working += steps
        figures = ("{} / {}", actual, steps[-1].value)
        trial.show("Coefficient K_D", "actual/theoretical", figures, coefficient, "", rules.clause)
        if trial.fluid == Fluid.GAS and trial.run.specific_heat_ratio is None:
            message = "No specific heat ratio is recorded, so C is taken as 315, which can overstate K_D."
            trial.report(Severity.WARNING, "Fig. 11-1", message)
    return coefficient


def _slope(trial: Trial, rules: Rules, capacity: float) -> float:
    steps, pressure = high_pressure_steps(trial, rules, Method.SLOPE), trial.pressure_psia
    trial.working += steps
    factor = steps[0].value if steps else 1.0
    formula, pattern = ("W/(P·N)", "{} / ({} × {})") if steps else ("W/P", "{} / {}")
    slope = capacity / (pressure * factor)
    return trial.show("Slope", formula, (pattern, capacity, pressure, factor), slope, trial.unit, rules.clause)
