"""The entry points: a whole series, one run alone, and what stands in the way of signing."""

from collections.abc import Sequence

from calculations.editions import RULES_VERSION
from calculations.errors import Refusal
from calculations.evaluation import assumptions, signing, voids
from calculations.evaluation.areas import with_design_area
from calculations.evaluation.basis import rules_for
from calculations.evaluation.combination import judge_combination, widen_first_factor
from calculations.evaluation.design_checks import check_against_size, check_design, untested_sizes
from calculations.evaluation.edges import at_most
from calculations.evaluation.groups import Group, grouped, judge_band, title_of
from calculations.evaluation.inputs import Basis, Run
from calculations.evaluation.links import link
from calculations.evaluation.measure import measure
from calculations.evaluation.plausibility import mixed_gases, unit_slips
from calculations.evaluation.production import judge_production
from calculations.evaluation.results import Evaluation, RunResult, Standing
from calculations.evaluation.rig import with_days_calibration
from calculations.evaluation.rules import Rules
from calculations.evaluation.steam_run import check_steam_run
from calculations.evaluation.summary import summary
from calculations.evaluation.trial import Gap, Trial
from calculations.vocabulary import Severity, Verdict
from calculations.wording import finding, say
from calculations.working import Finding


def evaluate(runs: Sequence[Run], basis: Basis) -> Evaluation:
    """Judge a series. The order of the runs changes nothing but the order of the results.

    Refused with every input error at once, each starting with its run's place and its column.
    """
    rules = rules_for(basis)
    trials = _measure_all(runs, rules)
    groups = _judge(trials, rules)
    _question_own_areas(trials, groups, rules)
    of_voids = voids.question(trials, groups, rules, lambda others: _rehearse(others, rules))
    reserved = signing.reservations(trials, groups, rules)
    results = tuple(group.result(rules) for group in groups)
    verdict = max((result.verdict for result in results), key=list(Verdict).index)
    labels = {trial: group.label for group in groups for trial in group.trials}
    run_results = tuple(trial.result(labels.get(trial) or title_of(trial.run, rules).worded()) for trial in trials)
    outside = Standing.FAILED if rules.production else Standing.OUTLIER
    outliers = tuple(run.serial for run in run_results if run.standing == outside)
    of_whole = [*_group_findings(groups, rules), *of_voids, *reserved.findings, *untested_sizes(groups, rules)]
    of_runs = [each for run in run_results for each in run.findings]
    return Evaluation(
        verdict=verdict,
        summary=summary(verdict, groups, trials, rules, provisional=bool(reserved.blockers)),
        additional_tests=0 if verdict == Verdict.REFUSED else sum(result.additional_tests for result in results),
        outliers=tuple(dict.fromkeys(outliers)),
        results=results,
        runs=run_results,
        findings=(*of_whole, *of_runs),
        edition=rules.edition.key,
        rules_version=RULES_VERSION,
        assumptions=reserved.assumptions,
        blockers=reserved.blockers,
    )


def check_run(run: Run, basis: Basis) -> RunResult:
    """One run's value and conditions, without the band. Refused if its figures cannot be computed with."""
    rules = rules_for(basis)
    trial = measure(run, rules)
    check_against_size(trial, rules)
    if (coefficient := trial.discharge_coefficient) and not at_most(coefficient, 1):
        trial.warn(rules.clause, say("run-over-ideal", coefficient=coefficient))
    for gap in assumptions.gaps(trial, rules):
        if gap.blocking:
            trial.warn(gap.clause, say("stops-signatures", cause=gap.taken))
    return trial.result(title_of(run, rules).worded())


def signing_blockers(runs: Sequence[Run], basis: Basis) -> tuple[str, ...]:
    """A sentence for each thing that stops the signatures. An input error is one."""
    rules_for(basis)
    try:
        return evaluate(runs, basis).blockers
    except Refusal as refusal:
        return (*report_blockers(runs, basis), *refusal.problems)


def report_blockers(runs: Sequence[Run], basis: Basis) -> tuple[str, ...]:
    """Those of the ``signing_blockers`` without which not even a provisional report is made."""
    rules = rules_for(basis)
    found = []
    for run in runs:
        if lacking := list(assumptions.unobserved(run, rules)):
            found += _observation_blockers(run, lacking, rules)
    return (*found, *signing.pilot_blockers(rules))


def _observation_blockers(run: Run, lacking: Sequence[assumptions.Observation], rules: Rules) -> list[str]:
    try:
        trial = measure(run, rules)
    except Refusal:
        return [each.blocker(run) for each in lacking]
    return [] if trial.broke_condition else signing.observation_blockers([trial], rules)


def _measure_all(runs: Sequence[Run], rules: Rules) -> list[Trial]:
    trials = []
    unread = []
    problems: list[str] = []
    for recorded, run in zip(runs, with_days_calibration(runs), strict=True):
        try:
            trial = measure(run, rules)
        except Refusal as refusal:
            unread.append(run)
            problems += refusal.problems
            continue
        if run is not recorded:
            trial.gaps.append(Gap(rules.clauses.rig, say("days-calibration-assumed"), blocking=False))
        trials.append(trial)
    problems += link(trials, unread, rules)
    if problems:
        raise Refusal(*problems, *unit_slips([trial for trial in trials if not trial.broke_condition]))
    return trials


def _judge(trials: Sequence[Trial], rules: Rules) -> list[Group]:
    groups = grouped(trials, rules)
    judge = judge_production if rules.production else judge_combination if rules.procedure.is_factor else judge_band
    problems: list[str] = []
    for group in groups:
        try:
            judge(group, rules)
        except Refusal as refusal:
            problems += refusal.problems
        beside = [trial for trial in group.trials if trial.standing == Standing.REFERENCE]
        problems += [*unit_slips(group.pool), *unit_slips(beside), *mixed_gases([*group.pool, *beside], rules)]
        check_design(group, rules)
    if problems:
        raise Refusal(*problems)
    if rules.procedure.is_factor:
        widen_first_factor(groups, rules)
    check_steam_run(groups, rules)
    return groups


def _rehearse(runs: Sequence[Run], rules: Rules) -> tuple[list[Trial], list[Group]]:
    trials = _measure_all(runs, rules)
    return trials, _judge(trials, rules)


def _question_own_areas(trials: Sequence[Trial], groups: Sequence[Group], rules: Rules) -> None:
    """A larger area lowers a run's K_D. That is the safe side, unless it is what keeps the run inside the band."""
    if not rules.procedure.uses_area or any(group.verdict != Verdict.ACCEPTABLE for group in groups):
        return
    plain = {trial: with_design_area(trial, rules) for trial in trials}
    larger = [trial for trial in trials if plain[trial] is not trial.run]
    if not larger:
        return
    try:
        others = _judge(_measure_all(list(plain.values()), rules), rules)
    except Refusal:
        others = []
    if not others or not all(other.earns_at_least(group) for other, group in zip(others, groups, strict=True)):
        for trial in larger:
            trial.gaps.append(Gap(rules.clause, say("own-area-decides"), blocking=True))


def _group_findings(groups: Sequence[Group], rules: Rules) -> list[Finding]:
    findings = [each for group in groups for each in group.findings]
    for group in groups:
        if group.verdict == Verdict.MORE_TESTS_REQUIRED and (count := sum(test.count for test in group.next_tests)):
            due = group.about(say("still-to-test", devices=rules.devices(count)))
            findings.append(finding(Severity.ERROR, rules.clause, due))
    return findings
