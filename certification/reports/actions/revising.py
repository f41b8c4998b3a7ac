from django.db import transaction

from certification.accounts.models import User
from certification.audit import trail
from certification.common.doubts import Cause, open_doubts
from certification.common.errors import Conflict, required
from certification.common.records import lock
from certification.jobs.mail import send_mail
from certification.organizations.roles import reviewers
from certification.reports.models import UNDECIDED, Report, Status
from certification.reports.queries import parties
from certification.testruns import picks
from certification.testruns.actions.evaluating import evaluate_again
from certification.testruns.actions.state import unfreeze
from certification.testruns.models import Series
from certification.testruns.queries import workable_series


@transaction.atomic
def revise(series_id: int, *, by: User, reason: str) -> Series:
    """Open a signed series for changes. An accepted report stands until a later revision is accepted."""
    series = lock(workable_series(by), series_id)
    report = series.reports.select_for_update(no_key=True).first()
    if report is None or not series.frozen:
        raise Conflict("This series is open for changes already.")
    if report.status == Status.REJECTED:
        raise Conflict(f"{report} was rejected, and a rejection is final. Open a new series.")
    report.revised_because = required(reason)
    report.save()
    unfreeze(series)
    evaluate_again(series)
    trail.record("series.reopened", series, by=by, report=str(report), reason=report.revised_because)
    _tell(report, by)
    if report.status in UNDECIDED:
        supersede(report, by=by)
    summary = f"{report} was opened for a new revision."
    open_doubts(series, cause=Cause.REOPENED, by=by, summary=summary, reason=report.revised_because)
    return series


def supersede(report: Report, *, by: User | None) -> None:
    """The caller holds the lock."""
    report.advance(to=Status.SUPERSEDED)
    trail.record("report.superseded", report, by=by, reason=report.revised_because)
    picks.announce(report.series)


def _tell(report: Report, by: User) -> None:
    """Reviewers hear of it if the report is before them, or if a certification may rest on it."""
    concerns_body = report.status in (Status.SUBMITTED, Status.ACCEPTED)
    send_mail(
        [*parties(report.series), *(reviewers() if concerns_body else ())],
        subject=f"{report} is being revised",
        body=f"{by} has opened the data of {report.series.revision} for a new revision: {report.revised_because}",
        link=report.series.get_absolute_url(),
    )
