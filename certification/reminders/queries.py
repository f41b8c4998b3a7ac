from collections.abc import Iterator
from datetime import date, timedelta
from heapq import merge
from itertools import islice
from operator import attrgetter

from certification.accounts.models import User
from certification.organizations.roles import organization_ids, roles_of
from certification.reminders.dues import Due
from certification.reminders.sources import SOURCES

REMEMBERED = timedelta(days=366)
"""How long something that has run out is still reported."""


def dues_for(user: User, today: date, first: date, last: date, limit: int) -> list[Due]:
    """Soonest first. The body sees everyone's, and only its reviewers see reviews."""
    roles = roles_of(user)
    owners = None if roles.is_body else organization_ids(user)
    streams = [
        list(source.between(today, first, last, owners, limit))
        for source in SOURCES
        if source.owner or roles.is_reviewer
    ]
    return list(islice(merge(*streams, key=attrgetter("due_on")), limit))


def own_dues(user: User, today: date, limit: int) -> Iterator[Due]:
    """What the user's own organizations should be acting on, up to ``limit`` of each kind."""
    owners = organization_ids(user)
    for source in filter(attrgetter("owner"), SOURCES):
        found = list(source.between(today, today - REMEMBERED, today + REMEMBERED, owners, limit))
        yield from (due for due in found if due.act_from and due.act_from <= today)
