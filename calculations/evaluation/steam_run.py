"""The one run on steam that a design for steam service needs when it is tested on air or gas, UG-131(b)(1)."""

from collections.abc import Sequence

from calculations.devices import CertifiedFigure
from calculations.evaluation.certify import figure_earned
from calculations.evaluation.columns import blaming
from calculations.evaluation.edges import at_most
from calculations.evaluation.groups import Group
from calculations.evaluation.results import NextTest, Standing
from calculations.evaluation.rules import Rules
from calculations.evaluation.samples import stamped_capacity
from calculations.evaluation.trial import Trial
from calculations.rounding import readable
from calculations.vocabulary import Fluid, Severity, Verdict
from calculations.wording import say


def needs_steam_run(rules: Rules) -> bool:
    design = rules.basis.design
    return rules.takes_steam_run and design is not None and Fluid.STEAM in design.fluids


def check_steam_run(groups: Sequence[Group], rules: Rules) -> None:
    """With no design to say so, a run on steam itself shows that steam service is claimed."""
    on_steam = [(group, trial) for group in groups for trial in group.trials if trial.fluid == Fluid.STEAM]
    if not (needs_steam_run(rules) or (rules.takes_steam_run and on_steam)):
        return
    valid = [(group, trial) for group, trial in on_steam if not trial.broke_condition]
    # A figure that later runs have lowered must not lift the refusal of a run that fell short before them.
    earned = [
        (trial, figure_earned(group.history, group.gas, rules, by_day=trial.day))
        for group, trial in valid
        if group.figure and group.history
    ]
    short = [trial for trial, figure in earned if not _flows_its_rating(trial, figure, rules)]
    if not valid:
        _ask(min(groups, key=lambda group: group.label), rules)
    for group in groups:
        group.worsen(Verdict.REFUSED if short else Verdict.ACCEPTABLE if earned else Verdict.MORE_TESTS_REQUIRED)


def _ask(group: Group, rules: Rules) -> None:
    group.report(Severity.ERROR, rules.edition.fluid_clauses.steam_test, say("steam-run-missing"))
    run = min((trial.run for trial in group.trials), key=lambda run: (run.size, run.set_pressure_psig), default=None)
    example = f", such as size {run.size} at {readable(run.set_pressure_psig)} psig" if run else ""
    message = f"Test 1 further valve on steam{example}, with “steam” under Fluid."
    size, pressure = (run.size, run.set_pressure_psig) if run else (None, None)
    group.next_tests.append(NextTest(count=1, message=message, size=size, set_pressure_psig=pressure))


def _flows_its_rating(trial: Trial, figure: CertifiedFigure, rules: Rules) -> bool:
    flowed = (trial.value or 0.0) if rules.at_one_setting else trial.at_rating_pressure()
    with blaming(trial.run, "fluid"):
        stamped = stamped_capacity(trial, [figure], rules)
    trial.expected = trial.low = (trial.value or 0.0) * stamped / flowed
    clause = rules.edition.fluid_clauses.steam_test
    if at_most(stamped, flowed):
        trial.note(clause, say("steam-run-passed", flowed=flowed, rating=stamped))
        return True
    trial.standing = Standing.FAILED
    trial.report(Severity.ERROR, clause, say("steam-run-short", flowed=flowed, rating=stamped))
    return False
