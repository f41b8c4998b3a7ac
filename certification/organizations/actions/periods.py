"""The dates that every grant and calibration shares."""

from datetime import date
from typing import TypeVar

from dateutil.relativedelta import relativedelta
from django.db.models import QuerySet
from django.utils import timezone

from calculations.errors import Refusal
from certification.common.errors import Conflict
from certification.common.records import save_valid
from certification.organizations.models import Validity

V = TypeVar("V", bound=Validity)
_YEARS_BACK, _YEARS_AHEAD = 100, 20


def plausible(day: date, label: str) -> date:
    if not -_YEARS_BACK <= day.year - timezone.localdate().year <= _YEARS_AHEAD:
        raise Refusal(f"{label}: {day} is too far from today. Check the year.")
    return day


def last_day(valid_from: date, valid_until: date | None, years: int) -> date:
    """The anniversary, unless an earlier day is given. 29 February becomes 28 February."""
    limit = plausible(valid_from, "First day") + relativedelta(years=years)
    if valid_until and valid_until > limit:
        raise Refusal(f"Last day: the term is at most {years} years, so it ends by {limit}.")
    return valid_until or limit


def save_period(record: V, siblings: QuerySet[V]) -> V:
    """``siblings`` are the records for the same thing: one with the same dates would be a second click."""
    dates = {
        "valid_from": plausible(record.valid_from, "First day"),
        "valid_until": plausible(record.valid_until, "Last day"),
    }
    if siblings.filter(withdrawn_from=None, **dates).exists():
        raise Conflict("This is already on record for these dates. To replace it, withdraw it first.")
    return save_valid(record)


def period(record: Validity) -> dict[str, str]:
    """For the history."""
    return {"period": f"{record.valid_from} to {record.valid_until}"}
