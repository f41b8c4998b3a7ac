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
from calculations.evaluation.theory import theoretical_steps
from calculations.evaluation.trial import Trial
from calculations.rounding import readable
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import Fluid
from calculations.wording import say


def measure(run: Run, rules: Rules) -> Trial:
    """Refused with all that is wrong with the run's figures."""
    if problems := run_problems(run, rules):
        raise Refusal(*problems)
    trial = Trial(run, run.fluid or rules.basis.fluid)
    trial.unit = rules.value_unit(trial.fluid)
    trial.rating_psia = run.set_pressure_psig + ATMOSPHERE_PSIA if rules.disk else rating_psia(trial, rules)
    trial.pressure_psia = flowing_psia(trial)
    wrong_fluid = _check_conditions(trial, rules)
    if trial.standing == Standing.COUNTS and (swapped := reseat_problem(run)):
        raise Refusal(swapped)
    try:
        (_reduce_disk if rules.disk else _reduce_valve)(trial, rules)
        trial.value = rules.procedure.value(trial, rules)
    except Refusal:
        if not wrong_fluid:  # Else the formulas may not hold, and the run is out in any case.
            raise
    if rules.production and not trial.broke_condition and trial.value is not None:
        judge_sample(trial, trial.value, rules)
    if rules.takes_steam_run and trial.fluid == Fluid.STEAM and not trial.broke_condition:
        trial.standing = Standing.REFERENCE
    return trial


def _check_conditions(trial: Trial, rules: Rules) -> bool:
    """Record every miss, and say whether the fluid was among them."""
    for miss in conditions.performance_misses(trial, rules):
        (trial.fail if rules.production else trial.exclude)(*miss)
    fluid_misses = list(conditions.fluid_misses(trial, rules))
    for miss in (*fluid_misses, *conditions.setting_misses(trial, rules)):
        trial.exclude(*miss)
    if not trial.broke_condition:
        for doubt in conditions.flow_pressure_doubts(trial, rules):
            trial.warn(*doubt)
        for clause, name in unrecorded(trial.run, rules):
            trial.warn(clause, say("not-recorded", name=name))
    return bool(fluid_misses)


def _reduce_disk(trial: Trial, rules: Rules) -> None:
    """From the readings to K_R."""
    run = trial.run
    stated = run.flow_resistance
    if stated is None:
        trial.resistance = rig_resistance(trial, rules)
        return
    if all(getattr(run, field) is not None for field in ("capacity", *RIG_FIELDS)):
        computed = rig_resistance(trial, rules)
        if not math.isclose(stated, computed, rel_tol=READINGS_AGREEMENT_PCT / 100, abs_tol=0.01):
            cause = f"{readable(stated)} contradicts the rig readings, which give {readable(computed, 4)}."
            raise Refusal(problem(run, "flow_resistance", cause))
    trial.resistance = trial.show("resistance-as-measured", stated, rules.clauses.disk_resistance, K_R=stated)


def _reduce_valve(trial: Trial, rules: Rules) -> None:
    """From the readings to the flow, and to K_D wherever the area is known: in every method that shows a wrong unit."""
    trial.pressure_psi = driving_psi(trial, rules)
    trial.area_in2 = flow_area_in2(trial, rules)
    trial.flow = referenced(trial, rules, *measured_flow(trial, rules))
    trial.theory = theoretical_steps(trial, rules, trial.area_in2) if trial.area_in2 else []
    if trial.theory:
        trial.discharge_coefficient = trial.flow / trial.theory[-1].value
