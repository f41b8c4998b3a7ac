"""A valve with a rupture disk at its inlet, UG-132: the valve alone once, then with three disks."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby
from statistics import fmean

from calculations.devices import CertifiedFigure
from calculations.evaluation.conditions import same_setting
from calculations.evaluation.edges import agree, at_most
from calculations.evaluation.groups import Group, why_uncalled
from calculations.evaluation.replay import in_order
from calculations.evaluation.results import NextTest, Standing
from calculations.evaluation.rules import Rules
from calculations.evaluation.selection import combination_size
from calculations.evaluation.trial import Trial
from calculations.rounding import readable
from calculations.vocabulary import Configuration, Severity, Verdict
from calculations.wording import Amount, say, step

SAME_FLOW_PRESSURE_PCT = 1


def judge_combination(group: Group, rules: Rules) -> None:
    counting = in_order([trial for trial in group.trials if not trial.broke_condition])
    alone = [trial for trial in counting if trial.run.configuration == Configuration.VALVE_ALONE]
    settled = _settle_disks(
        group, [trial for trial in counting if trial.run.configuration == Configuration.WITH_DISK], rules
    )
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
    if settled and alone:
        _certify(group, alone, rules)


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


def _day(trial: Trial) -> date:
    return trial.run.test_date or date.max


def _ask(group: Group, count: int, task: str, tail: str = "") -> None:
    run = group.trials[0].run if group.trials else None
    at = f", in size {run.size} at {readable(run.set_pressure_psig)} psig" if run else ""
    size, pressure = (run.size, run.set_pressure_psig) if run else (None, None)
    group.next_tests.append(NextTest(count=count, message=f"{task}{at}{tail}.", size=size, set_pressure_psig=pressure))


def _settle_disks(group: Group, disks: list[Trial], rules: Rules) -> bool:
    """Replay the runs with a disk into the group's pool. True if they end close enough together."""
    needed, ordinary = rules.needs.runs, [trial for trial in disks if trial.target is None]
    group.pool = [trial for trial in ordinary if len(ordinary) < needed or _day(trial) <= _day(ordinary[needed - 1])]
    waiting = _without(disks, group.pool)
    if (count := needed - len(group.pool)) > 0:
        _ask(group, count, f"Test the valve with {count} more disk{'s' * (count > 1)}")
    while not group.next_tests:
        if not _close_together(group.pool, rules):
            waiting = _without(waiting, _retest(group, waiting, rules))
        elif not waiting:
            return True
        else:
            waiting = _without(waiting, _join(group, waiting, rules))
    for trial in waiting:
        trial.standing = Standing.WAITING
    return False


def _without(trials: Sequence[Trial], leaving: Sequence[Trial]) -> list[Trial]:
    gone = set(leaving)
    return [trial for trial in trials if trial not in gone]


def _spread_pct(trials: Sequence[Trial]) -> float:
    capacities = _capacities(trials)
    return 100 * (max(capacities) - min(capacities)) / fmean(capacities)


def _close_together(trials: Sequence[Trial], rules: Rules) -> bool:
    return at_most(_spread_pct(trials), rules.edition.combination_spread_pct.value)


def _join(group: Group, waiting: list[Trial], rules: Rules) -> list[Trial]:
    """Let in uncalled runs day by day, stopping at the first that spreads the capacities too far."""
    joined, capacities = [], _capacities(group.pool)
    low, high, total = min(capacities), max(capacities), sum(capacities)
    ordered = sorted(waiting, key=lambda trial: (_day(trial), trial.target is not None))
    for _, batch in groupby(ordered, key=lambda trial: (_day(trial), trial.target is not None)):
        for trial in batch:
            trial.warn(rules.clause, say("uncalled-joins", cause=why_uncalled(trial)))
            joined.append(trial)
            low, high, total = min(low, trial.value or 0), max(high, trial.value or 0), total + (trial.value or 0)
        mean = total / (len(group.pool) + len(joined))
        if not at_most(100 * (high - low) / mean, rules.edition.combination_spread_pct.value):
            break
    group.pool += joined
    return joined


def _retest(group: Group, waiting: list[Trial], rules: Rules) -> list[Trial]:
    """Supersede the pool by the three new runs that name it, or else ask for them."""
    unnamed, needed = Counter(trial.run.serial for trial in group.pool), rules.needs.runs
    new: list[Trial] = []
    for trial in waiting:
        if needed <= 0 and _day(trial) > _day(new[-1]):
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


def _certify(group: Group, alone: list[Trial], rules: Rules) -> None:
    valve = max(alone, key=lambda trial: trial.value or 0)
    capacities = _capacities(group.pool)
    mean, highest, lowest = (Amount(of(capacities), rules.result_unit) for of in (fmean, max, min))
    spread = _spread_pct(group.pool)
    group.working.append(step("spread", spread, rules.clause, highest=highest, lowest=lowest, mean=mean))
    without_disk = Amount(valve.value or mean.value, rules.result_unit)
    most = rules.edition.rating.most_combination_factor.value
    factor = rules.procedure.rounded(min(mean.value / without_disk.value, most))
    group.certified_step = step("combination-factor", factor, rules.clause, most=most, mean=mean, alone=without_disk)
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
