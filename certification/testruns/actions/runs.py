import hashlib
import json
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calculations.errors import Refusal
from calculations.evaluation import evaluate, inputs
from calculations.evaluation.records import to_json
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import required
from certification.designs.lineage import names_in
from certification.files.store import store
from certification.organizations.roles import require
from certification.testruns.actions.state import changed, lock_editable
from certification.testruns.labels import describe_change
from certification.testruns.likeness import keys_of
from certification.testruns.models import Correction, Run, Series, Upload
from certification.testruns.picks import unpicked
from certification.testruns.queries import acting_for, may_correct
from certification.testruns.readiness import joinable_series
from certification.testruns.voiding import check_voiding

MAX_RUNS = 500
"""In one series. A real one has some tens, and every run is worked out in the signed report."""
_NOT_READINGS = ("gas", "remarks", "stated_coefficient")

after_correction: list[Callable[[Correction], None]] = []
"""The amendments stand above this app, and hand in their function at start-up. It runs in the same transaction."""


@dataclass(frozen=True)
class NewRun:
    run: inputs.Run
    entered: Mapping[str, str] = field(default_factory=dict)
    """Each figure as it was typed, by the name of its field."""


@transaction.atomic
def add_runs(series_id: int, runs: Sequence[NewRun], *, by: User, sheet: tuple[str, bytes] | None = None) -> list[Run]:
    """Put on record the runs that are not yet there, all or none. ``sheet`` is the name and content of their file."""
    series = lock_editable(series_id, by)
    fresh = unseen_runs(series, runs)
    if not fresh:
        return []
    upload = sheet and Upload.objects.create(series=series, file=store(sheet[1], sheet[0]), uploaded_by=by)
    source = {"upload": upload, "entered_by": by, "entered_for": acting_for(by, series)}
    added = _append(series, [_row(new.run, entered=dict(new.entered), **source) for new in fresh])
    details = {"sheet": upload.file.name, "sha256": upload.file.sha256} if upload else {}
    trail.record("series.runs_added", series, by=by, runs=", ".join(map(str, added)), **details)
    return added


def unseen_runs(series: Series, runs: Sequence[NewRun]) -> list[NewRun]:
    """The runs that ``add_runs`` would add. Refuses what it would refuse, and stores nothing."""
    stored = list(series.runs.all())
    known = Counter(mark for row in stored for mark in {row.fingerprint, _fingerprint(row.data)})
    fresh = []
    for new in runs:
        mark = _fingerprint(_data(new.run))
        known[mark] -= 1
        if known[mark] < 0:
            fresh.append(new)
    _check(series, [row.as_run() for row in stored], [new.run for new in fresh])
    return fresh


def added_readings(row: Run, run: inputs.Run) -> list[str] | None:
    """The labels of what ``run`` has and ``row`` lacks. None if ``run`` changes or lacks anything that ``row`` has."""
    new = _data(run)
    if any(_rounded(new.get(name)) != _rounded(value) for name, value in row.data.items()):
        return None
    return [describe_change(name, row.data, {}, new, {})["label"] for name in new if name not in row.data]


@transaction.atomic
def correct_run(run_id: int, corrected: NewRun, *, reason: str, by: User) -> Run:
    """Replace a run's figures. ``corrected`` is the whole run as it should have been entered."""
    series = lock_editable(get_object_or_404(Run, pk=run_id).series_id, by)
    row, side = series.runs.get(pk=run_id), acting_for(by, series)
    require(may_correct(row, side), "the laboratory, in the series where this run was entered,")
    new = _data(corrected.run)
    names = [name for name in row.data | new if _rounded(row.data.get(name)) != _rounded(new.get(name))]
    if not names:
        raise Refusal("Nothing was changed.")
    check_voiding(row, corrected.run, names, side)
    others = [other.as_run() for other in series.runs.exclude(pk=row.pk)]
    _check_correction(series, others, row, corrected.run)
    changes = {name: describe_change(name, row.data, row.entered, new, corrected.entered) for name in names}
    correction = Correction.objects.create(
        run=row, changes=changes, reason=required(reason), corrected_by=by, corrected_for=side
    )
    _apply(row, corrected, names)
    changed(series)
    for file in after_correction:
        file(correction)
    said = "; ".join(f"{one['label']}: {one['old_text']} → {one['new_text']}" for one in changes.values())
    trail.record("series.run_corrected", series, by=by, run=str(row), changes=said, reason=reason.strip())
    return row


