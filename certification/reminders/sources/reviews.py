"""Reviews that are left waiting."""

from datetime import date, timedelta
from typing import Any

from django.db.models import DateTimeField, ExpressionWrapper, F, QuerySet
from django.db.models.functions import TruncDate

from certification.reminders import scales
from certification.reminders.dues import Due, Source
from certification.reports.models import Report, Status


def _due_after(field: str) -> TruncDate:
    return TruncDate(ExpressionWrapper(F(field) + timedelta(days=scales.REVIEW_DAYS), DateTimeField()))


def _reports(today: date) -> QuerySet[Any]:
    waiting = Report.objects.filter(status=Status.SUBMITTED).select_related("series__owner", "series__revision__design")
    return waiting.annotate(due_on=_due_after("submitted_at"))


def _report(report: Any) -> Due:
    return Due(
        key=f"report-{report.pk}",
        due_on=report.due_on,
        title=f"Review of {str(report).lower()}, {report.series.revision.design} of {report.series.owner}",
        advice="Accept, return or reject it.",
        link=report.get_absolute_url(),
        organization_id=None,
    )


SOURCES = (Source(_reports, _report, scales.REVIEW),)
