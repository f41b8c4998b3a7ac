"""A valve with a rupture disk at its inlet, UG-132: the valve alone once, then with three disks."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from statistics import fmean

from calculations import flow
from calculations.devices import CertifiedFigure
from calculations.evaluation.conditions import same_setting
from calculations.evaluation.edges import agree, at_most
from calculations.evaluation.groups import Group, certify_with, require_dates, why_uncalled
from calculations.evaluation.replay import in_order
from calculations.evaluation.results import NextTest, Standing
from calculations.evaluation.rules import Rules
from calculations.evaluation.selection import combination_size
from calculations.evaluation.theory import ideal_flow
from calculations.evaluation.trial import Trial
from calculations.rounding import readable
from calculations.vocabulary import Configuration, Fluid, Severity, Verdict
from calculations.wording import Amount, say, step

SAME_FLOW_PRESSURE_PCT = 1


def judge_combination(group: Group, rules: Rules) -> None:
    counting = in_order([trial for trial in group.trials if not trial.broke_condition])
    alone = [trial for trial in counting if trial.run.configuration == Configuration.VALVE_ALONE]
    disks = [trial for trial in counting if trial.run.configuration == Configuration.WITH_DISK]
    if counting:
        _scale(group.trials, (alone or disks)[0], rules)
    means = _settle_disks(group, disks, rules)
    if not alone:
        _ask(group, 1, "Test the valve alone")
    if group.pool:
        group.mean = fmean(_capacities(group.pool))
        count = len(group.pool)
        total = Amount(group.mean * count, rules.result_unit)
        group.working.append(
            step("mean-with-disk", group.mean, rules.clause, unit=total.unit, total=total, count=count)
        )
        for trial in group.pool:
            trial.expected = group.mean
    for trial in alone:
        trial.standing = Standing.REFERENCE
    if means and alone:
        _certify(group, alone, min(means), rules)
        if len(group.pool) > rules.needs.runs:
            require_dates(disks, rules)


def factor_with(group: Group, added: Sequence[Trial], rules: Rules) -> float | None:
    """The factor if these further runs counted."""
    runs = [*group.pool, *added, *(trial for trial in group.trials if trial.standing == Standing.REFERENCE)]
    alone = [trial for trial in runs if trial.run.configuration == Configuration.VALVE_ALONE]
    disks = _without(runs, alone)
    return _factor(fmean(_capacities(disks)), max(_capacities(alone)), rules) if alone and disks else None


def _factor(with_disk: float, alone: float, rules: Rules) -> float:
    return rules.procedure.rounded(min(with_disk / alone, rules.edition.rating.most_combination_factor.value))


def _scale(trials: Sequence[Trial], reference: Trial, rules: Rules) -> None:
    """Bring every capacity to the pressure and temperature of one run, so that only the disk makes the difference."""
    wanted = _ideal_flow(reference, rules)
    for trial in trials:
        own = _ideal_flow(trial, rules) if trial.fluid == reference.fluid else wanted
        if trial.value is not None and not math.isclose(own, wanted, rel_tol=1e-12):
            scaled = trial.value * wanted / own
            given = {"W": trial.amount, "alone": wanted, "own": own}
            trial.value = trial.show("at-conditions-alone", scaled, rules.clause, unit=trial.unit, **given)


def _ideal_flow(trial: Trial, rules: Rules) -> float:
    """Of 1 in². What is not recorded of a gas stops the signatures, and is meanwhile the same for all runs."""
    run = trial.run
    if trial.fluid == Fluid.GAS:
        temperature = flow.STANDARD_AIR_F if run.temperature_f is None else run.temperature_f
        run = replace(
            run, molecular_weight=run.molecular_weight or flow.AIR_MOLECULAR_WEIGHT, temperature_f=temperature
        )
    return ideal_flow(Trial(run, trial.fluid, pressure_psia=trial.pressure_psia), rules, 1.0)


def widen_first_factor(groups: Sequence[Group], rules: Rules) -> None:
    """The factor of the smallest size, at its lowest pressure, holds for all sizes. Any other holds for its own."""
    tested = [group for group in groups if group.trials]
    proper = combination_size(rules)
    of_size = [group for group in tested if proper is None or group.trials[0].run.size == proper.name]
    if proper and tested and not of_size:
        first = min(tested, key=lambda group: group.label)
        first.report(Severity.WARNING, rules.clauses.combination_size, say("other-combination-size", size=proper.name))
    if of_size:
        smallest = min(of_size, key=_flow_per_psia).trials[0].run.size
        same = (group for group in of_size if group.trials[0].run.size == smallest)
        first = min(same, key=lambda group: group.trials[0].run.set_pressure_psig)
        if proper and not same_setting(first.trials[0].run.set_pressure_psig, proper.min_pressure_psig):
            remark = say("other-combination-pressure", pressure=proper.min_pressure_psig, size=proper.name)
            first.report(Severity.WARNING, rules.clauses.combination_pressure, remark)
        elif first.figure:
            first.figure = replace(first.figure, size=None, set_pressure_psig=None)
        for group in tested:
            if group is not first and group.figure:
                group.report(Severity.NOTE, rules.clauses.further_combination, group.about(say("further-factor")))


def _flow_per_psia(group: Group) -> tuple[float, str]:
    return max((trial.value or 0) / trial.pressure_psia for trial in group.trials), group.label


def _capacities(trials: Sequence[Trial]) -> list[float]:
    return [trial.value or 0.0 for trial in trials]


def _ask(group: Group, count: int, task: str, tail: str = "") -> None:
    run = group.trials[0].run if group.trials else None
    at = f", in size {run.size} at {readable(run.set_pressure_psig)} psig" if run else ""
    size, pressure = (run.size, run.set_pressure_psig) if run else (None, None)
    group.next_tests.append(NextTest(count=count, message=f"{task}{at}{tail}.", size=size, set_pressure_psig=pressure))


def _settle_disks(group: Group, disks: list[Trial], rules: Rules) -> list[float]:
    """Replay the runs with a disk into the group's pool.

    If they end close enough together, returns their mean on each day on which they were so.
    """
    needed = rules.needs.runs
    ordinary = [trial for trial in disks if trial.target is None]
    means = []
    group.pool = [trial for trial in ordinary if len(ordinary) < needed or trial.day <= ordinary[needed - 1].day]
    waiting = _without(disks, group.pool)
    if (count := needed - len(group.pool)) > 0:
        _ask(group, count, f"Test the valve with {count} more disk{'s' * (count > 1)}")
    while not group.next_tests:
        if not _close_together(group.pool, rules):
            waiting = _without(waiting, _retest(group, waiting, rules))
            continue
        means.append(fmean(_capacities(group.pool)))
        if not waiting:
            return means
        waiting = _without(waiting, _join(group, waiting, means, rules))
    for trial in waiting:
        trial.standing = Standing.WAITING
    return []


def _without(trials: Sequence[Trial], leaving: Sequence[Trial]) -> list[Trial]:
    gone = set(leaving)
    return [trial for trial in trials if trial not in gone]


def _spread_pct(trials: Sequence[Trial]) -> float:
    capacities = _capacities(trials)
    return 100 * (max(capacities) - min(capacities)) / fmean(capacities)


def _close_together(trials: Sequence[Trial], rules: Rules) -> bool:
    return at_most(_spread_pct(trials), rules.edition.combination_spread_pct.value)


def _join(group: Group, waiting: list[Trial], means: list[float], rules: Rules) -> list[Trial]:
    """Let in uncalled runs day by day, stopping at the first that spreads the capacities too far."""
    joined, capacities = [], _capacities(group.pool)
    low, high, total = min(capacities), max(capacities), sum(capacities)
    ordered = sorted(waiting, key=lambda trial: (trial.day, trial.target is not None))
    for _, batch in groupby(ordered, key=lambda trial: (trial.day, trial.target is not None)):
        for trial in batch:
            trial.warn(rules.clause, say("uncalled-joins", cause=why_uncalled(trial)))
            joined.append(trial)
            low, high, total = min(low, trial.value or 0), max(high, trial.value or 0), total + (trial.value or 0)
        mean = total / (len(group.pool) + len(joined))
        if not at_most(100 * (high - low) / mean, rules.edition.combination_spread_pct.value):
            break
        means.append(mean)
    group.pool += joined
    return joined


def _retest(group: Group, waiting: list[Trial], rules: Rules) -> list[Trial]:
    """Supersede the pool by the three new runs that name it, or else ask for them."""
    unnamed, needed = Counter(trial.run.serial for trial in group.pool), rules.needs.runs
    new: list[Trial] = []
    for trial in waiting:
        if needed <= 0 and trial.day > new[-1].day:
            break
        if trial.target and (name := trial.target.run.serial) in unnamed:
            new.append(trial)
            needed -= unnamed[name] > 0
            unnamed[name] -= 1
    cause = say("spread-too-wide", spread=_spread_pct(group.pool), most=rules.edition.combination_spread_pct.value)
    if needed > 0:
        group.report(Severity.ERROR, rules.clause, group.about(cause))
        names = ", ".join(sorted(+unnamed)[: rules.needs.runs])
        _ask(
            group,
            needed,
            f"Test the valve with {needed} new disk{'s' * (needed > 1)}",
            f", naming {names} under Replaces",
        )
        return []
    for trial in group.pool:
        trial.standing = Standing.REPLACED
        trial.note(rules.clause, say("superseded", cause=cause))
    group.pool = new
    return list(new)


def _certify(group: Group, alone: list[Trial], lowest_mean: float, rules: Rules) -> None:
    valve = max(alone, key=lambda trial: trial.value or 0)
    capacities = _capacities(group.pool)
    mean, highest, lowest = (Amount(of(capacities), rules.result_unit) for of in (fmean, max, min))
    spread = _spread_pct(group.pool)
    group.working.append(step("spread", spread, rules.clause, highest=highest, lowest=lowest, mean=mean))
    without_disk = Amount(valve.value or mean.value, rules.result_unit)
    most = rules.edition.rating.most_combination_factor.value
    final = _factor(mean.value, without_disk.value, rules)
    factor = _factor(lowest_mean, without_disk.value, rules)
    working = step("combination-factor", final, rules.clause, most=most, mean=mean, alone=without_disk)
    certify_with(group, working, factor, rules)
    group.figure = CertifiedFigure(
        method=rules.method,
        value=factor,
        fluid=rules.basis.fluid,
        size=valve.run.size,
        set_pressure_psig=valve.run.set_pressure_psig,
    )
    group.verdict = Verdict.ACCEPTABLE
    if len(alone) > 1:
        valve.warn(rules.clause, say("alone-more-than-once"))
    for trial in group.pool:
        if not agree(trial.pressure_psia, valve.pressure_psia, SAME_FLOW_PRESSURE_PCT):
            trial.warn(
                rules.clause, say("unlike-flow-pressures", pressure=trial.pressure_psia, alone=valve.pressure_psia)
            )
