"""A sheet that is sent again: which of its rows change a run on record, and what is to be done with each."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from calculations.errors import Refusal
from calculations.evaluation import Standing, check_run
from calculations.evaluation.records import to_json
from calculations.vocabulary import Term
from certification.testruns.actions import NewRun
from certification.testruns.actions.resending import comparable, was_entered_as
from certification.testruns.actions.runs import MAX_RUNS
from certification.testruns.labels import describe_change
from certification.testruns.likeness import Readings, serial_key
from certification.testruns.models import Run, Series

CHOICE_KEY = "changed:"
"""With a row's place, the key of its choice among a pending sheet's answers."""
_ASIDES = {"gas", "remarks", "stated_coefficient"}
"""A row that differs in nothing else is no other test."""
_RESULTS = ("capacity", "collected_mass_lb", "flow_resistance")


class Choice(Term):
    CORRECT = "correct", "Correct the run on record"
    ADD = "add", "It is another test: add it as a new run"
    LEAVE = "leave", "Leave this row out"


@dataclass(frozen=True)
class Difference:
    field: str
    label: str
    old: str
    new: str
    undoes_correction: bool
    """The figure on record came from a correction, which this sheet may not know of."""


@dataclass(frozen=True)
class ChangedRow:
    record: Run
    row: NewRun
    differences: list[Difference]
    choices: list[Choice]
    choice: Choice

    @property
    def place(self) -> str:
        return self.row.run.place


@dataclass(frozen=True)
class SentAgain:
    changed: list[ChangedRow]
    others: list[NewRun]
    """The rows that are to be added, or are on record as they stand."""
    unseen: list[NewRun]
    """Those of them that are to be added."""

    @property
    def corrections(self) -> list[ChangedRow]:
        return [one for one in self.changed if one.choice == Choice.CORRECT]


def choices_in(answers: Mapping[str, str]) -> dict[str, Choice]:
    chosen = {key: value for key, value in answers.items() if key.startswith(CHOICE_KEY) and value in list(Choice)}
    return {key.removeprefix(CHOICE_KEY): Choice(value) for key, value in chosen.items()}


def sent_again(series: Series, rows: Sequence[NewRun], choices: Mapping[str, Choice]) -> SentAgain:
    """A run whose own row is still in the sheet is changed by no other row: that one is a further test."""
    # More rows than a series holds are refused in any case.
    records = list(series.runs.prefetch_related("corrections")) if len(rows) <= MAX_RUNS else []
    rows = _with_readings_kept(rows, records, choices)
    unseen, unmatched = _without_the_unchanged(rows, records)
    # Where one valve makes many runs, its serial tells nothing unless the sheet is plainly the earlier one.
    telling = len(unseen) < len(rows) or not series.procedure.one_valve
    changed = [_changed(record, row, choices.get(row.run.place), telling) for row, record in _pairs(unseen, unmatched)]
    taken = {id(one.row) for one in changed if one.choice != Choice.ADD}
    return SentAgain(changed, *([row for row in some if id(row) not in taken] for some in (rows, unseen)))


def _with_readings_kept(rows: Sequence[NewRun], records: Sequence[Run], choices: Mapping[str, Choice]) -> list[NewRun]:
    """A laboratory that voids a row often empties it. Its run keeps the readings that are on record."""
    if not any(row.run.void for row in rows):
        return list(rows)
    unseen, unmatched = _without_the_unchanged(rows, records)
    kept = {}
    for row, record in _pairs(unseen, unmatched):
        left = {name: value for name, value in comparable(row).items() if name not in {"void", *_ASIDES}}
        if row.run.void and left.items() <= comparable(record).items() and choices.get(row.run.place) != Choice.ADD:
            remarks = row.run.remarks or record.data.get("remarks")
            run = replace(record.as_run(), place=row.run.place, void=row.run.void, remarks=remarks)
            kept[id(row)] = NewRun(run, record.entered | dict(row.entered))
    return [kept.get(id(row), row) for row in rows]


def _without_the_unchanged(rows: Sequence[NewRun], records: Sequence[Run]) -> tuple[list[NewRun], list[Run]]:
    stored = {record: comparable(record) for record in records}
    unseen = []
    for row in rows:
        new = comparable(row) if stored else {}
        alike = (record for record, old in stored.items() if _says_the_same(old, new))
        earlier = (record for record in stored if record.corrections.all() and was_entered_as(record, row))
        if record := next(alike, None) or next(earlier, None):
            del stored[record]
        else:
            unseen.append(row)
    return unseen, list(stored)


def _says_the_same(old: Mapping[str, Any], new: Mapping[str, Any]) -> bool:
    return new.items() <= old.items() and old.keys() - new.keys() <= _ASIDES


def _pairs(rows: Sequence[NewRun], records: Sequence[Run]) -> Iterator[tuple[NewRun, Run]]:
    """Each row with the run that it is nearest to: one of its serial, or one that differs in the serial alone."""
    stored = {record: comparable(record) for record in records}
    by_serial, by_the_rest = defaultdict(list), defaultdict(list)
    for record, old in stored.items():
        by_serial[serial_key(record.data["serial"])].append(record)
        if Readings(record.data, record.entered).is_distinctive:
            by_the_rest[_but_the_serial(old)].append(record)
    near = []
    for index, row in enumerate(rows if records else ()):
        new = comparable(row)
        for record in by_serial[serial_key(row.run.serial)] + by_the_rest[_but_the_serial(new)]:
            near.append((len(_differing(stored[record], new)), index, record.number, record))
    paired: dict[int, Run] = {}
    for _, index, _, record in sorted(near, key=lambda each: each[:3]):
        if index not in paired and record in stored:
            del stored[record]
            paired[index] = record
    return ((rows[index], paired[index]) for index in sorted(paired))


def _but_the_serial(data: Mapping[str, Any]) -> str:
    return repr(sorted(item for item in data.items() if item[0] not in {"serial", *_ASIDES}))


def _differing(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[str]:
    return [name for name in {**old, **new} if old.get(name) != new.get(name)]


def _changed(record: Run, row: NewRun, chosen: Choice | None, telling: bool) -> ChangedRow:
    names = _differing(comparable(record), comparable(row))
    corrected = {name for correction in record.corrections.all() for name in correction.changes}
    new = to_json(row.run)
    differences = []
    for name in names:
        told = describe_change(name, record.data, record.entered, new, row.entered)
        differences.append(Difference(name, told["label"], told["old_text"], told["new_text"], name in corrected))
    choices = [one for one in Choice if one != Choice.ADD or set(names) - _ASIDES]
    choice = chosen if chosen and chosen in choices else _suggested(record, row, names, telling)
    return ChangedRow(record, row, differences, choices, choice)


def _suggested(record: Run, row: NewRun, names: Sequence[str], telling: bool) -> Choice:
    """A correction would take a real test off the record, so any sign of a second test speaks against one."""
    if not set(names).intersection(_RESULTS):
        return Choice.CORRECT
    repeats = row.run.replaces == row.run.serial and "replaces" in names
    second_test = "test_date" in names or repeats or row.run.void or not telling or _went_wrong(record)
    return Choice.ADD if second_test else Choice.CORRECT


def _went_wrong(record: Run) -> bool:
    """Such a run is the one that a laboratory repeats."""
    try:
        return check_run(record.as_run(), record.series.as_basis()).standing in (
            Standing.BROKE_CONDITION,
            Standing.FAILED,
        )
    except Refusal:
        return False
