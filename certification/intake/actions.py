"""Runs onto the record, from a file or from rows."""

from collections.abc import Collection, Mapping, Sequence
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
from certification.intake.queries import remembered_answers
from certification.intake.reading import lasting, rows_of, scan_correction, scan_for
from certification.intake.resending import Choice, SentAgain, choices_in, sent_again
from certification.sheets import ReadOptions, RunSheet, limits
from certification.sheets.files import why_too_large
from certification.sheets.options import NO_OPTIONS
from certification.sheets.reader import Rows
from certification.testruns import actions as testruns
from certification.testruns.actions.resending import correct_runs
from certification.testruns.models import Run, Series
from certification.testruns.queries import acting_for, visible_runs, workable_series

PENDING_FOR = timedelta(days=7)


@dataclass(frozen=True)
class Recorded:
    added: list[Run]
    already_on_record: int
    notes: tuple[str, ...]
    corrected: Sequence[Run] = ()

    def __str__(self) -> str:
        if not self.added:
            return "Nothing was added: every run was on record already."
        old = f" {self.already_on_record} more had been there already." if self.already_on_record else ""
        return f"{len(self.added)} {'run is' if len(self.added) == 1 else 'runs are'} now on record.{old}"


def record_runs(
    series_id: int,
    source: bytes | Rows,
    *,
    by: User,
    name: str = "",
    options: ReadOptions = NO_OPTIONS,
    leave_out: Collection[str] = (),
) -> Recorded:
    """Add the unseen runs of a file, which is kept, or of rows keyed by field or heading. All or none.

    The reading is done before the series is locked. Remembered answers play no part: they need a preview.
    ``leave_out`` are the places of rows to pass over.
    """
    series = get_object_or_404(workable_series(by), pk=series_id)
    table = scan_for(series, source, options).checked()
    rows = [row for row in rows_of(table) if row.run.place not in leave_out]
    added = testruns.add_runs(series.pk, rows, by=by, sheet=_file(name, source))
    return Recorded(added, len(rows) - len(added), tuple(table.notes))


def record_again(
    series_id: int,
    source: bytes | Rows,
    *,
    reason: str,
    by: User,
    name: str = "",
    options: ReadOptions = NO_OPTIONS,
    choices: Mapping[str, Choice] | None = None,
) -> Recorded:
    """Take a corrected sheet: its changed rows correct their runs, and its new rows are added. All or none.

    ``choices`` say, by place, what to do with a changed row in place of what is suggested.
    """
    series = get_object_or_404(workable_series(by), pk=series_id)
    table = scan_for(series, source, options).checked()
    with transaction.atomic():
        series = testruns.lock_editable(series_id, by)
        again = sent_again(series, rows_of(table), choices or {})
        corrected = _correct(series, again, reason, by, _file(name, source))
        added = testruns.add_runs(series.pk, again.others, by=by, sheet=_file(name, source))
    return Recorded(added, len(again.others) - len(added), tuple(table.notes), corrected)


def _file(name: str, source: bytes | Rows) -> tuple[str, bytes] | None:
    return (name or "sheet", source) if isinstance(source, bytes) else None


def _correct(series: Series, again: SentAgain, reason: str, by: User, sheet: tuple[str, bytes] | None) -> list[Run]:
    corrections = {one.record.pk: one.row for one in again.corrections}
    return correct_runs(series.pk, corrections, reason=reason, by=by, sheet=sheet) if corrections else []


def new_runs(sheet: RunSheet) -> list[testruns.NewRun]:
    return [testruns.NewRun(run, entered) for run, entered in zip(sheet.runs, sheet.entered, strict=True)]


@transaction.atomic
def send_sheet(series_id: int, name: str, content: bytes, *, by: User) -> PendingSheet:
    """Hold a file for its preview, in place of the sender's last one."""
    series = testruns.lock_editable(series_id, by)
    if len(content) > limits.MOST_BYTES:
        raise Refusal(why_too_large(content))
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
    table = scan_for(series, bytes(pending.content), pending.options).checked()
    again = sent_again(series, rows_of(table), choices_in(pending.answers))
    if again.corrections:
        raise Refusal("This sheet changes runs that are on record. First say what to do with those rows.")
    added = testruns.add_runs(series.pk, again.others, by=by, sheet=(pending.name, bytes(pending.content)))
    _remember(series, pending, by)
    pending.delete()
    return Recorded(added, len(again.others) - len(added), tuple(table.notes))


@transaction.atomic
def correct_from_pending(
    series_id: int, *, version: str, reason: str, by: User, data_version: int | None = None
) -> list[Run]:
    """Correct the runs on record that the previewed sheet changes. All or none. Its new rows stay pending.

    ``data_version`` is that of the series when the old and new figures were shown.
    """
    series = testruns.lock_editable(series_id, by)
    pending = _pending(series, version, by)
    if data_version not in (None, series.data_version):
        raise Conflict("The series has changed since this page was shown. Look it over again.")
    table = scan_for(series, bytes(pending.content), pending.options).checked()
    again = sent_again(series, rows_of(table), choices_in(pending.answers))
    if not again.corrections:
        raise Refusal("This sheet changes no run on record.")
    _remember(series, pending, by)
    return _correct(series, again, reason, by, (pending.name, bytes(pending.content)))


def _remember(series: Series, pending: PendingSheet, by: User) -> None:
    RememberedAnswers.objects.update_or_create(
        laboratory=series.laboratory, given_by=acting_for(by, series), defaults={"answers": lasting(pending.answers)}
    )


@transaction.atomic
def complete_from_pending(series_id: int, *, version: str, reason: str, by: User) -> list[Run]:
    """Give runs on record the readings that the previewed sheet adds to them, each as a correction. All or none."""
    series = testruns.lock_editable(series_id, by)
    pending = _pending(series, version, by)
    found = completions(series, rows_of(scan_for(series, bytes(pending.content), pending.options).checked()))
    if not found:
        raise Refusal("This sheet adds no reading to a run on record.")
    because = f"{required(reason)} (from “{pending.name}”)"
    return [testruns.correct_run(one.record.pk, one.completed, reason=because, by=by) for one in found]


def correct_from_row(
    run_id: int, row: Mapping[str, object], *, reason: str, by: User, options: ReadOptions = NO_OPTIONS
) -> Run:
    """``row`` is the whole run as it should have been entered."""
    stored = get_object_or_404(visible_runs(by), pk=run_id)
    (new,) = rows_of(scan_correction(stored, row, options).checked())
    placed = replace(new, run=replace(new.run, place=f"Run {stored.number}"))
    return testruns.correct_run(run_id, placed, reason=reason, by=by)


def _pending(series: Series, version: str, by: User) -> PendingSheet:
    pending = PendingSheet.objects.filter(series=series, sender=by).first()
    if not pending or pending.version != version:
        raise Conflict("The sheet has changed or been recorded since this page was shown. Look it over again.")
    return pending
