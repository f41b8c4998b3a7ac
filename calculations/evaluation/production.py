"""Production samples: two must pass, each failure calls for two more, and those must all pass."""

from calculations.evaluation.groups import Group
from calculations.evaluation.replay import in_order
from calculations.evaluation.results import NextTest, Standing
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Trial
from calculations.vocabulary import Severity, Verdict
from calculations.wording import say


def judge_production(group: Group, rules: Rules) -> None:
    samples = in_order([trial for trial in group.trials if not trial.broke_condition])
    failed: dict[Trial, list[Trial]] = {trial: [] for trial in samples if trial.standing == Standing.FAILED}
    for trial in samples:
        if trial.target in failed:
            failed[trial.target].append(trial)
        elif trial.target:
            trial.warn(rules.clause, say("sample-replaces-nothing", serial=trial.target.run.serial))
    if (count := rules.needs.runs - sum(trial.target is None for trial in samples)) > 0:
        group.next_tests.append(NextTest(count=count, message=f"Test {rules.devices(count)}, picked by the reviewer."))
    for sample, further in failed.items():
        _follow_up(group, sample, further, failed, rules)
    group.pool = [trial for trial in samples if trial.standing != Standing.REPLACED]
    if not group.next_tests and group.verdict != Verdict.REFUSED:
        group.verdict = Verdict.ACCEPTABLE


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
