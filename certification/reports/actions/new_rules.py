"""What an upgrade does to stored series when it raises the version of the rules."""

import logging

from django.db import transaction
from django.db.models import F, OuterRef, Q, Subquery

from calculations.editions import RULES_VERSION
from certification.audit import trail
from certification.common.records import lock
from certification.jobs.mail import send_mail
from certification.reports.actions.preparing import queue_remaking
from certification.reports.models import UNDECIDED, Report, Status
from certification.reports.queries import parties
from certification.reports.readiness import objections
from certification.testruns.actions.evaluating import evaluate_again
from certification.testruns.models import Series

logger = logging.getLogger(__name__)
_CLOSED = (Status.ACCEPTED, Status.REJECTED)


def apply_new_rules() -> None:
    """Judge again each series that older rules judged and no reviewer has closed. Safe to run at every start.

    Signatures do not depend on this: each judges the runs again for itself. This keeps the pages and lists true.
    """
    newest = Report.objects.filter(series=OuterRef("pk")).order_by("-pk").values("status")[:1]
    outdated = Series.objects.filter(
        evaluation__rules_version__lt=RULES_VERSION, evaluation__data_version=F("data_version"), abandoned_at=None
    )
    unclosed = outdated.alias(newest=Subquery(newest)).filter(Q(frozen=False) | ~Q(newest__in=_CLOSED))
    for series_id in list(unclosed.values_list("pk", flat=True)):
        try:
            with transaction.atomic():
                _judge_again(lock(Series.objects.all(), series_id))
        except Exception:  # one series must not keep the portal from starting
            logger.exception("Series %s could not be judged by the new rules.", series_id)


def reconsider(series: Series) -> None:
    """For a frozen series whose design has had a figure filled in or taken back. That can stop its report or free it.

    The caller holds the lock.
    """
    if series.reports.filter(status__in=UNDECIDED).exists():
        _judge_again(series)


def _judge_again(series: Series) -> None:
    report = series.reports.select_for_update(no_key=True).first()
    in_question = report and report.status in (*UNDECIDED, Status.RETURNED) and not report.is_stale
    evaluate_again(series)
    if report is None or not in_question:
        return
    causes = objections(report)
    if causes and not report.unconfirmed:
        _stop(report, causes)
    elif report.unconfirmed and not causes:
        report.unconfirmed = False
        report.save(update_fields=["unconfirmed"])
    elif report.status == Status.RENDERING:
        queue_remaking(series)


def _stop(report: Report, causes: list[str]) -> None:
    report.unconfirmed = True
    report.save(update_fields=["unconfirmed"])
    revision = report.series.revision
    if report.evaluation.predates_fill_in:
        action = "report.stopped_by_filled_in_figures"
        subject = f"{report} cannot be signed with the figures filled in"
        opening = f"Figures of {revision} were filled in after its report was made. A mistyped one can be taken back."
    else:
        action = "report.stopped_by_corrected_rules"
        subject = f"{report} needs a new revision"
        opening = f"The portal's rules have changed, and no longer confirm the report of {revision}."
    trail.record(action, report, by=None, rules_version=RULES_VERSION, causes=" ".join(causes))
    queue_remaking(report.series)
    if report.status in (Status.AWAITING_MANUFACTURER, Status.SUBMITTED):
        body = "\n\n".join([opening, *causes])
        send_mail(parties(report.series), subject=subject, body=body, link=report.get_absolute_url())
