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
from certification.reports.readiness import objections
from certification.testruns.actions.evaluating import evaluate_again, evaluate_series
from certification.testruns.actions.state import lock_editable
from certification.testruns.models import Evaluation, Series
from certification.testruns.queries import workable_series
from certification.testruns.readiness import blockers

RENDER = "reports.render"
REMAKE = "reports.remake"


def request_report(series_id: int, *, by: User, metric: bool | None = None) -> Report:
    """Have a report of the current evaluation made, in the requester's units unless ``metric`` says otherwise."""
    _evaluate_again_if_rules_changed(series_id, by)
    return _request(series_id, by, by.metric if metric is None else metric)


@transaction.atomic
def _evaluate_again_if_rules_changed(series_id: int, by: User) -> None:
    """In a transaction of its own, since the request that follows may then be refused."""
    evaluate_again(lock_editable(series_id, by))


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
    report = _begin(series, evaluation, latest, metric, by)
    trail.record("report.requested", report, by=by, verdict=evaluation.verdict, provisional=report.provisional)
    return report


def _begin(series: Series, evaluation: Evaluation, latest: Report | None, metric: bool, requester: User) -> Report:
    revision = latest.revision + 1 if latest else 1
    report = series.reports.create(revision=revision, evaluation=evaluation, metric=metric, requested_by=requester)
    queue.enqueue(RENDER, subject=report, report_id=report.pk)
    return report


def queue_remaking(series: Series) -> None:
    """If its newest report waits for the observer, have that made afresh. The caller holds the lock."""
    latest = series.reports.first()
    if latest and latest.status in UNSIGNED:
        queue.enqueue(REMAKE, subject=latest, report_id=latest.pk)


def remake_report(report_id: int) -> None:
    """Put a report of the current evaluation in the place of an unsigned one, as if its requester had asked again."""
    evaluate_series(Report.objects.get(pk=report_id).series_id)
    _remake(report_id)


@transaction.atomic
def _remake(report_id: int) -> None:
    old = lock_report(Report.objects.all(), report_id)
    series = old.series
    evaluation = series.current_evaluation
    overtaken = old != series.reports.first() or old.signatures.exists()
    if overtaken or evaluation is None or evaluation == old.evaluation or blockers(series):
        return
    if old.status in UNSIGNED:  # its rendering may have superseded it already
        supersede(old, by=None)
    report = _begin(series, evaluation, old, old.metric, old.requested_by)
    trail.record("report.made_afresh", report, by=None, follows=str(old), verdict=report.shown_verdict.label)


def render_report(report_id: int) -> None:
    """Render with no lock held. The bytes are kept only if the data has stayed the same meanwhile."""
    report = Report.objects.get(pk=report_id)
    if report.status == Status.RENDERING:
        _keep(report_id, None if report.is_stale or report.unconfirmed else document.render(report))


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
    _tell_observer(report)


def _tell_observer(report: Report) -> None:
    series = report.series
    about = f"the test data report of {series.revision} for {series.owner}"
    if report.provisional:
        subject = f"{report} is provisional, and cannot be signed yet"
        body = "\n\n".join([f"The verdict in {about} is provisional.", *objections(report)])
    else:
        subject = f"{report} is ready for your signature"
        body = f"Please read {about}, and sign it as its observer."
    send_mail(series.observer, subject=subject, body=body, link=report.get_absolute_url())


def retry_rendering(report_id: int, *, by: User) -> None:
    job = queue.latest(RENDER, get_object_or_404(Report, series__in=workable_series(by), pk=report_id))
    if not job or not job.failed:
        raise Conflict("There is no failed rendering to try again.")
    queue.retry(job.pk, by=by)
