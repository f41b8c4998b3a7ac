"""One device held against a certified figure: a production sample, or the steam run of a design tested on air."""

from collections.abc import Sequence

from calculations.devices import CertifiedFigure
from calculations.evaluation.areas import design_area_in2
from calculations.evaluation.capacity import gas_temperature_f
from calculations.evaluation.columns import blaming
from calculations.evaluation.conditions import actual_set_psig
from calculations.evaluation.edges import at_most
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Trial
from calculations.rating import Duty, figure_for, rate
from calculations.rounding import readable, round_capacity
from calculations.vocabulary import Configuration, Fluid, Method, Severity


def judge_sample(trial: Trial, value: float, rules: Rules) -> None:
    if rules.disk:
        _judge_disk(trial, value, rules)
        return
    with blaming(trial.run, "size"):
        stamped = stamped_capacity(trial, rules.basis.certified, rules)
    trial.expected = trial.low = stamped
    if not at_most(stamped, value):
        flowed = f"{readable(value, 5)} {trial.unit}"
        trial.fail(rules.clause, f"It flowed {flowed}, under its stamped capacity of {readable(stamped)} {trial.unit}.")


def stamped_capacity(trial: Trial, figures: Sequence[CertifiedFigure], rules: Rules) -> float:
    """What the figures put on this valve's nameplate, in the fluid that it was tested on."""
    run, marked = trial.run, trial.run.set_pressure_psig
    figure = figure_for([each for each in figures if each.method != Method.COMBINATION], run.size, marked)
    if figure.method == Method.POWER_ACTUATED:
        return _on_the_line(trial, figure)
    factors = [each for each in figures if each.method == Method.COMBINATION]
    with_disk = factors and run.configuration != Configuration.VALVE_ALONE
    rating = rate(
        figure,
        _duty(trial, figure, rules),
        marked if figure.set_pressure_psig else actual_set_psig(run, rules),
        area_in2=design_area_in2(run, rules) or trial.area_in2,
        combination=figure_for(factors, run.size, marked) if with_disk else None,
    )
    trial.working += [step for step in rating.steps if step not in trial.working]
    if figure.set_pressure_psig and actual_set_psig(run, rules) != marked:
        return _at_actual_pressure(trial, rating.stamped, rating.rating_pressure_psia)
    return rating.stamped


def _at_actual_pressure(trial: Trial, listed: float, listed_psia: float) -> float:
    actual = trial.rating_psia
    figures, value = ("{} × {} / {}", listed, actual, listed_psia), round_capacity(listed * actual / listed_psia)
    return trial.show("Rated at the actual set pressure", "listed·P/P_listed", figures, value, trial.unit, "HG-402.5")


def _on_the_line(trial: Trial, figure: CertifiedFigure) -> float:
    """A power-actuated valve is stamped for superheated steam but tested on saturated, so its line stands in."""
    pressure = trial.rating_psia
    figures, value = ("{} × {}", figure.value, pressure), round_capacity(figure.value * pressure)
    return trial.show("Certified capacity", "certified dW/dP·P, rounded down", figures, value, trial.unit, "PG-69.3")


def _duty(trial: Trial, figure: CertifiedFigure, rules: Rules) -> Duty:
    run, basis = trial.run, rules.basis
    converts = figure.method == Method.COEFFICIENT or figure.molecular_weight or figure.fluid not in (None, Fluid.GAS)
    gas = trial.fluid == Fluid.GAS and converts
    return Duty(
        section=basis.section,
        fluid=trial.fluid,
        service=basis.service,
        temperature_f=gas_temperature_f(trial) if gas else None,
        molecular_weight=run.molecular_weight if gas else None,
        specific_heat_ratio=run.specific_heat_ratio if gas else None,
        compressibility=run.compressibility if gas else None,
        edition=basis.edition,
    )


def _judge_disk(trial: Trial, resistance: float, rules: Rules) -> None:
    run = trial.run
    with blaming(run, "size"):
        certified = figure_for(rules.basis.certified, run.size, run.set_pressure_psig).value
    trial.expected = trial.high = certified
    if not at_most(resistance, certified):
        trial.fail(rules.clause, f"Its K_R of {readable(resistance, 4)} is over the certified {readable(certified)}.")
    least = design_area_in2(run, rules)
    if run.area_in2 is None:
        return
    if least is None:
        trial.report(Severity.WARNING, rules.clause, "The net flow area was not checked: its minimum is not known.")
    elif not at_most(least, run.area_in2):
        areas = f"{readable(run.area_in2)} in² is under the design's minimum of {readable(least)} in²"
        trial.fail(rules.clause, f"Its net flow area of {areas}.")
