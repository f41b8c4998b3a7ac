"""The runs that share one result, and the result of the methods that have a band."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date

from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.evaluation import certify
from calculations.evaluation.columns import problem
from calculations.evaluation.edges import pressure_key
from calculations.evaluation.gas_state import GasState, scale_to, state_of
from calculations.evaluation.inputs import Run
from calculations.evaluation.next_tests import near_span, replacements_due, runs_missing
from calculations.evaluation.replay import Outcome, first_runs, replay
from calculations.evaluation.results import GroupResult, NextTest, Standing
from calculations.evaluation.rules import Rules, arrays
from calculations.evaluation.trial import Gap, Trial
from calculations.methods import Band
from calculations.vocabulary import Fluid, Severity, Verdict
from calculations.wording import Amount, Phrase, finding, say, step
from calculations.working import Finding, Step


@dataclass(eq=False)
class Group:
    """A result while it is being worked out."""

    title: Phrase
    trials: list[Trial] = field(default_factory=list)
    pool: list[Trial] = field(default_factory=list)
    """The runs in the mean."""
    verdict: Verdict = Verdict.MORE_TESTS_REQUIRED
    mean: float | None = None
    exponent: float | None = None
    figure: CertifiedFigure | None = None
    certifying: list[Step] = field(default_factory=list)
    """The working of the figure, which is shown only if the result is acceptable."""
    history: Outcome | None = None
    gas: GasState = field(default_factory=GasState)
    """What its values refer to, where they are flows of gas."""
    next_tests: list[NextTest] = field(default_factory=list)
    working: list[Step] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    @property
    def label(self) -> str:
        return self.title.worded()

    def about(self, cause: Phrase) -> Phrase:
        return say("of-group", group=self.title, cause=cause)

    def report(self, severity: Severity, clause: str, phrase: Phrase) -> None:
        self.findings.append(finding(severity, clause, phrase))

    def worsen(self, verdict: Verdict) -> None:
        self.verdict = max(self.verdict, verdict, key=list(Verdict).index)

    def earns_at_least(self, other: "Group") -> bool:
        """For figures of which the lower is the safer."""
        if self.verdict != Verdict.ACCEPTABLE or not (self.figure and other.figure):
            return False
        return self.figure.value >= other.figure.value

    def result(self, rules: Rules) -> GroupResult:
        acceptable = self.verdict == Verdict.ACCEPTABLE
        figure = self.figure if acceptable else None
        next_tests = tuple(self.next_tests) if self.verdict == Verdict.MORE_TESTS_REQUIRED else ()
        return GroupResult(
            label=self.label,
            verdict=self.verdict,
            symbol=rules.symbol,
            unit=rules.result_unit,
            mean=self.mean,
            certified=figure.value if figure else None,
            exponent=figure.exponent if figure else self.exponent,
            figure=figure,
            additional_tests=sum(test.count for test in next_tests),
            next_tests=next_tests,
            working=(*self.working, *self.certifying) if acceptable else tuple(self.working),
        )


def title_of(run: Run | None, rules: Rules) -> Phrase:
    """Of the group that a run belongs to."""
    if run is None or rules.whole_design:
        return say("production-samples") if rules.production else say("all-sizes")
    if rules.at_one_setting:
        return say("size-at", size=run.size, pressure=pressure_key(run.set_pressure_psig))
    return say("size", size=run.size)


def grouped(trials: Sequence[Trial], rules: Rules) -> list[Group]:
    """In the order of the sheet. No runs make one empty group, and void runs alone make none."""
    groups: dict[Phrase, Group] = {}
    for trial in trials:
        title = title_of(trial.run, rules)
        if title not in groups:
            groups[title] = Group(title)
        groups[title].trials.append(trial)
    tested = [group for group in groups.values() if not all(trial.run.void for trial in group.trials)]
    return tested or list(groups.values()) or [Group(title_of(None, rules))]


def judge_band(group: Group, rules: Rules) -> None:
    counting = [trial for trial in group.trials if trial.standing == Standing.COUNTS]
    if rules.basis.fluid == Fluid.GAS and not rules.procedure.compares_gases:
        group.gas = state_of(first_runs(counting, rules))
        scale_to(group.gas, group.trials, rules)
    outcome = _replay_dated(counting, rules)
    group.verdict = outcome.verdict
    group.pool = outcome.pool
    group.history = outcome
    if rules.needs.replacement.makers_choice:
        _refuse_valves_counted_twice(outcome)
    _record_history(group, outcome, rules)
    _question_further_runs(group, outcome, rules)
    if not outcome.complete:
        series = [trial for trial in group.trials if trial.standing != Standing.REFERENCE] or group.trials
        group.next_tests += runs_missing(outcome.pool, series, rules)
    elif outcome.due:
        group.next_tests += replacements_due(outcome, rules)
    if not outcome.pool:
        return
    band = rules.fit(*arrays(outcome.pool))
    group.mean = band.centre
    group.exponent = band.exponent if rules.procedure.has_exponent else None
    group.working += rules.procedure.mean_steps(band, outcome.pool, rules)
    _hold_against(band, group, outcome, rules)
    if outcome.verdict == Verdict.ACCEPTABLE:
        group.figure = certify.figure_earned(outcome, group.gas, rules)
        final = rules.procedure.certified_step(band, rules)
        certify_with(group, final, group.figure.value, rules)
    if outcome.verdict == Verdict.REFUSED:
        group.report(Severity.ERROR, rules.clause, group.about(_why_refused(outcome, rules)))


def certify_with(group: Group, final: Step, value: float, rules: Rules) -> None:
    """``final`` is the working of what all the runs would earn, and ``value`` what the series has earned."""
    group.certifying = [final]
    if value != final.value:
        earlier = Amount(value, final.unit)
        group.certifying.append(
            step(
                "earlier-figure",
                value,
                rules.clause,
                unit=final.unit,
                earlier=earlier,
                final=Amount(final.value, final.unit),
            )
        )
        group.report(Severity.NOTE, rules.clause, group.about(say("later-runs-do-not-improve")))


def require_dates(trials: Sequence[Trial], rules: Rules) -> None:
    """For a series with more runs than were called for: undated, the later ones would pass for its first."""
    for trial in trials:
        if trial.run.test_date is None:
            trial.gaps.append(Gap(rules.clause, say("test-day-assumed"), blocking=True))


def _question_further_runs(group: Group, outcome: Outcome, rules: Rules) -> None:
    needed = rules.needs.runs * rules.needs.sizes
    if outcome.complete and outcome.first_runs > needed:
        many = say("many-runs-on-the-day", count=outcome.first_runs, needed=needed)
        group.report(Severity.WARNING, rules.clause, group.about(many))
    table = rules.needs.replacement
    called_for = needed + sum(table.each_in(number) * len(made.replaced) for number, made in enumerate(outcome.rounds))
    judged = [trial for trial in group.trials if trial.standing not in (Standing.BROKE_CONDITION, Standing.REFERENCE)]
    if outcome.verdict == Verdict.ACCEPTABLE and len(judged) > called_for:
        require_dates(judged, rules)


def _refuse_valves_counted_twice(outcome: Outcome) -> None:
    """A modified valve may replace itself in the first round, and in no other way."""
    later = [new for made in outcome.rounds[1:] for runs in made.replaced.values() for new in runs]
    for trial in (*outcome.uncalled, *later):
        if trial.target and trial.target.run.serial == trial.run.serial:
            first = trial.target.run.place or "another run"
            cause = f"{trial.run.serial} is also on {first}, and one valve cannot count twice."
            raise Refusal(problem(trial.run, "serial", f"{cause} It replaces itself only when a first round is due."))


def _replay_dated(trials: list[Trial], rules: Rules) -> Outcome:
    """Refused where only some runs are dated, and the verdict turns on when the others were tested."""
    outcome = replay(trials, rules)
    undated = [trial.run for trial in trials if trial.run.test_date is None]
    if 0 < len(undated) < len(trials) and replay(trials, rules, undated=date.min).verdict != outcome.verdict:
        cause = "it is empty, and the verdict depends on whether this run came before or after the others."
        raise Refusal(*(problem(run, "test_date", cause) for run in undated))
    return outcome


def _record_history(group: Group, outcome: Outcome, rules: Rules) -> None:
    for number, made in enumerate(outcome.rounds, 1):
        unit = rules.result_unit
        before = step(
            "before-round", made.centre, rules.clause, unit, round=number, symbol=rules.symbol, count=made.runs
        )
        group.working.append(before)
        for old, new in made.replaced.items():
            old.standing = Standing.REPLACED
            serials = " and ".join(trial.run.serial for trial in new)
            old.note(rules.clause, say("replaced", round=number, serials=serials))
            for trial in _predating(old, new):
                trial.warn(rules.clause, say("dated-before-replaced", serial=old.run.serial))
    for old, highest in outcome.ends.items():
        low, high = near_span(old, rules)
        old.report(
            Severity.ERROR,
            rules.clause,
            say("end-not-replaced", end="highest" if highest else "lowest", low=low, high=high),
        )
    offered = {trial for new in outcome.due.values() for trial in new}
    for trial in outcome.waiting:
        trial.standing = Standing.WAITING
        if trial not in offered:
            trial.warn(rules.clause, say("uncalled-waits", cause=why_uncalled(trial)))
    for trial in outcome.uncalled:
        trial.warn(rules.clause, say("uncalled-joins", cause=why_uncalled(trial)))


def why_uncalled(trial: Trial) -> Phrase:
    return say("replacement-not-called-for", serial=trial.target.run.serial) if trial.target else say("made-later")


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
        low, high = (Amount(limit, trial.unit) for limit in band.limits(trial.pressure_psi or 1.0))
        value = Amount(trial.value or 0, trial.unit)
        trial.report(Severity.ERROR, rules.clause, say("outside-band", value=value, low=low, high=high))


def _why_refused(outcome: Outcome, rules: Rules) -> Phrase:
    table = rules.needs.replacement
    count = len(outcome.outliers)
    runs = f"{count} {'run is' if count == 1 else 'runs are'}"
    if table.rounds == 0:
        return say("refused-no-replacement", runs=runs)
    if len(outcome.rounds) == table.rounds:
        return say("refused-no-round-left", runs=runs)
    return say("refused-too-many", runs=runs, most=table.most or 0)
