"""The one replay of a series' history, driven by the edition's table of replacements."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np
from numpy.typing import NDArray

from calculations.evaluation.completeness import missing
from calculations.evaluation.rules import Rules, arrays
from calculations.evaluation.trial import Trial
from calculations.vocabulary import Verdict

Indexes = NDArray[np.intp]


@dataclass(frozen=True)
class Round:
    """One replacement that was made, and the mean of the runs before it."""

    centre: float
    runs: int
    replaced: dict[Trial, list[Trial]]


@dataclass
class Outcome:
    verdict: Verdict = Verdict.MORE_TESTS_REQUIRED
    complete: bool = False
    pool: list[Trial] = field(default_factory=list)
    """The runs in the mean at the point where the replay stopped."""
    outliers: list[Trial] = field(default_factory=list)
    waiting: list[Trial] = field(default_factory=list)
    uncalled: list[Trial] = field(default_factory=list)
    """Later runs and needless replacements that have joined."""
    rounds: list[Round] = field(default_factory=list)
    due: dict[Trial, list[Trial]] = field(default_factory=dict)
    """Each run that is now to be replaced, with the replacements that it has so far."""
    each: int = 0
    """How many replacements each of them needs."""


def in_order(trials: Sequence[Trial], undated: date = date.max) -> list[Trial]:
    """By test date, and within a day by something other than the order of the rows."""
    return sorted(
        trials, key=lambda t: (t.run.test_date or undated, t.run.serial, t.run.size, t.pressure_psia, t.value or 0)
    )


def replay(trials: Sequence[Trial], rules: Rules, undated: date = date.max) -> Outcome:
    """Judge the runs of one group that broke no condition. ``undated`` stands for a missing test date."""
    return _Replay(in_order(trials, undated), rules, undated).run()


class _Replay:
    """Runs are held by their index in date order, so that a round costs one pass over an array."""

    def __init__(self, trials: list[Trial], rules: Rules, undated: date) -> None:
        self.trials, self.rules, self.table = trials, rules, rules.needs.replacement
        self.values, self.pressures = arrays(trials)
        self.days = [(trial.run.test_date or undated).toordinal() for trial in trials]
        index = {trial: number for number, trial in enumerate(trials)}
        self.targets = np.array(
            [index.get(trial.target, -1) if trial.target else -1 for trial in trials], dtype=np.intp
        )
        self.children: dict[int, list[int]] = defaultdict(list)
        for number, target in enumerate(self.targets.tolist()):
            self.children[target].append(number)
        self.queue, self.batches = self._joining_order()
        self.entered = np.zeros(len(trials), dtype=bool)
        self.in_pool = np.zeros(len(trials), dtype=bool)
        self.replaced = 0
        self.outcome = Outcome()

    def run(self) -> Outcome:
        self._start()
        while self.outcome.complete and self._go_round():
            pass
        self.outcome.pool = self._trials(np.flatnonzero(self.in_pool))
        self.outcome.waiting = self._trials(np.flatnonzero(~self.entered))
        return self.outcome

    def _trials(self, indexes: Sequence[int] | Indexes) -> list[Trial]:
        return [self.trials[index] for index in indexes]

    def _enter(self, indexes: Sequence[int] | Indexes) -> None:
        self.entered[indexes] = self.in_pool[indexes] = True

    def _outside(self, indexes: Indexes) -> Indexes:
        values, pressures = self.values[indexes], self.pressures[indexes]
        return indexes[self.rules.fit(values, pressures).outside(values, pressures)]

    def _start(self) -> None:
        """Enter the runs that replace nothing, up to the day on which the series became complete."""
        ordinary = self.children[-1]
        runs = self._trials(ordinary)
        last = bisect_left(range(len(runs)), True, key=lambda count: not missing(runs[: count + 1], self.rules))
        self.outcome.complete = last < len(runs)
        self._enter([i for i in ordinary if not self.outcome.complete or self.days[i] <= self.days[ordinary[last]]])

    def _go_round(self) -> bool:
        """One step. False once the verdict stands."""
        pool = np.flatnonzero(self.in_pool)
        outside = self._outside(pool)
        self.outcome.outliers = self._trials(outside)
        if len(outside) == 0 and not self.entered.all():
            self._join(pool)
            return True
        if len(outside) == 0 or not self._may_replace(len(outside)):
            self.outcome.verdict = Verdict.REFUSED if len(outside) else Verdict.ACCEPTABLE
            return False
        return self._replace(pool, outside)

    def _may_replace(self, outliers: int) -> bool:
        table, count = self.table, 1 if self.table.makers_choice else outliers
        rounds_left = table.rounds is None or len(self.outcome.rounds) < table.rounds
        return rounds_left and (table.most is None or self.replaced + count <= table.most)

    def _replace(self, pool: Indexes, outside: Indexes) -> bool:
        each = self.table.new_runs[min(len(self.outcome.rounds), len(self.table.new_runs) - 1)]
        leaving = [self._makers_choice(outside, each, pool)] if self.table.makers_choice else outside.tolist()
        called = {index: self._called(index, each) for index in leaving}
        named = {self.trials[index]: self._trials(new) for index, new in called.items()}
        if any(len(new) < each for new in called.values()):
            self.outcome.due, self.outcome.each = named, each
            return False
        centre = self.rules.fit(self.values[pool], self.pressures[pool]).centre
        self.outcome.rounds.append(Round(centre, len(pool), named))
        self.replaced += len(leaving)
        self.in_pool[leaving] = False
        self._enter([index for new in called.values() for index in new])
        return True

    def _called(self, index: int, each: int) -> list[int]:
        """A run's replacements, up to and including the day on which there were enough."""
        offered = [child for child in self.children.get(index, ()) if not self.entered[child]]
        return [child for child in offered if len(offered) <= each or self.days[child] <= self.days[offered[each - 1]]]

    def _makers_choice(self, outside: Indexes, each: int, pool: Indexes) -> int:
        """The valve whose replacements were all there first. If none has any, the farthest outlier is suggested."""
        offers = {i: new for i in self.children if i >= 0 and self.in_pool[i] and (new := self._called(i, each))}
        if not offers:
            return int(outside[np.argmax(np.abs(self.values[outside] - self.values[pool].mean()))])
        outliers = set(outside.tolist())

        def rank(index: int) -> tuple[bool, int, bool, bool, int]:
            new = offers[index]
            return len(new) < each, self.days[new[-1]], len(new) > each, index not in outliers, index

        return min(offers, key=rank)

    def _joining_order(self) -> tuple[Indexes, Indexes]:
        """All runs by day, a replacement never before its target; and for each run the number of its batch."""
        keys = {index: (self.days[index], 0) for index in self.children[-1]}
        reached = list(keys)
        for index in reached:
            day, depth = keys[index]
            for child in self.children.get(index, ()):
                keys[child] = (max(day, self.days[child]), depth + 1)
                reached.append(child)
        numbers = {key: number for number, key in enumerate(sorted(set(keys.values())))}
        batches = np.array([numbers[keys[index]] for index in range(len(self.trials))], dtype=np.intp)
        return np.argsort(batches, kind="stable"), batches

    def _join(self, pool: Indexes) -> None:
        """Let in the runs that were never called for, but none that would hide an outlier of an earlier day."""
        queue = self.queue[~self.entered[self.queue]]
        count, outside = self._first_outliers(pool, queue)
        joining, later = queue[:count], queue[count:]
        self._enter(joining)
        if len(answers := np.flatnonzero(np.isin(self.targets[later], outside))):
            later = later[: answers[0]]  # What came after the first replacement waits for that round.
        targets = self.targets[later]
        later = later[(targets < 0) | self.entered[targets]]
        if len(later) and np.isin(outside, self._outside(np.concatenate([pool, joining, later]))).all():
            self._enter(later)
            joining = np.concatenate([joining, later])
        self.outcome.uncalled += self._trials(joining)

    def _first_outliers(self, pool: Indexes, queue: Indexes) -> tuple[int, Indexes]:
        """How many of the queue join before any run is outside the band, and which runs then are."""
        indexes = np.concatenate([pool, queue])
        values, pressures = self.values[indexes], self.pressures[indexes]
        if self.rules.band_is_share_of_mean and values.max() <= values.min() * (1 + self.rules.edition.band_pct / 100):
            return len(queue), pool[:0]  # No choice of runs that lie so close has one outside its band.
        for count in np.flatnonzero(np.diff(self.batches[queue])) + 1:
            so_far = values[: len(pool) + count], pressures[: len(pool) + count]
            if (outside := self.rules.fit(*so_far).outside(*so_far)).any():
                return int(count), indexes[: len(pool) + count][outside]
        return len(queue), pool[:0]
