"""After an upgrade with corrected rules: judge again every accepted report and every listed design.

It changes no listing. Each record is judged once for each version, so a doubt that was closed does not come back.
"""

import logging
from collections.abc import Callable
from typing import Any

from django.db import transaction
from django.db.models import Count, Max, QuerySet
from django.utils import timezone

from calculations import editions
from calculations.errors import Refusal
from calculations.evaluation import records
from calculations.geometry import GeometryKind, check_geometry
from calculations.vocabulary import DeviceKind, Method, Section, Service, Verdict
from certification.audit import trail
from certification.common.doubts import Cause
from certification.evidence import letters
from certification.evidence.actions.opening import open_doubts
from certification.evidence.models import RulesCheck
from certification.jobs import queue
from certification.register.models import Certification
from certification.reports.models import Report, Status
from certification.reports.readiness import judged_today
from certification.testruns.explanations import unexplained

logger = logging.getLogger(__name__)
CHECK = "evidence.check_by_new_rules"
BATCH = 50
"""Records in one job, so that evaluations and reports that people wait for get their turn between."""
_MOST_FINDINGS = 5


@transaction.atomic
def start_rules_check() -> None:
    """Safe to run at every start. A check that was interrupted goes on where it stopped."""
    version = editions.RULES_VERSION
    check = RulesCheck.objects.filter(rules_version=version).first()
    if check is None:
        reports, listed = (rows.aggregate(count=Count("pk"), last=Max("pk")) for rows in (_reports(), _listed()))
        total = reports["count"] + listed["count"]
        work = {"next_report": reports["last"] or 0, "next_certification": listed["last"] or 0, "total": total}
        finished_at = None if total else timezone.now()
        check, _ = RulesCheck.objects.get_or_create(rules_version=version, defaults=work | {"finished_at": finished_at})
    job = queue.latest(CHECK, check)
    if not check.finished_at and not (job and job.unfinished):
        queue.enqueue(CHECK, subject=check)


def continue_rules_check() -> None:
    if all(_judge_next() for _ in range(BATCH)):
        queue.enqueue(CHECK, subject=RulesCheck.objects.get(rules_version=editions.RULES_VERSION))


@transaction.atomic
def _judge_next() -> bool:
    """False when none is left."""
    unfinished = RulesCheck.objects.filter(rules_version=editions.RULES_VERSION, finished_at=None)
    if not (check := unfinished.select_for_update().first()):
        return False
    if report := _reports().filter(pk__lte=check.next_report).order_by("pk").last():
        check.next_report = report.pk - 1
        _judge(check, report, _against_report, f"Version {check.rules_version} of the rules does not confirm {report}.")
    elif certification := _listed().filter(pk__lte=check.next_certification).order_by("pk").last():
        check.next_certification = certification.pk - 1
        opening = f"By version {check.rules_version} of the rules, the listed geometry cannot be right."
        _judge(check, certification, _against_geometry, opening)
    else:
        check.finished_at, check.total = timezone.now(), check.done
        trail.record("rules.check_finished", check, by=None, judged=check.done, not_confirmed=check.failed)
        letters.tell_untold()
    check.save()
    return check.finished_at is None


def _reports() -> QuerySet[Report]:
    return Report.objects.filter(status=Status.ACCEPTED, evaluation__rules_version__lt=editions.RULES_VERSION)


def _listed() -> QuerySet[Certification]:
    return Certification.objects.exclude(listing=None)


def _judge(check: RulesCheck, record: Any, against: Callable[[Any], list[str]], opening: str) -> None:
    try:
        with transaction.atomic():
            findings = against(record)
    except Refusal as refusal:
        findings = ["Its data is now refused.", *refusal.problems]
    except Exception:  # one record must not stop the rest, and one that was not judged is not confirmed
        logger.exception("%s could not be judged by the new rules.", record)
        findings = ["It could not be judged again. The operator finds the cause in the log."]
    check.done += 1
    check.total = max(check.total, check.done)
    if findings:
        check.failed += 1
        more = [f"There are {len(findings) - _MOST_FINDINGS} more findings."] * (len(findings) > _MOST_FINDINGS)
        summary = " ".join([opening, *findings[:_MOST_FINDINGS], *more])
        source = f"rules:{check.rules_version}"
        open_doubts(record, cause=Cause.RULES, by=None, summary=summary, source=source, tell=False)


def _against_report(report: Report) -> list[str]:
    """A figure that would now be higher is no ground: the listed one errs on the safe side."""
    if report.evaluation.verdict != Verdict.ACCEPTABLE:
        return []  # a record only, on which nothing rests
    today = judged_today(report.evaluation)
    findings = records.unconfirmed(report.evaluation.result, today)
    stops = [*([] if report.is_stale else unexplained(report.series, today)), *today.blockers]
    return [*findings, *(["It could no longer be signed.", *stops] if stops else [])]


def _against_geometry(certification: Certification) -> list[str]:
    """Imported entries too, which have no report."""
    design, listing = certification.design, certification.current
    if not listing.entries:
        return []
    found = check_geometry(
        listing.as_design(),
        section=Section(design.section),
        service=Service(design.service),
        device_kind=DeviceKind(design.device_kind),
        method=Method(certification.method),
        edition=editions.get_edition(listing.edition),
    )
    return [one.message for one in found if one.kind == GeometryKind.FAULT]
