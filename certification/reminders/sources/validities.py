"""Certificates of Authorization, acceptances of laboratories and observers, and calibrations."""

from collections.abc import Callable
from datetime import date, timedelta
from operator import attrgetter
from typing import Any

from django.db.models import DateField, Exists, ExpressionWrapper, F, OuterRef, Q, QuerySet

from certification.organizations.models import Authorization, Calibration, LaboratoryAcceptance, ObserverAcceptance
from certification.organizations.roles import memberships
from certification.reminders import scales
from certification.reminders.dues import Due, Source

_ACT_AHEAD = timedelta(days=92)


def _unrenewed(model: Any, today: date, same: Q) -> QuerySet[Any]:
    """One is done with once a later one has begun, or will begin without a gap."""
    standing = model.objects.filter(withdrawn_from=None)
    day_after = ExpressionWrapper(OuterRef("valid_until") + timedelta(days=1), DateField())
    seamless = Q(valid_from__lte=today) | Q(valid_from__lte=day_after)
    later = standing.filter(same, seamless, valid_until__gt=OuterRef("valid_until"))
    return standing.filter(~Exists(later)).annotate(due_on=F("valid_until"))


def _same(*fields: str) -> Q:
    return Q(**{field: OuterRef(field) for field in fields})


def _authorizations(today: date) -> QuerySet[Any]:
    same = _same("organization", "designator") & (_same("plant") | _same("number"))
    return _unrenewed(Authorization, today, same).select_related("organization")


def _laboratories(today: date) -> QuerySet[Any]:
    return _unrenewed(LaboratoryAcceptance, today, _same("laboratory")).select_related("laboratory")


def _observers(today: date) -> QuerySet[Any]:
    still_there = Exists(memberships(user=OuterRef("user"), organization=OuterRef("laboratory")))
    rows = _unrenewed(ObserverAcceptance, today, _same("laboratory", "user"))
    return rows.filter(still_there).select_related("laboratory", "user")


def _calibrations(today: date) -> QuerySet[Any]:
    rows = _unrenewed(Calibration, today, _same("instrument"))
    return rows.filter(instrument__retired_on=None).select_related("instrument__laboratory")


def _source(rows: Callable[[date], QuerySet[Any]], owner: str, title: str, advice: str) -> Source:
    def describe(row: Any) -> Due:
        organization = attrgetter(owner.replace("__", "."))(row)
        return Due(
            key=f"{row._meta.model_name}-{row.pk}",
            due_on=row.valid_until,
            title=title.format(row=row, organization=organization),
            advice=advice,
            link=organization.get_absolute_url(),
            organization_id=organization.pk,
            act_from=row.valid_until - _ACT_AHEAD,
        )

    return Source(rows, describe, scales.TERM, owner)


SOURCES = (
    _source(
        _authorizations,
        "organization",
        "{row} of {organization}",
        "Without it no permission to stamp is current. Have the renewed certificate recorded.",
    ),
    _source(_laboratories, "laboratory", "{row}", "Later tests cannot be reported. Arrange the laboratory's review."),
    _source(
        _observers,
        "laboratory",
        "{row} at {organization}",
        "Later tests need another observer. Ask the designated organization to renew the acceptance.",
    ),
    _source(
        _calibrations,
        "instrument__laboratory",
        "{row} at {organization}",
        "Later tests with it cannot be reported. Record a new calibration, or retire the instrument.",
    ),
)
