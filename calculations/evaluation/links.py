"""Serials, and what each run names under Replaces."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence

from calculations.evaluation.columns import place_of, problem
from calculations.evaluation.edges import pressure_key
from calculations.evaluation.inputs import Run
from calculations.evaluation.replay import in_order
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Trial
from calculations.rounding import readable
from calculations.wording import say


class _Serial:
    """The runs that share a serial, which are mostly one."""

    def __init__(self) -> None:
        self.counting: list[Trial] = []
        self.excluded: list[Trial] = []
        self.original: Trial | None = None
        """The first that counts and replaces nothing."""
        self.settings: set[tuple[str, float]] = set()

    @property
    def modified(self) -> Trial | None:
        """The valve's one further run, if that names the valve itself under Replaces."""
        again = [trial for trial in self.counting if trial is not self.original]
        if self.original and len(again) == 1 and again[0].run.replaces == again[0].run.serial:
            return again[0]
        return None

    def add(self, trial: Trial) -> None:
        (self.excluded if trial.broke_condition else self.counting).append(trial)
        if not (self.original or trial.broke_condition or trial.run.replaces):
            self.original = trial
        self.settings.add(_setting(trial.run))

    def repeats(self) -> Iterator[tuple[Trial, Trial]]:
        """Of one valve's many runs, the first to name it after each ordinary attempt that did not count."""
        attempts = deque(trial for trial in self.excluded if not trial.run.replaces)
        for trial in self.counting:
            if attempts and trial.run.replaces == trial.run.serial and not _before(trial.run, attempts[0].run):
                yield trial, attempts.popleft()

    def meant_by(self, trial: Trial) -> Trial:
        """The run that counts, unless that is the asking run itself, or came after it and had a failed attempt."""
        if self.modified and trial.run.serial != self.modified.run.serial and not _before(trial.run, self.modified.run):
            return self.modified
        counting = self.original or next((other for other in self.counting[:2] if other is not trial), None)
        attempt = next((other for other in self.excluded[:2] if other is not trial), None)
        if counting and attempt and len(self.counting) == 1 and _before(trial.run, counting.run):
            return attempt
        return counting or attempt or trial


def link(trials: Sequence[Trial], unread: Sequence[Run], rules: Rules) -> list[str]:
    """Set each run's target, and return what is wrong. ``unread`` are the runs that already have an input error."""
    serials: dict[str, _Serial] = defaultdict(_Serial)
    for trial in in_order(trials):
        serials[trial.run.serial].add(trial)
    known = {*serials, *(run.serial for run in unread)}
    problems = [
        problem(run, "replaces", f"no run has the serial “{run.replaces}”.")
        for run in (*(trial.run for trial in trials), *unread)
        if run.replaces and run.replaces not in known
    ]
    named = {trial: serials[name].meant_by(trial) for trial in trials if (name := trial.run.replaces or "") in serials}
    if rules.procedure.one_valve:
        named |= {repeat: attempt for serial in serials.values() for repeat, attempt in serial.repeats()}
    else:
        problems += _repeated_serials(serials, rules)
    problems += _circles(named)
    for trial, target in named.items():
        problems += _attach(trial, target, serials[target.run.serial], rules)
    return problems


def _setting(run: Run) -> tuple[str, float]:
    return run.size, pressure_key(run.set_pressure_psig)


def _before(one: Run, other: Run) -> bool:
    return bool(one.test_date and other.test_date and one.test_date < other.test_date)


def _repeated_serials(serials: dict[str, _Serial], rules: Rules) -> Iterator[str]:
    for name, serial in serials.items():
        if rules.needs.replacement.makers_choice and serial.modified:
            continue  # The replay shows whether it was in the round that allows this.
        for repeat in serial.counting[1:]:
            first = serial.counting[0].run.place or "another run"
            yield problem(repeat.run, "serial", f"{name} is also on {first}, and one valve cannot count twice.")


def _circles(named: dict[Trial, Trial]) -> Iterator[str]:
    reached_from: dict[Trial, Trial] = {}
    for start in named:
        trial = start
        while trial in named and trial not in reached_from:
            reached_from[trial] = start
            trial = named[trial]
        if reached_from.get(trial) is start:
            run = trial.run
            yield problem(run, "replaces", f"{run.serial} replaces {run.replaces}, which goes round in a circle to it.")


def _attach(trial: Trial, target: Trial, serial: _Serial, rules: Rules) -> Iterator[str]:
    """The repeat of a run that did not count stays an ordinary run."""
    run, old = trial.run, target.run
    if target.broke_condition:
        if old.replaces and old.replaces != old.serial:
            trial.note(rules.clause, say("repeat-is-ordinary", serial=old.serial, replaced=old.replaces))
        return
    trial.target = target
    settings = serial.settings if rules.procedure.one_valve else {_setting(old)}
    if rules.production or _setting(run) in settings:
        return
    if run.size != old.size:
        cause = f"a replacement is of the same size, but {old.serial} ({place_of(old)}) is {old.size}, not {run.size}."
        yield problem(run, "replaces", cause)
    elif rules.at_one_setting or rules.needs.replacement.makers_choice:
        cause = (
            f"a replacement has the same set pressure, and that of {old.serial} is {readable(old.set_pressure_psig)}"
        )
        yield problem(run, "replaces", f"{cause} psig, not {readable(run.set_pressure_psig)}.")
