"""Test data reports. They are signed in the browser, at ``page_url``."""

from typing import Any

from django.conf import settings
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calculations.evaluation import Evaluation
from calculations.vocabulary import Verdict
from certification.api.core.inputs import Choice, Id, Input, Reason
from certification.api.core.operations import Call
from certification.api.core.outputs import FileOut, JobOut, Named, Output, Record
from certification.api.core.routes import Routes
from certification.api.models import Scope
from certification.api.resources.series import UNREAD_IN_LISTS, EvaluationOut, SeriesDetail
from certification.common.errors import Conflict
from certification.jobs import queue
from certification.reports import actions, notices
from certification.reports.models import UNDECIDED, Report, Signature, Status
from certification.reports.queries import awaiting_signature, visible_history, visible_reports
from certification.reports.readiness import obstacles

routes = Routes("Reports", Scope.TESTS)
SEARCHED = ["series__revision__design__type_number", "series__owner__name", "series__laboratory__name"]


class SigningNoticeOut(Output):
    topic = Choice(notices.Topic)
    text = serializers.CharField()


class SignatureOut(Record):
    signer = Named()
    notices = serializers.SerializerMethodField(help_text="Those that stood at the signing. Null if none were kept.")
    shown_on_page = serializers.BooleanField(help_text="The signing page showed the signer exactly these notices.")

    class Meta:
        model = Signature
        fields = ["role", "signer", "signed_at", "notices", "shown_on_page"]

    @extend_schema_field(SigningNoticeOut(many=True, allow_null=True))
    def get_notices(self, signature: Signature) -> Any:
        kept = notices.recorded(signature, self.context["reader"])
        return None if kept is None else SigningNoticeOut(kept, many=True).data


class ReportOut(Record):
    verdict = Choice(Verdict, source="evaluation.verdict")
    provisional = serializers.BooleanField(help_text="Its verdict cannot be signed or accepted.")
    is_stale = serializers.BooleanField(help_text="The data of the series has changed since this report was made.")
    file = FileOut(allow_null=True, help_text="The PDF with all its signatures so far.")
    page_url = serializers.SerializerMethodField(help_text="Where it is signed.")

    class Meta:
        model = Report
        fields = [
            *("id", "uid", "series_id", "revision", "status", "verdict", "is_stale", "metric", "file", "page_url"),
            *("provisional", "requested_at", "submitted_at"),
        ]

    def get_page_url(self, report: Report) -> str:
        return settings.SITE_URL + report.get_absolute_url()


class ReportDetail(ReportOut):
    signatures = SignatureOut(many=True)
    rendering = serializers.SerializerMethodField()
    obstacles = serializers.SerializerMethodField(help_text="What stops the next signature.")
    notices = serializers.SerializerMethodField(help_text="Until it is decided: what its signing page would show you.")

    class Meta(ReportOut.Meta):
        fields = [*ReportOut.Meta.fields, "signatures", "rendering", "obstacles", "notices", "revised_because"]

    @extend_schema_field(JobOut(allow_null=True))
    def get_rendering(self, report: Report) -> Any:
        job = queue.latest(actions.RENDER, report)
        return job and JobOut(job).data

    def get_obstacles(self, report: Report) -> list[str]:
        return obstacles(report) if report.status in UNDECIDED else []

    @extend_schema_field(SigningNoticeOut(many=True))
    def get_notices(self, report: Report) -> Any:
        standing = notices.notices_for(report, self.context["reader"]) if report.status in UNDECIDED else []
        return SigningNoticeOut(standing, many=True).data


class NewReport(Input):
    units = Choice(["us", "metric"], required=False, help_text="By default, those of the token's user.")


def for_lists(reports: Any) -> Any:
    return reports.select_related("evaluation", "series", "file").defer(*UNREAD_IN_LISTS)


@routes.rows(
    "reports/",
    ReportOut,
    {"series_id": Id(), "status": Choice(Status), "verdict": Choice(Verdict, source="evaluation__verdict")},
    SEARCHED,
)
def list_reports(call: Call) -> Any:
    """The reports that you may see."""
    return for_lists(visible_reports(call.user))


@routes.rows("reports/to-sign/", ReportOut)
def list_reports_to_sign(call: Call) -> Any:
    """The reports that wait for you as observer or for the manufacturer."""
    return for_lists(awaiting_signature(call.user))


@routes.post("series/<int:pk>/reports/", ReportDetail, NewReport, status=202)
def request_report(call: Call, pk: int) -> Report:
    """Have a report of the present evaluation made. Its status is `rendering` until the PDF is there."""
    return actions.request_report(
        pk, by=call.user, metric={"us": False, "metric": True}.get(call.data.get("units", ""))
    )


@routes.post("series/<int:pk>/revise/", SeriesDetail, Reason)
def revise_report(call: Call, pk: int) -> Any:
    """Open a signed series for changes. The next report needs all its signatures again."""
    return actions.revise(pk, by=call.user, **call.data)


@routes.get("reports/<int:pk>/", ReportDetail)
def get_report(call: Call, pk: int) -> Report:
    """One report, and where it stands."""
    return get_object_or_404(visible_reports(call.user), pk=pk)


@routes.get("reports/<int:pk>/evaluation/", EvaluationOut)
def get_report_evaluation(call: Call, pk: int) -> Evaluation:
    """The result that this report shows, whatever has changed since."""
    return get_report(call, pk).evaluation.outcome


@routes.file("reports/<int:pk>/file/")
def download_report(call: Call, pk: int) -> Any:
    """The PDF, with all its signatures so far."""
    report = get_report(call, pk)
    if report.status == Status.RENDERING:
        raise Conflict(f"{report} is still being prepared.")
    return report.file


@routes.post("reports/<int:pk>/retry/", ReportDetail, status=202)
def retry_rendering(call: Call, pk: int) -> Report:
    """Try a failed rendering again."""
    actions.retry_rendering(pk, by=call.user)
    return get_report(call, pk)


@routes.history("reports/<int:pk>/history/")
def report_history(call: Call, pk: int) -> Any:
    """The history of a report, and of its review if you may see that."""
    return visible_history(get_report(call, pk), call.user)
