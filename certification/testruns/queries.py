from django.db.models import Q, QuerySet

from certification.accounts.models import User
from certification.designs.models import Revision
from certification.organizations.models import Organization
from certification.organizations.roles import belongs_to, is_reviewer, organization_ids
from certification.testruns.models import Order, Run, Series


def visible_series(user: User) -> QuerySet[Series]:
    if is_reviewer(user):
        return Series.objects.all()
    own = organization_ids(user)
    return Series.objects.filter(Q(owner__in=own) | Q(laboratory__in=own) | Q(partner__in=own))


def workable_series(user: User) -> QuerySet[Series]:
    """Those to which the user may add runs: as their owner or as their laboratory."""
    own = organization_ids(user)
    return Series.objects.filter(Q(owner__in=own) | Q(laboratory__in=own))


def series_with_drawing(user: User) -> QuerySet[Series]:
    """The laboratory checks the samples against the drawing. Another company gets it only if it owns the design."""
    if is_reviewer(user):
        return Series.objects.all()
    own = organization_ids(user)
    return visible_series(user).filter(Q(laboratory__in=own) | Q(revision__design__manufacturer__in=own))


def visible_runs(user: User) -> QuerySet[Run]:
    return Run.on_record.filter(series__in=visible_series(user))


def open_orders(user: User) -> QuerySet[Order]:
    own = organization_ids(user)
    return Order.objects.filter(Q(owner__in=own) | Q(laboratory__in=own), ended_at=None)


def laboratories_for(user: User, revision: Revision) -> QuerySet[Organization]:
    """Where the user may open a series: the manufacturer anywhere, a laboratory at home if it has the order."""
    laboratories = Organization.objects.filter(kind=Organization.Kind.LABORATORY)
    if belongs_to(user, revision.design.manufacturer):
        return laboratories
    orders = revision.orders.filter(ended_at=None, owner=revision.design.manufacturer)
    return laboratories.filter(pk__in=orders.filter(laboratory__in=organization_ids(user)).values("laboratory"))


def acting_for(user: User, series: Series) -> Organization:
    """Someone who belongs to both acts for the owner, so that a maker's entry never passes for the laboratory's."""
    return series.owner if belongs_to(user, series.owner) else series.laboratory


def observes(user: User, series: Series) -> bool:
    return user == series.observer and belongs_to(user, series.laboratory)


def may_correct(run: Run, side: Organization) -> bool:
    """The laboratory corrects any run. The owner corrects only what the laboratory has never touched."""
    if run.origin_id or run.misfiling_id:
        return False
    sides = {run.entered_for_id, *(correction.corrected_for_id for correction in run.corrections.all())}
    return side.pk == run.series.laboratory_id or sides == {side.pk}


def runs_in_full(series: Series) -> QuerySet[Run]:
    return series.runs.select_related("entered_by", "entered_for", "upload__file", "origin").prefetch_related(
        "corrections__corrected_by", "corrections__corrected_for", "explanations__given_by"
    )
