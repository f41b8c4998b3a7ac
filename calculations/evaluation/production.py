"""Production samples: two must pass, each failure calls for two more, and those must all pass."""

from calculations.evaluation.groups import Group
from calculations.evaluation.replay import in_order
from calculations.evaluation.results import NextTest, Standing
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Gap, Trial
from calculations.vocabulary import Severity, Verdict
from calculations.wording import say


def judge_production(group: Group, rules: Rules) -> None:
    samples = in_order([trial for trial in group.trials if not trial.broke_condition])
    failed: dict[Trial, list[Trial]] = {trial: [] for trial in samples if trial.standing == Standing.FAILED}
    for trial in samples:
        if trial.target in failed and _before(trial, trial.target):
            trial.warn(rules.clause, say("sample-before-failure", serial=trial.target.run.serial))
        elif trial.target in failed:
            failed[trial.target].append(trial)
        elif trial.target:
            trial.warn(rules.clause, say("sample-replaces-nothing", serial=trial.target.run.serial))
    _trace_unnamed_failures(samples, failed, rules)
    if (count := rules.needs.runs - sum(trial.target is None for trial in samples)) > 0:
        group.next_tests.append(NextTest(count=count, message=f"Test {rules.devices(count)}, picked by the reviewer."))
    for sample, further in failed.items():
        _follow_up(group, sample, further, failed, rules)
    group.pool = [trial for trial in samples if trial.standing != Standing.REPLACED]
    if not group.next_tests and group.verdict != Verdict.REFUSED:
        group.verdict = Verdict.ACCEPTABLE


def _before(one: Trial, other: Trial) -> bool:
    return bool(one.run.test_date and other.run.test_date and one.run.test_date < other.run.test_date)


def _trace_unnamed_failures(samples: list[Trial], failed: dict[Trial, list[Trial]], rules: Rules) -> None:
    """A sample beyond the first ones that fails after a failure is a second failure, whatever it names.

    Where the dates do not tell which came first, that stops the signatures once the sample is made good.
    """
    for sample in failed:
        others = [other for other in failed if other is not sample and not _before(sample, other)]
        if sample.target in failed or not others:
            continue
        rest = [other for other in samples if other is not sample and not other.target]
        earlier = next((other for other in others if _before(other, sample)), None)
        if earlier and sum(_before(other, sample) for other in rest) >= rules.needs.runs:
            sample.target = earlier
        elif sum(not _before(sample, other) for other in rest) >= rules.needs.runs:
            sample.gaps.append(Gap(rules.clause, say("first-failure-assumed"), blocking=True))


def _follow_up(
    group: Group, sample: Trial, further: list[Trial], failed: dict[Trial, list[Trial]], rules: Rules
) -> None:
    serial = sample.run.serial
    count = rules.needs.replacement.new_runs[0] - len(further)
    if sample.target in failed:
        cause = say("second-failure", serial=serial, first=sample.target.run.serial, days=rules.edition.revocation_days)
        group.report(Severity.ERROR, rules.clause, cause)
        group.worsen(Verdict.REFUSED)
    elif count > 0:
        message = f"Test {rules.devices(count)}, picked by the reviewer, naming {serial} under Replaces."
        group.next_tests.append(NextTest(count=count, message=message, size=sample.run.size, replaces=serial))
    elif not any(trial in failed for trial in further):
        sample.standing = Standing.REPLACED
        serials = " and ".join(trial.run.serial for trial in further)
        sample.note(rules.clause, say("made-good", serials=serials))
