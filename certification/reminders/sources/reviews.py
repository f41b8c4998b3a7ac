"""Reviews that are left waiting."""

from datetime import date, timedelta
from typing import Any

from django.db.models import DateTimeField, ExpressionWrapper, F, QuerySet
from django.db.models.functions import Coalesce, TruncDate
from django.urls import reverse

from certification.reminders import scales
from certification.reminders.dues import Due, Source
from certification.reviews.queries import waiting_reports, waiting_revisions


def due_after(since: F | Coalesce) -> TruncDate:
    return TruncDate(ExpressionWrapper(since + timedelta(days=scales.REVIEW_DAYS), DateTimeField()))


def _reports(today: date) -> QuerySet[Any]:
    waiting = waiting_reports().select_related("series__owner", "series__revision__design")
    return waiting.annotate(due_on=due_after(F("submitted_at")), assignee_id=F("review__assignee"))


def _report(report: Any) -> Due:
    return Due(
        key=f"report-{report.pk}",
        due_on=report.due_on,
        title=f"Review of {str(report).lower()}, {report.series.revision.design} of {report.series.owner}",
        advice="Accept, return or reject it.",
        link=reverse("reviews:detail", args=[report.pk]),
        organization_id=None,
        assignee_id=report.assignee_id,
    )


def _revisions(today: date) -> QuerySet[Any]:
    waiting = waiting_revisions().select_related("design__manufacturer")
    return waiting.annotate(due_on=due_after(Coalesce("review__requested_at", "created_at")))


def _revision(revision: Any) -> Due:
    return Due(
        key=f"revision-{revision.pk}",
        due_on=revision.due_on,
        title=f"Design review of {revision}, of {revision.design.manufacturer}",
        advice="Confirm it, or require tests or changes.",
        link=reverse("reviews:design", args=[revision.pk]),
        organization_id=None,
    )


SOURCES = (Source(_reports, _report, scales.REVIEW), Source(_revisions, _revision, scales.REVIEW))
