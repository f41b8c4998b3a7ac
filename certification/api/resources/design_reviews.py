"""The review of a design's revision."""

from typing import Any

from rest_framework import serializers

from certification.api.core.inputs import Choice, Input, optional_text
from certification.api.core.operations import Call
from certification.api.core.outputs import Named, Output, Record, of_dataclass
from certification.api.core.routes import Routes
from certification.api.models import Scope
from certification.api.resources.designs import RevisionOut, get_revision, in_full
from certification.organizations.roles import is_reviewer, require
from certification.reviews import actions, checklist
from certification.reviews.actions.designs import decisions_for
from certification.reviews.models import DesignReview
from certification.reviews.objections import standing_objection
from certification.reviews.queries import waiting_revisions

routes = Routes("Reviews", Scope.REVIEWS)


class DesignReviewOut(Record):
    decided_by = Named(allow_null=True)

    class Meta:
        model = DesignReview
        fields = ["revision_id", "status", "note", "requested_at", "decided_by", "decided_at", "reason"]


class DesignReviewState(Output):
    review = DesignReviewOut(allow_null=True)
    objection = DesignReviewOut(
        allow_null=True, help_text="The review whose required changes still stand. It may be an earlier revision's."
    )
    decisions = serializers.DictField(
        child=serializers.CharField(), help_text="Each that can be made, with its meaning."
    )
    checklist = of_dataclass(checklist.Point)(many=True)


class NewDesignReview(Input):
    note = optional_text()


class DesignDecision(Input):
    decision = Choice([state for state in DesignReview.State if state != DesignReview.State.REQUESTED])
    reason = optional_text()


@routes.rows("design-review-queue/", RevisionOut)
def list_design_review_queue(call: Call) -> Any:
    """The revisions that wait for a reviewer."""
    require(is_reviewer(call.user), "a reviewer")
    return in_full(waiting_revisions())


@routes.get("revisions/<int:pk>/review/", DesignReviewState)
def get_design_review(call: Call, pk: int) -> dict[str, Any]:
    """Where a revision stands with the reviewers."""
    revision = get_revision(call, pk)
    review = DesignReview.objects.filter(revision=revision).first()
    return {
        "review": review,
        "objection": standing_objection(revision),
        "decisions": decisions_for(revision),
        "checklist": checklist.for_revision(revision),
    }


@routes.post("revisions/<int:pk>/review/", DesignReviewOut, NewDesignReview)
def request_design_review(call: Call, pk: int) -> DesignReview:
    """Ask for a revision to be reviewed."""
    return actions.request_design_review(pk, by=call.user, **call.data)


@routes.post("revisions/<int:pk>/review/decide/", DesignReviewOut, DesignDecision)
def decide_design(call: Call, pk: int) -> DesignReview:
    """Decide on a revision. A confirmation is final."""
    return actions.decide_design(pk, by=call.user, **call.data)


@routes.history("revisions/<int:pk>/review/history/")
def design_review_history(call: Call, pk: int) -> list[Any]:
    """The history of a revision's review."""
    return [get_design_review(call, pk)["review"]]