@transaction.atomic
def join_series(series_id: int, *, earlier_id: int, by: User) -> list[Run]:
    """Take all the runs of a signed one-size series into a three-size series (UG-131(o)(1)(c))."""
    series = lock_editable(series_id, by)
    earlier = next((one for one in joinable_series(series, by) if one.pk == earlier_id), None)
    if earlier is None:
        raise Refusal("Choose a signed, acceptable one-size series of this design that has not joined yet.")
    originals = list(earlier.runs.all())
    names = names_in(series.revision, of=earlier.revision)
    taken = {row: replace(row.as_run(), size=names.get(row.data["size"], row.data["size"])) for row in originals}
    _check(series, [row.as_run() for row in series.runs.all()], list(taken.values()))
    kept = ("entered", "upload", "entered_by", "entered_for")
    copies = [_row(taken[row], origin=row, **{name: getattr(row, name) for name in kept}) for row in originals]
    added = _append(series, copies)
    trail.record("series.joined", series, by=by, earlier=str(earlier), runs=", ".join(map(str, added)))
    return added


def _check(series: Series, stored: Sequence[inputs.Run], fresh: Sequence[inputs.Run]) -> None:
    if len(stored) + len(fresh) > MAX_RUNS:
        raise Refusal(f"A series holds at most {MAX_RUNS} runs; these would make {len(stored) + len(fresh):,}.")
    problems = [f"{run.place}, Test date: {problem}" for run in fresh if (problem := _date_problem(series, run))]
    problems += unpicked(series, fresh)
    problems += _input_errors(series, [*stored, *fresh])
    if problems:
        raise Refusal(*problems)


def _check_correction(series: Series, others: Sequence[inputs.Run], row: Run, corrected: inputs.Run) -> None:
    """Newer rules can refuse several stored runs at once. Those are mended one by one, so old faults may stay."""
    place = f"Run {row.number}"
    try:
        _check(series, others, [replace(corrected, place=place)])
    except Refusal as refusal:
        before = _input_errors(series, [*others, row.as_run()])
        its_own = (f"{place},", f"{place}:")
        if problems := [one for one in refusal.problems if one not in before or one.startswith(its_own)]:
            raise Refusal(*problems) from refusal


def _input_errors(series: Series, runs: Sequence[inputs.Run]) -> Sequence[str]:
    try:
        evaluate(runs, series.as_basis())
    except Refusal as refusal:
        return refusal.problems
    return ()


def _date_problem(series: Series, run: inputs.Run) -> str:
    if run.test_date is None:
        return "it is empty. The laboratory, observer and instruments are checked as of that day."
    if (run.test_date - timezone.localdate()).days > 1:  # a laboratory may be a day ahead of the body
        return f"{run.test_date} is in the future."
    if series.earliest_test_date and run.test_date < series.earliest_test_date:
        return f"{run.test_date} is before {series.earliest_test_date}, when these samples were picked."
    return ""


def _row(run: inputs.Run, **source: Any) -> Run:
    data = _data(run)
    return Run(data=data, fingerprint=_fingerprint(data), test_date=run.test_date, **keys_of(data), **source)  # type: ignore[misc]


def _append(series: Series, rows: list[Run]) -> list[Run]:
    for number, row in enumerate(rows, start=Run.on_record.filter(series=series).count() + 1):
        row.series, row.number = series, number
    Run.objects.bulk_create(rows)
    changed(series)
    return rows


def _apply(row: Run, corrected: NewRun, names: Sequence[str]) -> None:
    """Touch only the fields that changed, so that the rest stay as first entered."""
    for stored, new in ((row.data, _data(corrected.run)), (row.entered, corrected.entered)):
        for name in names:
            stored.pop(name, None)
        stored.update({name: new[name] for name in names if name in new})
    row.test_date = row.data["test_date"]
    for name, key in keys_of(row.data).items():
        setattr(row, name, key)
    row.save()


def _data(run: inputs.Run) -> dict[str, Any]:
    return {name: value for name, value in to_json(run).items() if value is not None and name != "place"}


def _rounded(value: Any) -> Any:
    """A figure that has been to metric and back is still the same figure."""
    if isinstance(value, list):
        return [_rounded(each) for each in value]
    return f"{value:.9g}" if isinstance(value, int | float) and not isinstance(value, bool) else value


def _fingerprint(data: Mapping[str, Any]) -> str:
    # These are no readings, and runs that were stored without them must still be recognized.
    figures = {name: _rounded(value) for name, value in data.items() if name not in _NOT_READINGS}
    return hashlib.sha256(json.dumps(figures, sort_keys=True).encode()).hexdigest()
