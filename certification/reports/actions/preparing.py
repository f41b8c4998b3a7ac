from django.db import transaction
from django.shortcuts import get_object_or_404

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict
from certification.files.store import store
from certification.jobs import queue
from certification.jobs.mail import send_mail
from certification.reports import document
from certification.reports.actions.revising import supersede
from certification.reports.actions.signing import lock_report
from certification.reports.models import UNSIGNED, Report, Status
from certification.reports.readiness import still_holds
from certification.testruns.actions.state import changed, lock_editable
from certification.testruns.queries import workable_series
from certification.testruns.readiness import blockers

RENDER = "reports.render"


def request_report(series_id: int, *, by: User, metric: bool | None = None) -> Report:
    """Have a report of the current evaluation made, in the requester's units unless ``metric`` says otherwise."""
    _evaluate_again_if_rules_changed(series_id, by)
    return _request(series_id, by, by.metric if metric is None else metric)


@transaction.atomic
def _evaluate_again_if_rules_changed(series_id: int, by: User) -> None:
    """In a transaction of its own, since the request that follows is then refused."""
    series = lock_editable(series_id, by)
    if series.current_evaluation and not still_holds(series.current_evaluation):
        changed(series)
        trail.record("series.outdated_by_corrected_rules", series, by=None)


@transaction.atomic
def _request(series_id: int, by: User, metric: bool) -> Report:
    series = lock_editable(series_id, by)
    if problems := blockers(series):
        raise Refusal(*problems)
    if (evaluation := series.current_evaluation) is None:
        raise Conflict("The runs are being evaluated. Ask for the report when the verdict is in.")
    latest = series.reports.select_for_update(no_key=True).first()
    if latest and latest.status in UNSIGNED:
        if (latest.evaluation, latest.metric) == (evaluation, metric):
            return latest
        supersede(latest, by=by)
    revision = latest.revision + 1 if latest else 1
    report = series.reports.create(revision=revision, evaluation=evaluation, metric=metric, requested_by=by)
    trail.record("report.requested", report, by=by, verdict=evaluation.verdict)
    queue.enqueue(RENDER, subject=report, report_id=report.pk)
    return report


def render_report(report_id: int) -> None:
    """Render with no lock held. The bytes are kept only if the data has stayed the same meanwhile."""
    report = Report.objects.get(pk=report_id)
    if report.status == Status.RENDERING:
        _keep(report_id, None if report.is_stale else document.render(report))


@transaction.atomic
def _keep(report_id: int, pdf: bytes | None) -> None:
    report = lock_report(Report.objects.all(), report_id)
    series = report.series
    if report.status != Status.RENDERING:
        return
    if pdf is None or report.is_stale or series.abandoned_at:
        supersede(report, by=None)
        return
    report.file = store(pdf, document.file_name(report))
    report.advance(to=Status.AWAITING_OBSERVER)
    trail.record("report.rendered", report, by=None, sha256=report.file.sha256)
    send_mail(
        series.observer,
        subject=f"{report} is ready for your signature",
        body=f"Please read the test data report of {series.revision} for {series.owner}, and sign it as its observer.",
        link=report.get_absolute_url(),
    )


def retry_rendering(report_id: int, *, by: User) -> None:
    job = queue.latest(RENDER, get_object_or_404(Report, series__in=workable_series(by), pk=report_id))
    if not job or not job.failed:
        raise Conflict("There is no failed rendering to try again.")
    queue.retry(job.pk, by=by)
