"""One run alone: whether it counts, and its value by the method."""

import math
from dataclasses import replace
from statistics import fmean

from calculations.errors import Refusal
from calculations.evaluation import conditions
from calculations.evaluation.areas import design_area_in2, flow_area_in2
from calculations.evaluation.assumptions import unobserved
from calculations.evaluation.capacity import (
    READINGS_AGREEMENT_PCT,
    TYPED_ROUNDING_PCT,
    driving_psi,
    flowing_psia,
    measured_flow,
    rating_psia,
    referenced,
)
from calculations.evaluation.checks import reseat_problem, run_problems, void_run_problems
from calculations.evaluation.columns import problem
from calculations.evaluation.edges import agree, at_most
from calculations.evaluation.gas import GAS_FIELDS, with_named_gas
from calculations.evaluation.inputs import Run
from calculations.evaluation.results import Standing
from calculations.evaluation.rig import has_rig_readings, rig_resistance
from calculations.evaluation.rules import Rules
from calculations.evaluation.samples import judge_sample
from calculations.evaluation.theory import theoretical_steps
from calculations.evaluation.trial import Gap, Trial
from calculations.geometry import most_area_in2
from calculations.rounding import readable
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import Fluid, Severity
from calculations.wording import Amount, say

STATED_COEFFICIENT_PCT = 0.5
"""What rounding, and another table of steam or air, may do to a laboratory's own K_D."""


def measure(run: Run, rules: Rules) -> Trial:
    """Refused with all that is wrong with the run's figures."""
    return _measure_void(run, rules) if run.void else _measure(run, rules)


def _measure(run: Run, rules: Rules) -> Trial:
    trial = _checked(run, rules)
    too_high, wrong_fluid = _check_conditions(trial, rules)
    if trial.standing == Standing.COUNTS and not (too_high or run.void) and (swapped := reseat_problem(trial.run)):
        raise Refusal(swapped)
    try:
        (_reduce_disk if rules.disk else _reduce_valve)(trial, rules)
        trial.value = rules.procedure.value(trial, rules)
    except Refusal:
        if not wrong_fluid:  # Else the formulas may not hold, and the run is out in any case.
            raise
    if rules.production and not trial.broke_condition and trial.value is not None:
        judge_sample(trial, trial.value, rules)
    for miss in too_high:
        trial.exclude(*miss)
    if not (trial.broke_condition or run.void):
        _warn(trial, rules)
    if rules.takes_steam_run and trial.fluid == Fluid.STEAM and not trial.broke_condition:
        trial.standing = Standing.REFERENCE
    return trial


def _measure_void(run: Run, rules: Rules) -> Trial:
    """Worked out as far as its readings go, so that everyone sees what was set aside. A failure stands."""
    if problems := void_run_problems(run, rules):
        raise Refusal(*problems)
    try:
        trial = _measure(run, rules)
    except Refusal:
        trial = Trial(run, run.fluid or rules.basis.fluid, as_recorded=run)
        trial.unit = rules.value_unit(trial.fluid)
        _take_mean_of_pops(trial)
        for miss in conditions.performance_misses(trial, rules) if rules.production else ():
            trial.fail(*miss)
    clause, mark = rules.edition.procedure_clauses.excluded_run, run.void or ""
    if trial.standing == Standing.FAILED:
        trial.report(Severity.ERROR, rules.clause, say("void-sample-still-fails", mark=mark))
    elif trial.value is None:
        trial.exclude(clause, say("void-without-value", mark=mark))
    else:
        trial.exclude(clause, say("void", mark=mark, value=Amount(trial.value, trial.unit)))
    if rules.production and trial.broke_condition and (trial.expected is None or any(unobserved(trial.run, rules))):
        trial.warn(rules.clause, say("void-sample-unknown"))
    return trial


def _take_mean_of_pops(trial: Trial) -> None:
    if pops := trial.run.pops_psig:
        mean = trial.show("mean-of-pops", fmean(pops), total=sum(pops), count=len(pops))
        trial.run = replace(trial.run, opening_pressure_psig=mean)


