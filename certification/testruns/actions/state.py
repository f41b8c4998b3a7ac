"""Whether a series can change. A function that takes one series needs it locked by the caller."""

from django.db.models import QuerySet

from certification.accounts.models import User
from certification.common.doubts import Cause, open_doubts
from certification.common.errors import Conflict
from certification.common.records import lock
from certification.designs.lineage import last_correction, names_in
from certification.jobs import queue
from certification.testruns.actions.carrying import carry_series
from certification.testruns.models import Series
from certification.testruns.queries import workable_series

EVALUATE = "testruns.evaluate"


def lock_editable(series_id: int, user: User) -> Series:
    series = lock(workable_series(user), series_id)
    if series.abandoned_at:
        raise Conflict("This series was abandoned and can no longer change.")
    if series.frozen:
        raise Conflict("The report of this series has been signed, so its data is frozen. Start a new revision first.")
    return series


def changed(series: Series) -> None:
    """Make every evaluation and unsigned report out of date, and ask for a new evaluation.

    Whatever rests on a report that was signed with the earlier data comes into doubt.
    """
    outdate(series)
    summary = f"The data of {series} has changed since its report was signed."
    open_doubts(series, cause=Cause.CORRECTED, by=None, summary=summary)


def outdate(series: Series) -> None:
    """As ``changed``, where no reading is other than it was, so that nothing comes into doubt."""
    series.data_version += 1
    series.save()
    if series.runs.exists():
        queue.enqueue(EVALUATE, subject=series, series_id=series.pk)


def freeze(series: Series) -> None:
    series.frozen = True
    series.save(update_fields=["frozen"])


def unfreeze(series: Series) -> None:
    series.frozen = False
    series.save(update_fields=["frozen"])
    if series.procedure.certifies and (corrected := last_correction(series.revision)):
        carry_series(series, corrected, names_in(corrected, of=series.revision))
        changed(series)
    elif series.evaluation and series.evaluation.predates_fill_in:
        changed(series)


def outdate_unsigned(series: QuerySet[Series]) -> None:
    """Something that their reports would print has changed. This locks them."""
    unsigned = Series.objects.filter(pk__in=series, frozen=False, abandoned_at=None)
    for one in unsigned.select_for_update(no_key=True).order_by("pk"):
        outdate(one)
