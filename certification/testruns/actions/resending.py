"""Corrections that come together, in a sheet that is sent again."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction

from certification.accounts.models import User
from certification.common.errors import required
from certification.files.store import store
from certification.testruns.actions.runs import NewRun, _check, _data, _fingerprint, _rounded, correct_run
from certification.testruns.actions.state import lock_editable
from certification.testruns.models import Run, Series, Upload


def comparable(new: NewRun | Run) -> dict[str, Any]:
    """By field, in a form in which two entries of one figure are equal."""
    data = new.data if isinstance(new, Run) else _data(new.run)
    return {name: _rounded(value) for name, value in data.items()}


def was_entered_as(record: Run, new: NewRun) -> bool:
    """Whether these are the readings that the run had before it was corrected."""
    return record.fingerprint == _fingerprint(_data(new.run)) != _fingerprint(record.data)


def check_corrections(series: Series, corrections: Mapping[int, NewRun], added: Sequence[NewRun] = ()) -> None:
    """Refuses what the series would be with these corrections, by the id of their run, and these further runs."""
    untouched = [record.as_run() for record in series.runs.exclude(pk__in=corrections)]
    _check(series, untouched, [new.run for new in (*corrections.values(), *added)])


@transaction.atomic
def correct_runs(
    series_id: int, corrections: Mapping[int, NewRun], *, reason: str, by: User, sheet: tuple[str, bytes] | None = None
) -> list[Run]:
    """Correct runs, by their ids: all or none. ``sheet`` is the name and content of their file, which is kept."""
    series = lock_editable(series_id, by)
    because = f"{required(reason)} (from “{sheet[0]}”)" if sheet else reason
    records = series.runs.filter(pk__in=corrections)
    corrected = [correct_run(record.pk, corrections[record.pk], reason=because, by=by) for record in records]
    if sheet:
        Upload.objects.create(series=series, file=store(sheet[1], sheet[0]), uploaded_by=by)
    return corrected
