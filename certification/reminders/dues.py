"""A thing that falls due, and a kind of such things."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import QuerySet

from certification.organizations.models import Organization
from certification.reminders.scales import Scale


@dataclass(frozen=True, kw_only=True)
class Due:
    key: str
    """The same for as long as the record is."""
    due_on: date
    """The last day on which all is in order."""
    title: str
    advice: str
    link: str
    organization_id: int | None
    """Who must act. None for the reviewers."""
    assignee_id: int | None = None
    people: Callable[[], set[int]] | None = None
    """Finds the ids of those who must act, where they are neither a whole organization nor the reviewers."""
    act_from: date | None = None
    """From when it is on the home page as a thing to do. None while it is in other hands."""

    def when(self, today: date) -> str:
        """
        >>> Due(key="", due_on=date(2030, 1, 8), title="", advice="", link="", organization_id=1).when(date(2030, 1, 1))
        'in 7 days'
        """
        days = (self.due_on - today).days
        words = {0: "today", 1: "tomorrow", -1: "yesterday"}
        return words.get(days) or (f"in {days:,} days" if days > 0 else f"{-days:,} days ago")


@dataclass(frozen=True)
class Source:
    rows: Callable[[date], QuerySet[Any]]
    """What is not yet done on a day, annotated with ``due_on``."""
    describe: Callable[[Any], Due]
    scale: Scale
    owner: str = ""
    """The path from a row to the organization that must act. Empty for the reviewers."""

    def between(
        self, today: date, first: date, last: date, owners: list[int] | None = None, limit: int | None = None
    ) -> Iterator[Due]:
        """Soonest first, streamed."""
        rows = self.rows(today).filter(due_on__range=(first, last)).order_by("due_on", "pk")
        if self.owner:
            rows = rows.exclude(**{f"{self.owner}__in": Organization.objects.filter(status=Organization.Status.CLOSED)})
        if owners is not None:
            rows = rows.filter(**{f"{self.owner}__in": owners})
        return map(self.describe, rows[:limit].iterator(chunk_size=500))
