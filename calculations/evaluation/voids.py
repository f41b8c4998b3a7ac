"""What the void runs would have done to a series. Voiding must never be a quiet way to be rid of a bad run."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

from calculations.errors import Refusal
from calculations.evaluation.assumptions import listed
from calculations.evaluation.edges import within
from calculations.evaluation.groups import Group
from calculations.evaluation.inputs import Run
from calculations.evaluation.results import Standing
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Trial
from calculations.vocabulary import Severity, Verdict
from calculations.wording import finding, say
from calculations.working import Finding

Judge = Callable[[Sequence[Run]], tuple[list[Trial], list[Group]]]


def question(trials: Sequence[Trial], groups: Sequence[Group], rules: Rules, judge: Judge) -> list[Finding]:
    """Warn on each void run that would have gone against the applicant. Returns the findings about the whole."""
    voids = [trial for trial in trials if trial.run.void and trial.broke_condition]
    if not voids or rules.production:  # A sample is judged alone, and its failure stands.
        return []
    clause = rules.edition.procedure_clauses.excluded_run
    sound = [trial for trial in voids if trial.misses == ["void"]]
    standings, verdict = _if_they_counted(trials, sound, rules, judge)
    naming = _naming(trials)
    for trial in voids:
        if standings.get(trial) == Standing.FAILED:
            trial.warn(clause, say("void-would-fail"))
        elif standings.get(trial) == Standing.OUTLIER or _outside_its_limits(trial):
            trial.warn(clause, say("void-outside-band"))
        if serials := naming.get(trial.run.serial):
            trial.warn(clause, say("void-was-replaced", serials=listed(serials)))
    if verdict is None or _rank(verdict) <= max(_rank(group.verdict) for group in groups):
        return []
    named = listed(sorted({trial.run.serial for trial in sound}))
    return [finding(Severity.WARNING, clause, say("void-decides", serials=named, verdict=verdict.label.lower()))]


def _if_they_counted(
    trials: Sequence[Trial], sound: Sequence[Trial], rules: Rules, judge: Judge
) -> tuple[dict[Trial, Standing], Verdict | None]:
    """The series once more, with the void runs that have a value and broke no condition."""
    if not sound:
        return {}, None
    runs = {trial: trial.as_recorded or trial.run for trial in trials}
    shared = Counter(trial.run.serial for trial in trials)
    renamed = {}
    for number, trial in enumerate(sound):
        serial = trial.run.serial
        if shared[serial] > 1 and not rules.procedure.one_valve:  # Else it would be one valve that counts twice.
            serial = renamed[trial.run.serial] = f"{serial} (void {number})"
        runs[trial] = replace(runs[trial], void=None, serial=serial)
    for trial, run in runs.items():
        if run.replaces == run.serial and run.serial in renamed:
            runs[trial] = replace(run, replaces=renamed[run.serial])
    try:
        others, groups = judge(list(runs.values()))
    except Refusal:
        return {}, None
    standings = {trial: other.standing for trial, other in zip(trials, others, strict=True)}
    tested = {other for trial, other in zip(trials, others, strict=True) if not trial.run.void}
    # A void run that is alone at its size would only ask for the rest of a series that nobody made.
    verdicts = [group.verdict for group in groups if group.verdict == Verdict.REFUSED or tested & set(group.trials)]
    return standings, max(verdicts, key=_rank, default=None)


def _naming(trials: Sequence[Trial]) -> dict[str, list[str]]:
    """For a serial none of whose runs counts, the other devices that name it under Replaces."""
    naming = defaultdict(list)
    for trial in trials:
        if trial.run.replaces not in (None, trial.run.serial) and trial.target is None:
            naming[trial.run.replaces or ""].append(trial.run.serial)
    return {serial: sorted(others) for serial, others in naming.items()}


def _outside_its_limits(trial: Trial) -> bool:
    if trial.value is None or trial.low is None or trial.high is None:
        return False
    return not within(trial.value, trial.low, trial.high)


def _rank(verdict: Verdict) -> int:
    return list(Verdict).index(verdict)
