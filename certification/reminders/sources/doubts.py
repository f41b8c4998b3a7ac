"""Doubts that are left open."""

from datetime import date
from typing import Any

from django.db.models import F, QuerySet

from certification.evidence.queries import to_decide
from certification.reminders import scales
from certification.reminders.dues import Due, Source
from certification.reminders.sources.reviews import due_after


def _doubts(today: date) -> QuerySet[Any]:
    return to_decide().select_related("certification", "permission__holder").annotate(due_on=due_after(F("opened_at")))


def _doubt(doubt: Any) -> Due:
    return Due(
        key=f"doubt-{doubt.pk}",
        due_on=doubt.due_on,
        title=f"Decision on the doubt on {doubt.subject}",
        advice="Decide whether it stands, is suspended or is amended.",
        link=doubt.get_absolute_url(),
        organization_id=None,
    )


SOURCES = (Source(_doubts, _doubt, scales.DOUBT),)
