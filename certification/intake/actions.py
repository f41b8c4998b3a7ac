"""Runs onto the record, from a file or from rows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import timedelta

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.common.errors import Conflict, required
from certification.intake.completing import completions
from certification.intake.models import PendingSheet, RememberedAnswers
from certification.intake.queries import remembered_answers, size_names
from certification.sheets import ReadOptions, RunSheet, limits, read_runs
from certification.sheets.options import NO_OPTIONS
from certification.sheets.reader import Rows
from certification.testruns import actions as testruns
from certification.testruns.models import Run, Series
from certification.testruns.queries import acting_for, visible_runs, workable_series

PENDING_FOR = timedelta(days=7)


@dataclass(frozen=True)
class Recorded:
    added: list[Run]
    already_on_record: int
    notes: tuple[str, ...]

    def __str__(self) -> str:
        if not self.added:
            return "Nothing was added: every run was on record already."
        old = f" {self.already_on_record} more had been there already." if self.already_on_record else ""
        return f"{len(self.added)} {'run is' if len(self.added) == 1 else 'runs are'} now on record.{old}"


def record_runs(
    series_id: int, source: bytes | Rows, *, by: User, name: str = "", options: ReadOptions = NO_OPTIONS
) -> Recorded:
    """Add the unseen runs of a file, which is kept, or of rows keyed by field or heading. All or none.

    The reading is done before the series is locked. Remembered answers play no part: they need a preview.
    """
    series = get_object_or_404(workable_series(by), pk=series_id)
    sheet = read_runs(source, options, size_names(series))
    original = (name or "sheet", source) if isinstance(source, bytes) else None
    added = testruns.add_runs(series.pk, new_runs(sheet), by=by, sheet=original)
    return Recorded(added, len(sheet.runs) - len(added), sheet.notes)


def new_runs(sheet: RunSheet) -> list[testruns.NewRun]:
    return [testruns.NewRun(run, entered) for run, entered in zip(sheet.runs, sheet.entered, strict=True)]


@transaction.atomic
def send_sheet(series_id: int, name: str, content: bytes, *, by: User) -> PendingSheet:
    """Hold a file for its preview, in place of the sender's last one."""
    series = testruns.lock_editable(series_id, by)
    if len(content) > limits.MOST_BYTES:
        raise Refusal(limits.TOO_LARGE)
    PendingSheet.objects.filter(sent_at__lt=timezone.now() - PENDING_FOR).delete()
    held = {"name": name[-255:], "content": content, "answers": remembered_answers(series, by)}
    return PendingSheet.objects.update_or_create(series=series, sender=by, defaults=held)[0]


@transaction.atomic
def answer(series_id: int, answers: Mapping[str, str], *, version: str, by: User) -> None:
    """Replace the answers with which the pending sheet is read."""
    pending = _pending(testruns.lock_editable(series_id, by), version, by)
    pending.answers = dict(answers)
    pending.save(update_fields=["answers"])


@transaction.atomic
def record_pending(series_id: int, *, version: str, by: User) -> Recorded:
    """Record the sheet as it was previewed, and remember the answers for the laboratory's next one."""
    series = testruns.lock_editable(series_id, by)
    pending = _pending(series, version, by)
    recorded = record_runs(series.pk, bytes(pending.content), by=by, name=pending.name, options=pending.options)
    lasting = {key: value for key, value in pending.answers.items() if key != "worksheet"}
    RememberedAnswers.objects.update_or_create(
        laboratory=series.laboratory, given_by=acting_for(by, series), defaults={"answers": lasting}
    )
    pending.delete()
    return recorded


@transaction.atomic
def complete_from_pending(series_id: int, *, version: str, reason: str, by: User) -> list[Run]:
    """Give runs on record the readings that the previewed sheet adds to them, each as a correction. All or none."""
    series = testruns.lock_editable(series_id, by)
    pending = _pending(series, version, by)
    sheet = read_runs(bytes(pending.content), pending.options, size_names(series))
    found = completions(series, new_runs(sheet))
    if not found:
        raise Refusal("This sheet adds no reading to a run on record.")
    because = f"{required(reason)} (from “{pending.name}”)"
    return [testruns.correct_run(one.record.pk, one.completed, reason=because, by=by) for one in found]


def correct_from_row(
    run_id: int, row: Mapping[str, object], *, reason: str, by: User, options: ReadOptions = NO_OPTIONS
) -> Run:
    """``row`` is the whole run as it should have been entered."""
    stored = get_object_or_404(visible_runs(by), pk=run_id)
    (new,) = new_runs(read_runs([row], options, size_names(stored.series)))
    placed = replace(new, run=replace(new.run, place=f"Run {stored.number}"))
    return testruns.correct_run(run_id, placed, reason=reason, by=by)


def _pending(series: Series, version: str, by: User) -> PendingSheet:
    pending = PendingSheet.objects.filter(series=series, sender=by).first()
    if not pending or pending.version != version:
        raise Conflict("The sheet has changed or been recorded since this page was shown. Look it over again.")
    return pending
