"""Doubts, and what a report rests on."""

from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from certification.api.core.inputs import Choice, Id, Reason, optional_text
from certification.api.core.operations import Call
from certification.api.core.outputs import Named, Output, Record, texts
from certification.api.core.routes import Routes
from certification.api.models import Scope
from certification.common.doubts import Cause
from certification.evidence import actions, queries
from certification.evidence.changes import changes_since
from certification.evidence.models import Doubt, Ground, Link, RulesCheck
from certification.evidence.wording import causes_for_holder
from certification.organizations.actions.withdrawals import KINDS
from certification.organizations.roles import is_body, require
from certification.reports.queries import visible_reports

routes = Routes("Doubts", Scope.REVIEWS)


class DoubtOut(Record):
    number = serializers.CharField(source="certification.number")
    holder = Named(help_text="Of the certification or, for a doubt on a term, of the permission.")
    is_open = serializers.BooleanField()
    decision = Choice(Doubt.Decision.values, allow_blank=True)

    class Meta:
        model = Doubt
        fields = [
            *("id", "certification_id", "number", "holder", "permission_id", "term_expires_on", "follows_id"),
            *("is_open", "opened_at", "decision", "change", "closed_at"),
        ]


class GroundOut(Record):
    cause = Choice(Cause.values)
    raised_by = Named(allow_null=True)

    class Meta:
        model = Ground
        fields = ["cause", "summary", "reason", "raised_by", "raised_at", "taken_back_at"]


class DoubtDetail(DoubtOut):
    causes = texts(help_text="Only for its holder and the designated organization, as is `reason`.")
    reason = serializers.CharField(source="shown_reason")
    report_ids = serializers.ListField(child=serializers.IntegerField(), help_text="The reports in question.")
    grounds = GroundOut(many=True, source="shown_grounds", help_text="Only for the designated organization.")
    changes = serializers.DictField(
        child=serializers.CharField(), help_text="For a reviewer who may close it: what has changed since, by key."
    )

    class Meta(DoubtOut.Meta):
        fields = [*DoubtOut.Meta.fields, "causes", "reason", "report_ids", "grounds", "changes"]


class LinkOut(Record):
    kind = Choice(Link.Kind.values)
    record_id = serializers.IntegerField(help_text="The id of the record, or the version of the rules.")

    class Meta:
        model = Link
        fields = ["id", "kind", "record_id", "last_test_date"]


class RulesCheckOut(Record):
    class Meta:
        model = RulesCheck
        fields = ["id", "rules_version", "total", "done", "failed", "started_at", "finished_at"]


class TakenBack(Output):
    record = serializers.CharField(source="*")
    status = serializers.CharField()
    withdrawn_from = serializers.DateField(allow_null=True)


class Closing(Reason):
    decision = Choice(Doubt.Decision.values)
    change = optional_text(30, help_text="With `amended`: a key of the doubt's `changes`.")


class TakingBack(Reason):
    kind = Choice(KINDS)
    record_id = Id()
    withdrawn_from = serializers.DateField(required=False, help_text="If only the day was wrong: the right one.")


@routes.rows(
    "doubts/",
    DoubtOut,
    {"certification_id": Id(), "permission_id": Id(), "open": serializers.BooleanField(source="closed_at__isnull")},
)
def list_doubts(call: Call) -> Any:
    """The doubts on the certifications and permissions that you can see."""
    return queries.visible_doubts(call.user).select_related("certification__holder", "permission__holder")


@routes.get("doubts/<int:pk>/", DoubtDetail)
def get_doubt(call: Call, pk: int) -> Any:
    """One doubt, with its causes as far as they concern you."""
    doubt: Any = get_object_or_404(list_doubts(call), pk=pk)
    concerned = queries.sees_causes(doubt, call.user)
    reports = queries.reports_in_question(doubt).filter(pk__in=visible_reports(call.user))
    doubt.causes = causes_for_holder(doubt) if concerned else []
    doubt.shown_reason = doubt.reason if concerned else ""
    doubt.report_ids = [report.pk for report in reports]
    doubt.shown_grounds = doubt.grounds.select_related("raised_by") if is_body(call.user) else []
    doubt.changes = changes_since(doubt) if doubt.is_open and queries.may_close(doubt, call.user) else {}
    return doubt


@routes.post("doubts/<int:pk>/close/", DoubtDetail, Closing)
def close_doubt(call: Call, pk: int) -> Any:
    """Decide that it stands, is suspended or is amended."""
    actions.close_doubt(pk, by=call.user, **call.data)
    return get_doubt(call, pk)


@routes.rows("reports/<int:pk>/links/", LinkOut, {"kind": Choice(Link.Kind.values)})
def list_links(call: Call, pk: int) -> Any:
    """What a signed report rests on."""
    return get_object_or_404(visible_reports(call.user), pk=pk).links.all()


@routes.rows("rules-checks/", RulesCheckOut)
def list_rules_checks(call: Call) -> Any:
    """How far each version of the rules has come in judging accepted reports and listed designs again."""
    require(is_body(call.user), "a member of the designated organization")
    return RulesCheck.objects.all()


@routes.post("withdrawals/take-back/", TakenBack, TakingBack)
def take_back_withdrawal(call: Call) -> Any:
    """Take back the mistaken withdrawal of an authorization, an acceptance or a calibration."""
    return actions.take_back_withdrawal(by=call.user, **call.data)
