"""The review of reports. Accepting one is a signature, and so is done in the browser."""

from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from calculations.vocabulary import Method
from certification.api.core.inputs import Choice, Id, Input, Reason, Text, optional_text
from certification.api.core.operations import Call
from certification.api.core.outputs import Named, Output, Record, of_dataclass, texts
from certification.api.core.routes import Routes
from certification.api.models import Scope
from certification.api.resources.reports import SEARCHED, ReportOut, for_lists
from certification.api.resources.series import SeriesOut
from certification.organizations.roles import is_reviewer, require
from certification.reports.models import Report, Status
from certification.reports.notices import match_notices
from certification.reviews import actions, changes, checklist, queries, readiness, reliance
from certification.reviews.models import Comment, Review
from certification.reviews.topics import topics

routes = Routes("Reviews", Scope.REVIEWS)


class QueuedReport(ReportOut):
    owner = Named(source="series.owner")
    assignee = Named(source="review.assignee", allow_null=True)

    class Meta(ReportOut.Meta):
        fields = [*ReportOut.Meta.fields, "owner", "assignee"]


class ForReviewer(Output):
    checked = texts(help_text="The keys of the points that were found in order.")
    obstacles = texts(help_text="What stops an acceptance.")
    other_series = SeriesOut(many=True)
    matches = texts(help_text="The serials, readings, sheets and drawing that are also in other series or designs.")
    possible_assignees = Named(many=True)


class ReviewOut(Output):
    report = ReportOut()
    assignee = Named(source="review.assignee", allow_null=True)
    decided_by = Named(source="review.decided_by", allow_null=True)
    decided_at = serializers.DateTimeField(source="review.decided_at", allow_null=True)
    reason = serializers.CharField(source="review.reason", allow_null=True)
    changes = texts(help_text="Since the revision that was last submitted.")
    checklist = of_dataclass(checklist.Point)(many=True)
    topics = serializers.DictField(child=serializers.CharField(), help_text="What a comment can be about, by key.")
    for_reviewer = ForReviewer(allow_null=True, help_text="Only for a reviewer who may decide on this report.")


class CommentOut(Record):
    author = Named()

    class Meta:
        model = Comment
        fields = ["id", "report_id", "topic", "text", "author", "as_reviewer", "created_at"]


class OnWithdrawnRecord(Output):
    report_id = serializers.IntegerField(source="report.pk")
    record = serializers.CharField()
    withdrawn_from = serializers.DateField(source="record.withdrawn_from")
    reaches_back = serializers.BooleanField(help_text="The withdrawal covers a day on which a run was made.")


class Reliance(Output):
    on_withdrawn_records = OnWithdrawnRecord(many=True)
    on_changed_data = ReportOut(many=True)


class NewComment(Input):
    text = Text()
    topic = optional_text(30, help_text="A key of the review's `topics`.")


class Assignment(Input):
    assignee_id = Id(allow_null=True)


class Checklist(Input):
    checked = serializers.ListField(child=Text(100), max_length=100)


@routes.rows(
    "review-queue/",
    QueuedReport,
    {
        "assignee_id": Id(source="review__assignee"),
        "unassigned": serializers.BooleanField(source="review__assignee__isnull"),
        "method": Choice(Method, source="series__method"),
    },
    SEARCHED,
)
def list_review_queue(call: Call) -> Any:
    """The reports that wait for a reviewer."""
    require(is_reviewer(call.user), "a reviewer")
    return for_lists(queries.waiting_reports()).select_related("series__owner", "review__assignee")


@routes.get("reports/<int:pk>/review/", ReviewOut)
def get_review(call: Call, pk: int) -> dict[str, Any]:
    """The review of a report that has been submitted."""
    report = _submitted(call, pk)
    review, earlier = Review.objects.filter(report=report).first(), changes.last_submitted(report)
    return {
        "report": report,
        "review": review,
        "changes": changes.since(earlier, report) if earlier else [],
        "checklist": checklist.for_series(report.series),
        "topics": topics(report),
        "for_reviewer": _for_reviewer(call, report, review),
    }


@routes.post("reports/<int:pk>/assign/", ReviewOut, Assignment)
def assign_review(call: Call, pk: int) -> dict[str, Any]:
    """Give a review to a reviewer, or to nobody."""
    actions.assign(pk, by=call.user, **call.data)
    return get_review(call, pk)


@routes.post("reports/<int:pk>/checklist/", ReviewOut, Checklist)
def save_checklist(call: Call, pk: int) -> dict[str, Any]:
    """Say which points of the checklist were found in order."""
    actions.save_checklist(pk, by=call.user, **call.data)
    return get_review(call, pk)


@routes.post("reports/<int:pk>/return/", ReviewOut, Reason)
def return_report(call: Call, pk: int) -> dict[str, Any]:
    """Send a report back, to be mended in a new revision."""
    actions.return_report(pk, by=call.user, **call.data)
    return get_review(call, pk)


@routes.post("reports/<int:pk>/reject/", ReviewOut, Reason)
def reject_report(call: Call, pk: int) -> dict[str, Any]:
    """Reject a report, which closes its series. Only an amendment can take that back."""
    actions.reject_report(pk, by=call.user, **call.data)
    return get_review(call, pk)


@routes.rows("reports/<int:pk>/comments/", CommentOut, {"topic": Text(30)})
def list_comments(call: Call, pk: int) -> Any:
    """The comments on a report."""
    return _submitted(call, pk).comments.select_related("author")


@routes.post("reports/<int:pk>/comments/", CommentOut, NewComment, status=201)
def add_comment(call: Call, pk: int) -> Comment:
    """Comment on a report, one of its runs or one of its findings."""
    return actions.add_comment(pk, by=call.user, **call.data)


@routes.get("reliance/", Reliance)
def get_reliance(call: Call) -> dict[str, Any]:
    """The signed reports that rest on something since withdrawn or changed."""
    require(is_reviewer(call.user), "a reviewer")
    changed = reliance.on_changed_data().select_related("evaluation", "series", "file")
    return {"on_withdrawn_records": reliance.on_withdrawn_records(), "on_changed_data": changed}


def _submitted(call: Call, pk: int) -> Report:
    return get_object_or_404(queries.visible_reviews(call.user), pk=pk)


def _for_reviewer(call: Call, report: Report, review: Review | None) -> dict[str, Any] | None:
    if call.user not in (reviewers := queries.impartial_reviewers(report)):
        return None
    return {
        "checked": review.checked if review else [],
        "obstacles": readiness.obstacles(report) if report.status == Status.SUBMITTED else [],
        "other_series": queries.other_series(report.series),
        "matches": [notice.text for notice in match_notices(report.series, call.user)],
        "possible_assignees": reviewers,
    }