def _checked(run: Run, rules: Rules) -> Trial:
    """With its pressures, and the figures of its named gas, which depend on them."""
    named = run.gas or rules.basis.gas
    if problems := run_problems(run, rules, excused=GAS_FIELDS if named else ()):
        raise Refusal(*problems)
    trial = Trial(run, run.fluid or rules.basis.fluid, as_recorded=run)
    trial.unit = rules.value_unit(trial.fluid)
    _take_mean_of_pops(trial)
    trial.rating_psia = run.set_pressure_psig + ATMOSPHERE_PSIA if rules.disk else rating_psia(trial, rules)
    trial.pressure_psia = flowing_psia(trial)
    if named:
        trial.run = with_named_gas(trial.run, rules.basis, trial.pressure_psia)
        if problems := run_problems(trial.run, rules):
            raise Refusal(*problems)
    return trial


def _check_conditions(trial: Trial, rules: Rules) -> tuple[list[conditions.Miss], bool]:
    """Record the misses. Returns those that must wait, and whether the fluid was wrong.

    A sample that falls short even at too high a flow pressure has failed, so that miss waits until it is judged.
    """
    for miss in conditions.performance_misses(trial, rules):
        (trial.fail if rules.production else trial.exclude)(*miss)
    fluid_misses = list(conditions.fluid_misses(trial, rules))
    waiting = []
    for clause, cause in (*fluid_misses, *conditions.setting_misses(trial, rules)):
        if rules.production and cause.code == "flow-pressure-too-high":
            waiting.append((clause, cause))
        else:
            trial.exclude(clause, cause)
    return waiting, bool(fluid_misses)


def _warn(trial: Trial, rules: Rules) -> None:
    for doubt in conditions.flow_pressure_doubts(trial, rules):
        trial.warn(*doubt)
    for lacking in unobserved(trial.run, rules):
        trial.warn(lacking.clause, say("not-recorded", name=lacking.name))
    stated, computed = trial.run.stated_coefficient, trial.discharge_coefficient
    if stated is not None and computed and not agree(stated, computed, STATED_COEFFICIENT_PCT):
        trial.warn(rules.clause, say("stated-coefficient-differs", stated=stated, computed=computed))


def _reduce_disk(trial: Trial, rules: Rules) -> None:
    """From the readings to K_R. A typed one must agree with them, and the higher is used."""
    run = trial.run
    stated = run.flow_resistance
    if stated is None:
        trial.resistance = rig_resistance(trial, rules)
        return
    if has_rig_readings(run):
        computed = rig_resistance(trial, rules)
        if not math.isclose(stated, computed, rel_tol=READINGS_AGREEMENT_PCT / 100, abs_tol=0.01):
            cause = f"{readable(stated)} contradicts the rig readings, which give {readable(computed, 4)}."
            raise Refusal(problem(run, "flow_resistance", cause))
        if computed - stated > abs(stated) * TYPED_ROUNDING_PCT / 100:
            trial.resistance = computed
            return
    trial.resistance = trial.show("resistance-as-measured", stated, rules.clauses.disk_resistance, K_R=stated)


def _reduce_valve(trial: Trial, rules: Rules) -> None:
    """From the readings to the flow, and to K_D wherever the area is known: in every method that shows a wrong unit."""
    trial.pressure_psi = driving_psi(trial, rules)
    trial.area_in2 = flow_area_in2(trial, rules)
    trial.flow = referenced(trial, rules, *measured_flow(trial, rules))
    trial.theory = theoretical_steps(trial, rules, trial.area_in2) if trial.area_in2 else []
    if trial.theory:
        trial.discharge_coefficient = trial.flow / trial.theory[-1].value
    if not design_area_in2(trial.run, rules):
        _question_flow(trial, rules)


def _question_flow(trial: Trial, rules: Rules) -> None:
    """Where the design gives no flow area, the flow must still pass the openings that it does give."""
    design = rules.basis.design
    size = rules.sizes.get(trial.run.size)
    most = most_area_in2(size, design.area_basis) if design and size else None
    theory = theoretical_steps(trial, rules, most) if most else []
    if most and theory and not at_most(trial.flow, theory[-1].value):
        trial.gaps.append(Gap(rules.clause, say("flow-over-openings", area=most), blocking=True))
