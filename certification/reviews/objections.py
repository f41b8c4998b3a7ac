"""When “Changes required” stands. It passes to every later revision, until a reviewer has decided on one of them."""

from django.db.models import Exists, OuterRef, QuerySet

from certification.designs.models import Revision
from certification.reviews.models import DesignReview

_LIFTING = (DesignReview.State.CONFIRMED, DesignReview.State.TESTS_REQUIRED)


def standing_objection(revision: Revision) -> DesignReview | None:
    """The review that required the changes, which may be that of an earlier revision."""
    return _standing(revision.design_id, revision.number, revision.number).select_related("revision").last()


def is_objected_to() -> Exists:
    """The same, as a condition on revisions."""
    return Exists(_standing(OuterRef("design"), OuterRef("number"), OuterRef(OuterRef("number"))))


def _standing(design: int | OuterRef, number: int | OuterRef, inner_number: int | OuterRef) -> QuerySet[DesignReview]:
    """``inner_number`` is the revision's number again, as a query that is nested once more refers to it."""
    lifted = DesignReview.objects.filter(
        status__in=_LIFTING,
        revision__design=OuterRef("revision__design"),
        revision__number__gt=OuterRef("revision__number"),
        revision__number__lte=inner_number,
        revision__set_aside=False,
        decided_at__gte=OuterRef("decided_at"),
    )
    objections = DesignReview.objects.filter(objected=True, revision__design=design, revision__number__lte=number)
    return objections.filter(~Exists(lifted)).order_by("revision__number")
