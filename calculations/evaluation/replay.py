"""The one replay of a series' history, driven by the edition's table of replacements.

Say a slope needs four valves, and each run outside the band may be replaced by two:

=====  ==========================  ===================================================================
Day 1  A, B, C at 100 and D at 90  Complete. The mean is 97.5, and D is 7.7% under it: two more tests.
Day 2  E at 104                    Nobody called for it, so it waits. It cannot dilute D.
Day 3  F, G at 100, replacing D    Round 1: D leaves. The mean is 100, which is acceptable: a milestone.
                                   Now E joins, and the mean of 100.7 is acceptable too: another.
=====  ==========================  ===================================================================

The certified figure is the safest of the milestones, 0.9 × 100.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np
from numpy.typing import NDArray

from calculations.evaluation.completeness import missing, tested_psig
from calculations.evaluation.edges import agree
from calculations.evaluation.rules import Rules, arrays
from calculations.evaluation.trial import Trial
from calculations.methods import Band
from calculations.vocabulary import Verdict

Indexes = NDArray[np.intp]


@dataclass(frozen=True)
class Round:
    """One replacement that was made, and the mean of the runs before it."""

    centre: float
    runs: int
    replaced: dict[Trial, list[Trial]]


@dataclass(frozen=True)
class Milestone:
    """A day at whose end the series was acceptable."""

    day: int
    """As an ordinal."""
    band: Band
    pressures_psi: tuple[float, float]
    """The lowest and the highest of its runs."""


@dataclass
class Outcome:
    verdict: Verdict = Verdict.MORE_TESTS_REQUIRED
    complete: bool = False
    first_runs: int = 0
    """How many were in the mean on the day that the series became complete."""
    milestones: list[Milestone] = field(default_factory=list)
    ends: dict[Trial, bool] = field(default_factory=dict)
    """Each run that is due and whose set pressure is lost for want of a replacement near it: True for the highest."""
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


def first_runs(trials: Sequence[Trial], rules: Rules, undated: date = date.max) -> list[Trial]:
    """The runs that replace nothing, up to the day on which the series became complete. All, if it never did."""
    runs = in_order([trial for trial in trials if trial.target is None], undated)
    last = bisect_left(range(len(runs)), True, key=lambda count: not missing(runs[: count + 1], rules))
    if last == len(runs):
        return runs
    return [run for run in runs if (run.run.test_date or undated) <= (runs[last].run.test_date or undated)]


class _Replay:
    """Runs are held by their index in date order, so that a round costs one pass over an array."""

    def __init__(self, trials: list[Trial], rules: Rules, undated: date) -> None:
        self.trials = trials
        self.undated = undated
        self.rules = rules
        self.table = rules.needs.replacement
        self.values, self.pressures = arrays(trials)
        self.days = [(trial.run.test_date or undated).toordinal() for trial in trials]
        self.day_numbers = np.array(self.days, dtype=np.int64)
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
        self.outcome.first_runs = int(self.in_pool.sum())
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
        first = first_runs(self.trials, self.rules, self.undated)
        self.outcome.complete = not missing(first, self.rules)
        entering = set(first)
        self._enter([index for index, trial in enumerate(self.trials) if trial in entering])

    def _go_round(self) -> bool:
        """One step. False once the verdict stands."""
        pool = np.flatnonzero(self.in_pool)
        outside = self._outside(pool)
        self.outcome.outliers = self._trials(outside)
        if len(outside) == 0:
            self._mark(pool, self.rules.fit(self.values[pool], self.pressures[pool]))
        if len(outside) == 0 and not self.entered.all():
            self._join(pool)
            return True
        if len(outside) == 0 or not self._may_replace(len(outside)):
            self.outcome.verdict = Verdict.REFUSED if len(outside) else Verdict.ACCEPTABLE
            return False
        return self._replace(pool, outside)

    def _mark(self, pool: Indexes, band: Band) -> None:
        pressures = self.pressures[pool]
        day = int(self.day_numbers[pool].max())
        self.outcome.milestones.append(Milestone(day, band, (float(pressures.min()), float(pressures.max()))))

    def _may_replace(self, outliers: int) -> bool:
        table = self.table
        count = 1 if table.makers_choice else outliers
        rounds_left = table.rounds is None or len(self.outcome.rounds) < table.rounds
        return rounds_left and (table.most is None or self.replaced + count <= table.most)

    def _replace(self, pool: Indexes, outside: Indexes) -> bool:
        each = self.table.each_in(len(self.outcome.rounds))
        leaving = [self._makers_choice(outside, each, pool)] if self.table.makers_choice else outside.tolist()
        ends = self._ends(pool, leaving)
        called = {index: self._called(index, each, near=index in ends) for index in leaving}
        named = {self.trials[index]: self._trials(new) for index, new in called.items()}
        lost = [index for index in ends if not any(self._is_near(new, index) for new in called[index])]
        if lost or any(len(new) < each for new in called.values()):
            self.outcome.due = named
            self.outcome.each = each
            self.outcome.ends = {self.trials[index]: ends[index] for index in lost}
            return False
        centre = self.rules.fit(self.values[pool], self.pressures[pool]).centre
        self.outcome.rounds.append(Round(centre, len(pool), named))
        self.replaced += len(leaving)
        self.in_pool[leaving] = False
        self._enter([index for new in called.values() for index in new])
        return True

    def _called(self, index: int, each: int, *, near: bool = False) -> list[int]:
        """A run's replacements, up to and including the day on which there were enough, and if asked one near it."""
        offered = [child for child in self.children.get(index, ()) if not self.entered[child]]
        first_near = next((child for child in offered if not near or self._is_near(child, index)), None)
        if len(offered) <= each or first_near is None:
            return offered
        last_day = max(self.days[offered[each - 1]], self.days[first_near])
        return [child for child in offered if self.days[child] <= last_day]

    def _ends(self, pool: Indexes, leaving: list[int]) -> dict[int, bool]:
        """Of a slope or line, the leaving runs that alone hold its highest (True) or lowest (False) set pressure."""
        if self.rules.whole_design or not self.rules.needs_different_pressures:
            return {}
        settings = {index: tested_psig(self.trials[index], self.rules) for index in pool.tolist()}
        staying = {setting for index, setting in settings.items() if index not in leaving}
        highest = max(settings.values())
        lost = {min(settings.values()), highest} - staying
        return {index: settings[index] == highest for index in leaving if settings[index] in lost}

    def _is_near(self, new: int, old: int) -> bool:
        setting, lost = (tested_psig(self.trials[index], self.rules) for index in (new, old))
        return agree(setting, lost, self.rules.edition.near_pressure_pct)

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
        entering = self._beside_outliers(np.concatenate([pool, joining]), later, outside)
        self._enter(entering)
        self.outcome.uncalled += self._trials(np.concatenate([joining, entering]))

    def _beside_outliers(self, pool: Indexes, later: Indexes, outside: Indexes) -> Indexes:
        """The runs that join while others are outside the band: day by day, so that no day undoes an earlier one.

        They stop before a day that would hide an outlier, and with a day that refuses the series.
        """
        count = 0
        for end in [*(np.flatnonzero(np.diff(self.batches[later])) + 1), len(later)] if len(later) else []:
            if not self._may_replace(len(outside)):
                break
            now_outside = self._outside(np.concatenate([pool, later[:end]]))
            if not np.isin(outside, now_outside).all():
                break
            count = end
            outside = now_outside
        return later[:count]

    def _first_outliers(self, pool: Indexes, queue: Indexes) -> tuple[int, Indexes]:
        """How many of the queue join before any run is outside the band, and which runs then are."""
        indexes = np.concatenate([pool, queue])
        values = self.values[indexes]
        pressures = self.pressures[indexes]
        for count in np.flatnonzero(np.diff(self.batches[queue])) + 1:
            end = len(pool) + count
            band = self.rules.fit(values[:end], pressures[:end])
            if (outside := band.outside(values[:end], pressures[:end])).any():
                return int(count), indexes[:end][outside]
            self._mark(indexes[:end], band)
        return len(queue), pool[:0]
