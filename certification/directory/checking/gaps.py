"""What the register cannot know of an imported entry. An import brings the last term, and nothing before it."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby

from django.utils import timezone

from certification.organizations.models import Organization
from certification.register.models import Certification, Listing
from certification.register.status import DAY, Period, Standing, Status

_NOT_IMPORTED = (None, Status.PENDING, Status.UNAUTHORIZED)
"""These states may only be gaps in what the import brought."""


class Gaps:
    """A missing permission is a gap only on a day for which the portal has itself recorded nothing against it."""

    def __init__(self, certification: Certification) -> None:
        self.certification = certification
        self.listings = list(certification.listings.all())
        transfers = [one.starts_on for one in self.listings if one.cause == Listing.Cause.TRANSFERRED]
        # A transfer ends every earlier permission, and each later one is earned here.
        self.complete_from = min(transfers, default=date.max) if certification.imported else date.min

    @property
    def imported_on(self) -> date:
        return timezone.localdate(self.listings[0].revision.created_at)

    def cut(self, company: Organization, first: date, last: date) -> Iterator[tuple[Period, bool]]:
        """The company's periods, each with whether it is a gap."""
        standing = Standing(self.certification, company)
        for period in standing.between(first, last):
            if period.status not in _NOT_IMPORTED or self.complete_from <= period.first:
                yield period, False
                continue
            for is_gap, group in groupby(_days(period.first, period.last), lambda day: self._is_gap(standing, day)):
                days = list(group)
                yield Period(days[0], days[-1], period.status), is_gap

    def may_hide_a_company(self, first: date, last: date) -> bool:
        """Whether a company that the register does not name can have had a permission on one of these days."""
        interruptions = list(self.certification.interruptions.all())
        open_days = (day for day in _days(first, last) if day < self.complete_from)
        return any(not any(one.covers(day) for one in interruptions) for day in open_days)

    def _is_gap(self, standing: Standing, day: date) -> bool:
        if day >= self.complete_from:
            return False
        since_import = day >= self.imported_on
        if not standing.may_build(day):
            ended = any(one.ended_on and one.ended_on <= day for one in standing.assemblies)
            not_yet_the_holder = since_import and bool(standing.holdings)
            if ended or not_yet_the_holder:
                return False
        if not standing.has_authorization(day):
            withdrawn = [one for one in standing.authorizations if one.withdrawn_from and one.withdrawn_from <= day]
            return not any(since_import or day <= one.valid_until for one in withdrawn)
        return True


def _days(first: date, last: date) -> Iterator[date]:
    return (first + count * DAY for count in range((last - first).days + 1))
