"""Amendments that are left waiting."""

from datetime import date, timedelta
from typing import Any

from django.db.models import DateTimeField, ExpressionWrapper, F, QuerySet
from django.db.models.functions import TruncDate

from certification.amendments.queries import open_amendments
from certification.amendments.steps import next_step
from certification.reminders import scales
from certification.reminders.dues import Due, Source

_SCALE = (scales.Stage(days=-7), scales.Stage(days=1), scales.Stage(days=16), scales.Stage(days=46))
"""None goes to the whole body, since not all its members may read every amendment."""


def _waiting(today: date) -> QuerySet[Any]:
    due_at = ExpressionWrapper(F("proposed_at") + timedelta(days=scales.REVIEW_DAYS), DateTimeField())
    return open_amendments().annotate(due_on=TruncDate(due_at))


def _amendment(amendment: Any) -> Due:
    return Due(
        key=f"amendment-{amendment.pk}",
        due_on=amendment.due_on,
        title=f"Decision on {str(amendment).lower()} ({amendment.record_name})",
        advice="Nothing changes until it is decided.",
        link=amendment.get_absolute_url(),
        organization_id=None,
        people=lambda: {person.pk for person in next_step(amendment).people},
    )


SOURCES = (Source(_waiting, _amendment, _SCALE),)
