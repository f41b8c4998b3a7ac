"""How any app tells the evidence app that a record has changed, in the same transaction.

The evidence app stands above most of its callers, so they cannot import it. It hands in its functions at start-up.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from django.core.exceptions import ImproperlyConfigured
from django.db import models

if TYPE_CHECKING:
    from datetime import date

    from certification.accounts.models import User
    from certification.evidence.models import Doubt
    from certification.register.models import Certification, Term
    from certification.reports.models import Report


class Cause(models.TextChoices):
    WITHDRAWN = "withdrawn", "An acceptance or calibration was withdrawn"
    REOPENED = "reopened", "A report was opened for a new revision"
    CORRECTED = "corrected", "Test data has changed"
    REJECTED = "rejected", "A report was rejected"
    GEOMETRY = "geometry", "The listed geometry is said to be wrong"
    RULES = "rules", "The portal's rules were corrected"
    SIGNATURE = "signature", "A signature is in doubt"
    PART = "part", "The certification of its valve or disk was suspended or withdrawn"
    AMENDED = "amended", "A record was amended"


@dataclass(frozen=True)
class Resting:
    """What rests on a record today."""

    reports: list["Report"] = field(default_factory=list)
    certifications: list["Certification"] = field(default_factory=list)
    terms: list["Term"] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.reports or self.certifications or self.terms)

    @property
    def in_words(self) -> list[str]:
        """One line for each doubt that would be opened."""
        return [
            *(f"Certification {one} of {one.design}" for one in self.certifications),
            *(f"{one.permission}, {one}" for one in self.terms),
        ]


@dataclass(frozen=True)
class Keeper:
    link_report: Callable[..., None]
    open_doubts: Callable[..., list["Doubt"]]
    carry_doubts: Callable[..., list["Doubt"]]
    resting_on: Callable[..., Resting]


_keeper: Keeper | None = None


def set_keeper(keeper: Keeper) -> None:
    global _keeper
    _keeper = keeper


def open_doubts(
    record: models.Model, *, cause: Cause, by: "User | None", summary: str = "", reason: str = "", source: str = ""
) -> list["Doubt"]:
    """Open a doubt on each certification and term that rests on the record, and tell their holders.

    ``summary`` says in a sentence what happened, and the holder reads it. Only the body reads ``reason``. Where one
    cause touches several records, give each the same ``source``, so that it opens one doubt and not several.
    """
    return _kept().open_doubts(record, cause=cause, by=by, summary=summary, reason=reason, source=source)


def resting_on(record: models.Model, *, since: "date | None" = None) -> Resting:
    """What ``open_doubts`` would reach. For an acceptance or calibration, ``since`` is the day of its withdrawal."""
    return _kept().resting_on(record, since=since)


def link_report(report: "Report") -> None:
    """At each signature: write down what the report rests on."""
    _kept().link_report(report)


def carry_doubts(certification: "Certification") -> list["Doubt"]:
    """After a new listing or term: it takes on the doubts of what it rests on."""
    return _kept().carry_doubts(certification)


def _kept() -> Keeper:
    if _keeper is None:
        raise ImproperlyConfigured("certification.evidence must be in INSTALLED_APPS.")
    return _keeper
