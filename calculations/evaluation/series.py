"""The entry points: a whole series, one run alone, and what stands in the way of signing."""

from collections.abc import Sequence

from calculations.editions import RULES_VERSION
from calculations.errors import Refusal
from calculations.evaluation import signing
from calculations.evaluation.basis import rules_for
from calculations.evaluation.combination import judge_combination, widen_first_factor
from calculations.evaluation.design_checks import check_design, untested_sizes
from calculations.evaluation.edges import at_most
from calculations.evaluation.groups import Group, grouped, judge_band, title_of
from calculations.evaluation.inputs import Basis, Run
from calculations.evaluation.links import link
from calculations.evaluation.measure import measure
from calculations.evaluation.plausibility import mixed_gases, unit_slips
from calculations.evaluation.production import judge_production
from calculations.evaluation.results import Evaluation, RunResult, Standing
from calculations.evaluation.rules import Rules
from calculations.evaluation.steam_run import check_steam_run
from calculations.evaluation.summary import summary
from calculations.evaluation.trial import Trial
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
    results = tuple(group.result(rules) for group in groups)
    verdict = max((result.verdict for result in results), key=list(Verdict).index)
    labels = {trial: group.label for group in groups for trial in group.trials}
    run_results = tuple(trial.result(labels[trial]) for trial in trials)
    outside = Standing.FAILED if rules.production else Standing.OUTLIER
    outliers = tuple(run.serial for run in run_results if run.standing == outside)
    return Evaluation(
        verdict=verdict,
        summary=summary(verdict, results, run_results, rules),
        additional_tests=0 if verdict == Verdict.REFUSED else sum(result.additional_tests for result in results),
        outliers=tuple(dict.fromkeys(outliers)),
        results=results,
        runs=run_results,
        findings=(*_series_findings(groups, rules), *(each for run in run_results for each in run.findings)),
        edition=rules.edition.key,
        rules_version=RULES_VERSION,
    )


def check_run(run: Run, basis: Basis) -> RunResult:
    """One run's value and conditions, without the band. Refused if its figures cannot be computed with."""
    rules = rules_for(basis)
    trial = measure(run, rules)
    if (coefficient := trial.discharge_coefficient) and not at_most(coefficient, 1):
        trial.warn(rules.clause, say("run-over-ideal", coefficient=coefficient))
    return trial.result(title_of(run, rules).worded())


def signing_blockers(runs: Sequence[Run], basis: Basis) -> tuple[str, ...]:
    """A sentence for each thing that must be recorded before the report is signed.

    A run that does not count is excused: its test may have been broken off.
    """
    rules = rules_for(basis)
    return tuple(signing.blockers([run for run in runs if _lacks_observations(run, rules)], rules))


def report_blockers(runs: Sequence[Run], basis: Basis) -> tuple[str, ...]:
    """Those of the ``signing_blockers`` without which not even a provisional report is made."""
    return signing_blockers(runs, basis)


def _lacks_observations(run: Run, rules: Rules) -> bool:
    if not any(signing.unrecorded(run, rules)):
        return False
    try:
        return not measure(run, rules).broke_condition
    except Refusal:
        return True


def _measure_all(runs: Sequence[Run], rules: Rules) -> list[Trial]:
    trials, unread = [], []
    problems: list[str] = []
    for run in runs:
        try:
            trials.append(measure(run, rules))
        except Refusal as refusal:
            unread.append(run)
            problems += refusal.problems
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
        problems += [*unit_slips(group.pool), *unit_slips(beside), *mixed_gases(group.pool, rules)]
        check_design(group, rules)
    if problems:
        raise Refusal(*problems)
    if rules.procedure.is_factor:
        widen_first_factor(groups, rules)
    check_steam_run(groups, rules)
    return groups


def _series_findings(groups: Sequence[Group], rules: Rules) -> list[Finding]:
    findings = [each for group in groups for each in group.findings]
    for group in groups:
        if group.verdict == Verdict.MORE_TESTS_REQUIRED and (count := sum(test.count for test in group.next_tests)):
            due = group.about(say("still-to-test", devices=rules.devices(count)))
            findings.append(finding(Severity.ERROR, rules.clause, due))
    if signing.lacks_pilot_statement(rules.basis):
        findings.append(finding(Severity.WARNING, rules.clauses.pilot, say("no-pilot-statement")))
    return [*findings, *untested_sizes(groups, rules)]
