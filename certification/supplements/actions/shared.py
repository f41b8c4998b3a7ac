"""Locks, and what follows for the series of a design."""

from collections.abc import Iterable

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from certification.accounts.models import User
from certification.common.records import lock
from certification.designs.lineage import alike_revisions
from certification.designs.models import Design, Revision
from certification.designs.queries import visible_revisions
from certification.organizations.roles import belongs_to, require
from certification.register.models import Listing
from certification.reports.actions import reconsider
from certification.reports.models import Signature
from certification.testruns.actions.state import changed
from certification.testruns.models import Series


def lock_revision(revision_id: int, by: User) -> Revision:
    """The lock on the design guards all its revisions."""
    revision = get_object_or_404(visible_revisions(by), pk=revision_id)
    revision.design = lock(Design.objects.all(), revision.design_id)
    return revision


def lock_own_revision(revision_id: int, by: User) -> Revision:
    revision = lock_revision(revision_id, by)
    require(belongs_to(by, revision.design.manufacturer), "the design's manufacturer")
    return revision


def lock_series(revision: Revision) -> list[Series]:
    """Those of all alike revisions. While they are locked, nobody signs a report of one."""
    series = Series.objects.filter(revision__in=alike_revisions(revision), abandoned_at=None)
    return list(series.order_by("pk").select_for_update(no_key=True))


def judge_again(series: Iterable[Series]) -> None:
    """A signed report keeps its evaluation, until a new revision of it is started."""
    for one in series:
        if one.frozen:
            reconsider(one)
        else:
            changed(one)


def signatures_on(revision: Revision) -> QuerySet[Signature]:
    return Signature.objects.filter(report__series__revision__in=alike_revisions(revision))


def listings_of(revision: Revision) -> QuerySet[Listing]:
    return Listing.objects.filter(revision__in=alike_revisions(revision))


def is_relied_on(revision: Revision) -> bool:
    return signatures_on(revision).exists() or listings_of(revision).exists()
