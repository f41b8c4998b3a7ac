"""The status of a permission to stamp, from dates alone. ``annotations`` says the same in SQL."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from django.db import models

from certification.organizations.models import Organization
from certification.register.models import Certification, Interruption, Term

DAY = timedelta(days=1)


class Status(models.TextChoices):
    PENDING = "pending", "Production tests pending"
    CURRENT = "current"
    UNAUTHORIZED = "unauthorized", "Authorization not in force"
    LAPSED = "lapsed"
    RENEWAL_UNDER_REVIEW = "renewal_under_review", "Lapsed, renewal under review"
    REVOKED = "revoked"
    SUSPENDED = "suspended"
    WITHDRAWN = "withdrawn"
    CLOSED = "company_closed", "Company closed"


@dataclass(frozen=True)
class Period:
    first: date
    last: date
    status: Status | None
    """None before the design was certified."""


class Standing:
    """One company under one certification, on any day. It reads the records once, and uses what was prefetched."""

    def __init__(self, certification: Certification, company: Organization) -> None:
        design = certification.design
        permission = next((one for one in certification.permissions.all() if one.holder_id == company.pk), None)
        self.certified_on = certification.certified_on
        self.interruptions = list(certification.interruptions.all())
        self.holdings = [one for one in certification.listings.all() if one.holder_id == company.pk]
        self.assemblies = [one for one in design.assembler_authorizations.all() if one.assembler_id == company.pk]
        self.authorizations = [one for one in company.authorizations.all() if one.designator == design.designator]
        self.closures = list(company.closures.all())
        self.terms = list(permission.terms.all()) if permission else []
        self.revocations = list(permission.revocations.all()) if permission else []
        self.under_review_since = permission.renewal_under_review_since if permission else None
        self.reviews = list(permission.renewal_reviews.all()) if permission else []

    def on(self, day: date) -> Status | None:
        if day < self.certified_on:
            return None
        if kinds := {one.kind for one in self.interruptions if one.covers(day)}:
            return Status.SUSPENDED if kinds == {Interruption.Kind.SUSPENSION} else Status.WITHDRAWN
        if any(one.covers(day) for one in self.revocations):
            return Status.REVOKED
        if any(one.covers(day) for one in self.closures):
            return Status.CLOSED
        begun = [term for term in self.terms_on(day) if term.starts_on <= day]
        if any(day <= term.expires_on for term in begun):
            return Status.CURRENT if self.has_authorization(day) and self.may_build(day) else Status.UNAUTHORIZED
        if not begun:
            return Status.PENDING
        under_review = self.under_review_since and self.under_review_since <= day
        if under_review or any(one.covers(day) for one in self.reviews):
            return Status.RENEWAL_UNDER_REVIEW
        return Status.LAPSED

    def terms_on(self, day: date) -> list[Term]:
        """A company that may build the type again after a transfer begins anew, with none of its earlier terms."""
        if not self.may_build(day):
            return self.terms
        return [term for term in self.terms if term.void_from is None or day < term.void_from]

    def between(self, first: date, last: date) -> list[Period]:
        """The span, cut wherever the status changes."""
        days = sorted({first, *(day for day in self._turning_days() if day and first < day <= last)})
        starts = [day for day in days if day == first or self.on(day) != self.on(day - DAY)]
        ends = [*(day - DAY for day in starts[1:]), last]
        return [Period(start, end, self.on(start)) for start, end in zip(starts, ends, strict=True)]

    def has_authorization(self, day: date) -> bool:
        """A Certificate of Authorization of the design's designator."""
        return any(one.covers(day) for one in self.authorizations)

    def may_build(self, day: date) -> bool:
        """As the certification's holder, or as an assembler whom the manufacturer authorizes."""
        assembles = any(one.granted_on <= day < (one.ended_on or date.max) for one in self.assemblies)
        return assembles or any(one.covers(day) for one in self.holdings)

    def _turning_days(self) -> Iterator[date | None]:
        yield from (self.certified_on, self.under_review_since)
        for span in (*self.interruptions, *self.holdings, *self.revocations, *self.reviews):
            yield from (span.starts_on, span.ended_on)
        for closure in self.closures:
            yield from (closure.starts_on, closure.ended_on)
        for assembly in self.assemblies:
            yield from (assembly.granted_on, assembly.ended_on)
        for one in self.authorizations:
            yield from (one.valid_from, _day_after(one.valid_until), one.withdrawn_from)
        for term in self.terms:
            yield from (term.starts_on, _day_after(term.expires_on), term.void_from)


def status_on(certification: Certification, day: date) -> Status | None:
    """A certification's status is that of whoever held it on the day."""
    listing = certification.listing_on(day)
    return Standing(certification, listing.holder).on(day) if listing else None


def periods(certification: Certification, last: date) -> list[Period]:
    """The certification's status from its first day, through every change of holder."""
    found: list[Period] = []
    for listing in certification.listings.all():
        until = min(last, listing.ended_on - DAY) if listing.ended_on else last
        if listing.starts_on > until:
            continue
        for period in Standing(certification, listing.holder).between(listing.starts_on, until):
            first = found.pop().first if found and found[-1].status == period.status else period.first
            found.append(Period(first, period.last, period.status))
    return found


def _day_after(day: date) -> date | None:
    return day + DAY if day < date.max else None
