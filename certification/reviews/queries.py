from django.db.models import Exists, OuterRef, Q, QuerySet

from certification.accounts.models import User
from certification.designs.lineage import later_revisions
from certification.designs.models import Revision
from certification.register.models import Listing
from certification.reports.models import Report, Status
from certification.reports.queries import impartial_reviewers as impartial_reviewers  # programs import it from here
from certification.reports.queries import reports_with_review
from certification.reviews.models import DesignReview
from certification.reviews.objections import is_objected_to, standing_objection
from certification.testruns.models import Series


def visible_reviews(user: User) -> QuerySet[Report]:
    """The reports that have been submitted."""
    return reports_with_review(user).exclude(submitted_at=None)


def waiting_reports() -> QuerySet[Report]:
    return Report.objects.filter(status=Status.SUBMITTED).order_by("submitted_at", "pk")


def waiting_revisions() -> QuerySet[Revision]:
    """Those whose review was asked for, those declared as needing no tests that nobody has confirmed, and any
    that is confirmed but not listed.
    """
    undecided = Revision.objects.filter(change__in=Revision.CHANGES_WITHOUT_TESTS, review=None).values("pk")
    requested = DesignReview.objects.filter(status=DesignReview.State.REQUESTED).values("revision")
    waiting = Revision.objects.filter(
        pk__in=undecided.order_by().union(requested, _never_listed().order_by().values("pk"))
    )
    return waiting.filter(set_aside=False, design__archived_at=None).order_by("created_at", "pk")


def _never_listed() -> QuerySet[Revision]:
    """An earlier release confirmed mended revisions without listing them. Confirming one again lists it."""
    confirmed = Q(review__status=DesignReview.State.CONFIRMED)
    passes = Q(change__in=Revision.CHANGES_WITHOUT_TESTS, tests_required=False) & (confirmed | Q(review__objected=True))
    between = Revision.objects.filter(
        design=OuterRef("revision__design"),
        number__gt=OuterRef("revision__number"),
        number__lte=OuterRef(OuterRef("number")),
        set_aside=False,
    )
    left_behind = Listing.objects.filter(
        ~Exists(between.exclude(passes)),
        ended_on=None,
        revision__design=OuterRef("design"),
        revision__number__lt=OuterRef("number"),
    )
    faulted = DesignReview.objects.filter(objected=True).values("revision__design")
    return Revision.objects.filter(confirmed, Exists(left_behind), ~is_objected_to(), design__in=faulted)


def other_series(series: Series) -> QuerySet[Series]:
    """For reviewers only: all the design's series, whatever became of them."""
    others = Series.objects.filter(revision__design=series.revision.design_id).exclude(pk=series.pk)
    return others.select_related("revision", "laboratory", "owner", "evaluation").prefetch_related("reports")


def newest_equivalent(revision: Revision) -> Revision:
    """The last revision that follows this one through confirmed changes that need no tests.

    A revision to which a reviewer objected is passed over, since confirming the mended one settles both.
    """
    for later in later_revisions(revision).select_related("review"):
        review = getattr(later, "review", None)
        if later.change not in Revision.CHANGES_WITHOUT_TESTS or later.tests_required or review is None:
            break
        if review.status == DesignReview.State.CONFIRMED:
            revision = revision if standing_objection(later) else later
        elif not review.objected:
            break
    return revision
