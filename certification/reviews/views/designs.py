from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from certification.audit import trail
from certification.common.pages import Request, bound, form_page
from certification.designs.lineage import later_revisions
from certification.designs.models import Revision
from certification.designs.queries import visible_revisions
from certification.organizations.roles import belongs_to
from certification.reports.match_wording import drawing_matches
from certification.reviews import actions, checklist
from certification.reviews.actions.designs import decisions_for, is_final, may_be_asked_for
from certification.reviews.forms import DesignDecisionForm, RequestForm
from certification.reviews.models import DesignReview
from certification.reviews.objections import standing_objection

TEMPLATE = "reviews/design.html"


def design(request: Request, pk: int) -> HttpResponse:
    """The manufacturer asks here, and the reviewer decides here."""
    user = request.user
    revision = get_object_or_404(visible_revisions(user), pk=pk)
    review = DesignReview.objects.filter(revision=revision).first()
    own = belongs_to(user, revision.design.manufacturer)
    page: dict[str, Any] = {
        "title": f"Design review of {revision}",
        "revision": revision,
        "previous": revision.design.revisions.filter(number__lt=revision.number).last(),
        "review": review,
        "objection": standing_objection(revision),
        "unlisted": _unlisted_changes(revision),
        "meaning": decisions_for(revision).get(review.status) if review else "",
        "points": checklist.for_revision(revision),
        "listed": revision.design.certifications.select_related("listing__revision"),
        "same_drawing": [] if own else list(drawing_matches(revision, user)),
        "entries": trail.history(review),
    }
    if revision.set_aside:
        return render(request, TEMPLATE, page)
    if own and (not review or may_be_asked_for(review)):
        return form_page(
            request,
            bound(RequestForm, request),
            lambda data: actions.request_design_review(pk, by=user, **data),
            submit="Ask for a review",
            done="The reviewers have been told.",
            template=TEMPLATE,
            **page,
        )
    if not own and (not review or not is_final(review) or request.method == "POST"):
        return form_page(
            request,
            bound(DesignDecisionForm, request, revision=revision),
            lambda data: actions.decide_design(pk, by=user, **data),
            submit="Record the decision",
            done="The decision is recorded, and the manufacturer has been told.",
            template=TEMPLATE,
            **page,
        )
    return render(request, TEMPLATE, page)


def _unlisted_changes(revision: Revision) -> list[Revision]:
    """Those between the listed revision and this one. Confirming this one can list them too."""
    listed = revision.design.revisions.filter(listings__isnull=False, listings__ended_on=None).last()
    return list(later_revisions(listed).filter(number__lt=revision.number)) if listed else []
