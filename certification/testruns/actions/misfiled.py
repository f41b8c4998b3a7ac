"""Void runs that belong to another job. The caller has everyone's consent, and holds the lock on the series."""

from collections.abc import Sequence

from django.utils import timezone

from certification.accounts.models import User
from certification.audit import trail
from certification.testruns.actions.state import changed
from certification.testruns.models import Run, Series


def void_runs(series: Series, runs: Sequence[Run], *, reason: str, agreed_by: str, by: User) -> None:
    """They keep their numbers and readings, and leave ``series.runs``."""
    misfiling = series.misfilings.create(reason=reason, agreed_by=agreed_by, voided_at=timezone.now())
    series.runs.filter(pk__in=[run.pk for run in runs]).update(misfiling=misfiling)
    if not series.runs.exists():
        series.evaluation = None
    changed(series)
    details = {"runs": ", ".join(map(str, runs)), "reason": reason, "agreed_by": agreed_by}
    trail.record("series.runs_voided_as_misfiled", series, by=by, **details)
