from django.db.models import F, Q, QuerySet

from certification.accounts.models import User
from certification.organizations.roles import organizations_of, people_of
from certification.reports.models import Report, Status
from certification.testruns.models import Series
from certification.testruns.queries import visible_series


def visible_reports(user: User) -> QuerySet[Report]:
    return Report.objects.filter(series__in=visible_series(user))


def awaiting_signature(user: User) -> QuerySet[Report]:
    """Those that wait for this person as observer or for the manufacturer."""
    as_observer = Q(
        status=Status.AWAITING_OBSERVER, series__observer=user, series__laboratory__in=organizations_of(user)
    )
    as_manufacturer = Q(status=Status.AWAITING_MANUFACTURER, series__owner__in=organizations_of(user, is_signer=True))
    current = Report.objects.filter(evaluation__data_version=F("series__data_version"), series__abandoned_at=None)
    return current.filter(as_observer | as_manufacturer).exclude(signatures__signer=user)


def parties(series: Series) -> list[User]:
    """Who is told how a report fares: the owner's people, and those of the laboratory who worked on it."""
    involved = Q(pk=series.observer_id) | Q(pk__in=series.reports.values("requested_by"))
    return [*people_of(series.owner), *people_of(series.laboratory).filter(involved)]
