from collections import defaultdict

from django.db.models import F, Q, QuerySet

from certification.accounts.models import User
from certification.audit import trail
from certification.audit.models import Entry
from certification.common.conditions import either
from certification.organizations.models import Organization
from certification.organizations.roles import is_reviewer, organizations_of, people_of, reviewers
from certification.reports.models import Report, Status
from certification.testruns.models import Correction, Series
from certification.testruns.queries import visible_series, workable_series

_APART_FROM_REVIEW = (
    *("report.requested", "report.made_afresh", "report.rendered", "report.signed", "report.superseded"),
    "report.stopped_by_corrected_rules",
    "report.stopped_by_filled_in_figures",
)


def visible_reports(user: User) -> QuerySet[Report]:
    return Report.objects.filter(series__in=visible_series(user))


def reports_with_review(user: User) -> QuerySet[Report]:
    """A review is between the reviewers, the owner and the laboratory. A combination's partner has no part in it."""
    return Report.objects.all() if is_reviewer(user) else Report.objects.filter(series__in=workable_series(user))


def visible_history(report: Report, user: User) -> QuerySet[Entry]:
    """The entries of the review hold its comments and reasons, so they are shown only with the review."""
    entries = trail.history(report)
    return entries if reports_with_review(user).contains(report) else entries.filter(action__in=_APART_FROM_REVIEW)


def awaiting_signature(user: User) -> QuerySet[Report]:
    """Those that wait for this person as observer or for the manufacturer."""
    as_observer = Q(
        status=Status.AWAITING_OBSERVER, series__observer=user, series__laboratory__in=organizations_of(user)
    )
    as_manufacturer = Q(status=Status.AWAITING_MANUFACTURER, series__owner__in=organizations_of(user, is_signer=True))
    current = Report.objects.filter(evaluation__data_version=F("series__data_version"), series__abandoned_at=None)
    return current.filter(either(Report, as_observer, as_manufacturer)).exclude(signatures__signer=user)


def impartial_reviewers(report: Report) -> QuerySet[User]:
    """Those who belong to no company concerned, and have had no hand in the tests or the report."""
    series = report.series
    companies = filter(None, [series.owner, series.partner, series.laboratory, series.revision.design.manufacturer])
    involved = (
        Q(pk__in=people_of(*companies))
        | Q(pk=series.observer_id)
        | Q(pk__in=report.signatures.exclude(role="reviewer").values("signer"))
        | Q(pk__in=series.runs.values("entered_by"))
        | Q(pk__in=Correction.objects.filter(run__series=series).values("corrected_by"))
    )
    return reviewers().exclude(involved)


def parties(series: Series) -> list[User]:
    """Who is told how a report fares: the owner's people, and those of the laboratory who worked on it."""
    involved = Q(pk=series.observer_id) | Q(pk__in=series.reports.values("requested_by"))
    return [*people_of(series.owner), *people_of(series.laboratory).filter(involved)]


def who_entered(series: Series) -> dict[tuple[User, Organization, int | None], list[int]]:
    """The numbers of the runs, by who entered them, for whom, and in which other series if in any."""
    numbers = defaultdict(list)
    for run in series.runs.select_related("entered_by", "entered_for", "origin"):
        numbers[run.entered_by, run.entered_for, run.origin.series_id if run.origin else None].append(run.number)
    return dict(numbers)
