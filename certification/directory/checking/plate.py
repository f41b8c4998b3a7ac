"""What is read off a nameplate, and how each question about it is answered."""

import calendar
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from django.utils import timezone

from calculations.errors import Refusal
from calculations.vocabulary import Term
from calculations.working import Finding, Step
from certification.directory.checking.names import is_whole_name, may_be_name
from certification.directory.rating import Conditions
from certification.organizations.models import FormerName, Organization
from certification.register.models import Certification, Listing

EARLIEST_YEAR = 1900
_CORRECTIONS = (Listing.Cause.CORRECTED, Listing.Cause.IMPORT_CORRECTED, Listing.Cause.AREA_CORRECTED)


class Outcome(Term):
    """From best to worst."""

    PASSED = "passed", "Agrees with the register"
    UNSETTLED = "unsettled", "Cannot be settled"
    FAILED = "failed", "Does not agree"


@dataclass(frozen=True)
class Answer:
    question: str
    outcome: Outcome
    sentences: tuple[str, ...]
    steps: tuple[Step, ...] = ()
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Plate:
    identifier: str
    """The certification number, or the type."""
    size: str
    set_pressure_psig: float
    year: int
    conditions: Conditions
    capacity: float | None = None
    capacity_unit: str = ""
    flow_resistance: float | None = None
    net_area_in2: float | None = None
    month: int | None = None
    stamped_by: str = ""
    valve: str = ""
    """In a combination, the certification number of the valve."""

    def days(self) -> tuple[date, date]:
        """The first and last day on which it can have been built."""
        today = timezone.localdate()
        if not EARLIEST_YEAR <= self.year <= today.year or date(self.year, self.month or 1, 1) > today:
            raise Refusal(f"The time of building must be from {EARLIEST_YEAR} to today.")
        last_month = self.month or 12
        last = date(self.year, last_month, calendar.monthrange(self.year, last_month)[1])
        return date(self.year, self.month or 1, 1), min(last, today)

    def names(self, company: Organization) -> bool:
        """By any name that the company has had."""
        return any(is_whole_name(self.stamped_by, name) for name in _all_names(company))

    def names_as_then(self, company: Organization) -> bool:
        """By a name that the company had, or that the register gave it, on a day on which it can have been built."""
        first, last = self.days()
        names = [company.name_on(last)]
        for one in company.former_names.all():
            if one.cause == FormerName.Cause.MERGED or (
                one.cause == FormerName.Cause.MISSPELT and first <= one.ended_on
            ):
                names.append(one.name)
        # Plates of the very day of a change may bear either name.
        names += [one.name for one in company.earlier_names if first <= one.ended_on <= last]
        return any(is_whole_name(self.stamped_by, name) for name in names)

    def among(self, companies: Iterable[Organization]) -> list[Organization]:
        """Those that the plate names; if there are none, those of whose name it has a part."""
        companies = list(dict.fromkeys(companies))
        named = [company for company in companies if self.names(company)]
        in_part = (one for one in companies if any(may_be_name(self.stamped_by, name) for name in _all_names(one)))
        return [company for company in named if self.names_as_then(company)] or named or list(in_part)

    def listings(self, certification: Certification) -> list[Listing]:
        """Those in force on some day on which it can have been built; the first, if it is older than all."""
        first, last = self.days()
        listings = list(certification.listings.all())
        in_force = [one for one in listings if one.covers(max(one.starts_on, first)) and one.starts_on <= last]
        return in_force or listings[:1]

    def listings_and_corrections(self, certification: Certification) -> list[Listing]:
        """With each later correction, which says that the earlier figure was never earned."""
        listings = self.listings(certification)
        later = [one for one in certification.listings.all() if one.starts_on >= listings[0].starts_on]
        listings += [one for one in later if one.cause in _CORRECTIONS]
        return list(dict.fromkeys(_as_it_should_have_been_imported(one, later) for one in listings))


def _as_it_should_have_been_imported(listing: Listing, later: list[Listing]) -> Listing:
    """A slip in the import was never certified, so no plate is held against it, for better or for worse."""
    if not _only_imported(listing):
        return listing
    corrections = [one for one in later if one.pk > listing.pk and one.cause == Listing.Cause.IMPORT_CORRECTED]
    return next(filter(_only_imported, reversed(corrections)), listing)


def _only_imported(listing: Listing) -> bool:
    return all(entry["report"] is None for entry in listing.entries)


def _all_names(company: Organization) -> list[str]:
    return [company.name, *(one.name for one in company.former_names.all())]
