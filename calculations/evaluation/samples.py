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
from calculations.methods import procedure_for
from calculations.rating import Duty, figure_for, rate
from calculations.rounding import round_capacity
from calculations.vocabulary import Configuration, Fluid
from calculations.wording import Amount, say


def judge_sample(trial: Trial, value: float, rules: Rules) -> None:
    if rules.disk:
        _judge_disk(trial, value, rules)
        return
    with blaming(trial.run, "size"):
        stamped = stamped_capacity(trial, rules.basis.certified, rules)
    trial.expected = trial.low = stamped
    if not at_most(stamped, value):
        short = say("under-stamped-capacity", flowed=Amount(value, trial.unit), stamped=Amount(stamped, trial.unit))
        trial.fail(rules.clause, short)


def stamped_capacity(trial: Trial, figures: Sequence[CertifiedFigure], rules: Rules) -> float:
    """What the figures put on this valve's nameplate, in the fluid that it was tested on."""
    run = trial.run
    marked = run.set_pressure_psig
    factors = [each for each in figures if procedure_for(each.method).is_factor]
    figure = figure_for([each for each in figures if each not in factors], run.size, marked)
    if procedure_for(figure.method).by_controller:
        return _on_the_line(trial, figure, rules)
    with_disk = factors and run.configuration != Configuration.VALVE_ALONE
    rating = rate(
        figure,
        _duty(trial, figure, rules),
        marked if figure.set_pressure_psig else actual_set_psig(run, rules),
        area_in2=design_area_in2(run, rules) or (trial.area_in2 if procedure_for(figure.method).uses_area else None),
        combination=figure_for(factors, run.size, marked) if with_disk else None,
    )
    trial.working += [line for line in rating.steps if line not in trial.working]
    if figure.set_pressure_psig and actual_set_psig(run, rules) != marked:
        return _at_actual_pressure(trial, rating.stamped, rating.rating_pressure_psia, rules)
    return rating.stamped


def _at_actual_pressure(trial: Trial, listed: float, listed_psia: float, rules: Rules) -> float:
    value = round_capacity(listed * trial.rating_psia / listed_psia)
    given = {"listed": Amount(listed, trial.unit), "P": trial.rating_psia, "P_listed": listed_psia}
    return trial.show("rated-at-actual-setting", value, rules.clauses.actual_set_pressure, unit=trial.unit, **given)


def _on_the_line(trial: Trial, figure: CertifiedFigure, rules: Rules) -> float:
    """A power-actuated valve is stamped for superheated steam but tested on saturated, so its line stands in."""
    value = round_capacity(figure.value * trial.rating_psia)
    clause = rules.edition.rating_clause(rules.basis.section, figure.method)
    return trial.show("capacity-on-the-line", value, clause, unit=trial.unit, slope=figure.value, P=trial.rating_psia)


def _duty(trial: Trial, figure: CertifiedFigure, rules: Rules) -> Duty:
    run = trial.run
    basis = rules.basis
    of_known_fluid = figure.molecular_weight or figure.fluid not in (None, Fluid.GAS)
    gas = trial.fluid == Fluid.GAS and (procedure_for(figure.method).uses_area or of_known_fluid)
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
        trial.fail(rules.clause, say("over-certified-resistance", resistance=resistance, certified=certified))
    least = design_area_in2(run, rules)
    if run.area_in2 is None:
        return
    if least is None:
        trial.warn(rules.clause, say("sample-area-unchecked"))
    elif not at_most(least, run.area_in2):
        trial.fail(rules.clause, say("net-area-too-small", area=run.area_in2, least=least))
