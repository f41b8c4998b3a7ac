"""The runs that share one result, and the result of the methods that have a band."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date

from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.evaluation import certify
from calculations.evaluation.bands import Band, arrays, fit
from calculations.evaluation.columns import problem
from calculations.evaluation.edges import pressure_key
from calculations.evaluation.inputs import Run
from calculations.evaluation.next_tests import replacements_due, runs_missing
from calculations.evaluation.replay import Outcome, replay
from calculations.evaluation.results import GroupResult, NextTest, Standing
from calculations.evaluation.rules import ONE_PRESSURE_METHODS, WHOLE_DESIGN_METHODS, Rules
from calculations.evaluation.trial import Trial, step
from calculations.rounding import readable
from calculations.vocabulary import Method, Severity, Verdict
from calculations.working import Finding, Step

WHOLE_DESIGN = "All sizes"


@dataclass(eq=False)
class Group:
    """A result while it is being worked out."""

    label: str
    trials: list[Trial] = field(default_factory=list)
    pool: list[Trial] = field(default_factory=list)
    """The runs in the mean."""
    verdict: Verdict = Verdict.MORE_TESTS_REQUIRED
    mean: float | None = None
    exponent: float | None = None
    figure: CertifiedFigure | None = None
    certified_step: Step | None = None
    next_tests: list[NextTest] = field(default_factory=list)
    working: list[Step] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    def worsen(self, verdict: Verdict) -> None:
        self.verdict = max(self.verdict, verdict, key=list(Verdict).index)

    def result(self, rules: Rules) -> GroupResult:
        acceptable = self.verdict == Verdict.ACCEPTABLE
        figure = self.figure if acceptable else None
        next_tests = tuple(self.next_tests) if self.verdict == Verdict.MORE_TESTS_REQUIRED else ()
        return GroupResult(
            label=self.label,
            verdict=self.verdict,
            symbol=certify.symbol(rules),
            unit=certify.result_unit(rules),
            mean=self.mean,
            certified=figure.value if figure else None,
            exponent=self.exponent,
            figure=figure,
            additional_tests=sum(test.count for test in next_tests),
            next_tests=next_tests,
            working=(*self.working, self.certified_step) if acceptable and self.certified_step else tuple(self.working),
        )


def label_of(run: Run, rules: Rules) -> str:
    if rules.method in WHOLE_DESIGN_METHODS:
        return "Production samples" if rules.production else WHOLE_DESIGN
    at = f" at {readable(pressure_key(run.set_pressure_psig), 12)} psig" if rules.method in ONE_PRESSURE_METHODS else ""
    return f"Size {run.size}{at}"


def grouped(trials: Sequence[Trial], rules: Rules) -> list[Group]:
    """In the order of the sheet. No runs make one empty group."""
    groups: dict[str, Group] = {}
    for trial in trials:
        label = label_of(trial.run, rules)
        if label not in groups:
            groups[label] = Group(label)
        groups[label].trials.append(trial)
    return list(groups.values()) or [Group("Production samples" if rules.production else WHOLE_DESIGN)]


def judge_band(group: Group, rules: Rules) -> None:
    outcome = _replay_dated([trial for trial in group.trials if trial.standing == Standing.COUNTS], rules)
    group.verdict, group.pool = outcome.verdict, outcome.pool
    _record_history(group, outcome, rules)
    if not outcome.complete:
        series = [trial for trial in group.trials if trial.standing != Standing.REFERENCE] or group.trials
        group.next_tests += runs_missing(outcome.pool, series, rules)
    elif outcome.due:
        group.next_tests += replacements_due(outcome, rules)
    if not outcome.pool:
        return
    band = fit(*arrays(outcome.pool), rules)
    group.mean, group.exponent = band.centre, band.exponent if rules.method == Method.LOG_LINE else None
    group.working += certify.mean_steps(band, outcome.pool, rules)
    _hold_against(band, group, outcome, rules)
    if outcome.verdict == Verdict.ACCEPTABLE:
        group.certified_step = certify.certified_step(band, rules)
        group.figure = certify.listed_figure(group.certified_step.value, band, outcome.pool, rules)
    if outcome.verdict == Verdict.REFUSED:
        group.findings.append(Finding(rules.clause, Severity.ERROR, f"{group.label}: {_why_refused(outcome, rules)}"))


def _replay_dated(trials: list[Trial], rules: Rules) -> Outcome:
    """Refused where only some runs are dated, and the verdict turns on when the others were tested."""
    outcome, undated = replay(trials, rules), [trial.run for trial in trials if trial.run.test_date is None]
    if 0 < len(undated) < len(trials) and replay(trials, rules, undated=date.min).verdict != outcome.verdict:
        cause = "it is empty, and the verdict depends on whether this run came before or after the others."
        raise Refusal(*(problem(run, "test_date", cause) for run in undated))
    return outcome


def _record_history(group: Group, outcome: Outcome, rules: Rules) -> None:
    for number, made in enumerate(outcome.rounds, 1):
        label, figures = f"Before round {number} of replacement", ("{} runs", made.runs)
        name, unit = certify.symbol(rules), certify.result_unit(rules)
        group.working.append(step(label, f"{name} of the runs then counting", figures, made.centre, unit, rules.clause))
        for old, new in made.replaced.items():
            old.standing = Standing.REPLACED
            serials = " and ".join(trial.run.serial for trial in new)
            old.report(Severity.NOTE, rules.clause, f"Replaced in round {number} by {serials}.")
            for trial in _predating(old, new):
                trial.report(
                    Severity.WARNING, rules.clause, f"This is dated before {old.run.serial}, which it replaces."
                )
    offered = {trial for new in outcome.due.values() for trial in new}
    for trial in outcome.waiting:
        trial.standing = Standing.WAITING
        if trial not in offered:
            message = f"{why_uncalled(trial)} It removes nothing, and joins the mean only once the rest is acceptable."
            trial.report(Severity.WARNING, rules.clause, message)
    for trial in outcome.uncalled:
        trial.report(Severity.WARNING, rules.clause, f"{why_uncalled(trial)} It joins the mean and removes nothing.")


def why_uncalled(trial: Trial) -> str:
    if trial.target:
        return f"The rules did not call for this replacement of {trial.target.run.serial}."
    return "This run was made after the series was complete."


def _predating(old: Trial, new: Sequence[Trial]) -> Iterator[Trial]:
    return (trial for trial in new if (trial.run.test_date or date.max) < (old.run.test_date or date.min))


def _hold_against(band: Band, group: Group, outcome: Outcome, rules: Rules) -> None:
    """Give each run its limits. The band is not drawn until the series is complete."""
    for trial in group.trials:
        if trial.value is not None and trial.unit == outcome.pool[0].unit and trial.standing != Standing.REFERENCE:
            trial.expected = band.expected(trial.pressure_psi or 1.0)
            if outcome.complete:
                trial.low, trial.high = band.limits(trial.pressure_psi or 1.0)
    for trial in outcome.outliers:
        trial.standing = Standing.OUTLIER
        low, high = (readable(limit, 5) for limit in band.limits(trial.pressure_psi or 1.0))
        value = f"{readable(trial.value or 0, 5)} {trial.unit}".strip()
        trial.report(Severity.ERROR, rules.clause, f"Its value of {value} is outside the band, {low} to {high}.")


def _why_refused(outcome: Outcome, rules: Rules) -> str:
    table, count = rules.needs.replacement, len(outcome.outliers)
    outside = f"{count} {'run is' if count == 1 else 'runs are'} outside the band"
    if table.rounds == 0:
        return f"{outside}, and this method allows no replacement."
    if len(outcome.rounds) == table.rounds:
        return f"{outside} after the last round of replacement allowed."
    return f"{outside}, and no more than {table.most} may be replaced in all."
