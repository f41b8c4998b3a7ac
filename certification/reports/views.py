from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from calculations.errors import Refusal
from calculations.vocabulary import Verdict
from certification.common.forms import ReasonForm
from certification.common.listing import Column, Filter, list_page
from certification.common.pages import Request, attempt, bound, form_page
from certification.files import store
from certification.jobs import queue
from certification.organizations.roles import require
from certification.reports import actions
from certification.reports.forms import ExplanationsForm
from certification.reports.meanings import meaning, role_title
from certification.reports.models import UNDECIDED, Report, Signature, Status
from certification.reports.notices import recorded
from certification.reports.queries import (
    awaiting_signature,
    reports_with_review,
    visible_history,
    visible_reports,
    who_entered,
)
from certification.reports.readiness import obstacles
from certification.reports.signing_page import signing_page
from certification.testruns.explanations import excluded_runs, unexplained
from certification.testruns.models import Series
from certification.testruns.presentation import shown_runs
from certification.testruns.queries import observes, workable_series

COLUMNS = [
    Column("Report", str, "pk"),
    Column("Design", lambda row: str(row.series.revision), "series__revision__design__type_number"),
    Column("Tested for", lambda row: row.series.owner.name, "series__owner__name"),
    Column("Laboratory", lambda row: row.series.laboratory.name, "series__laboratory__name"),
    Column("Verdict", lambda row: row.shown_verdict, "evaluation__verdict", badge=True),
    Column("Status", lambda row: row.standing, "status", badge=True),
    Column("Requested", lambda row: row.requested_at, "requested_at"),
]


@require_safe
def report_list(request: Request) -> HttpResponseBase:
    rows = visible_reports(request.user).select_related(
        "evaluation", "series__owner", "series__laboratory", "series__revision__design"
    )
    return list_page(
        request,
        rows.defer("evaluation__basis", "evaluation__runs", "evaluation__result"),
        COLUMNS,
        title="Reports",
        empty="There is no report yet. One is prepared from the page of a test series, once its runs are evaluated.",
        search=["series__revision__design__type_number", "series__owner__name", "series__laboratory__name"],
        filters=[
            Filter.on("status", "Status", Status.choices),
            Filter.on("evaluation__verdict", "Verdict", Verdict.choices()),
        ],
    )


@require_safe
def detail(request: Request, pk: int) -> HttpResponse:
    report = _report(request, pk)
    signatures = {one.role: one for one in report.signatures.select_related("signer")}
    context = {
        "report": report,
        "series": report.series,
        "revisions": report.series.reports.select_related("evaluation").exclude(pk=pk),
        "is_latest": report == report.series.reports.first(),
        "job": queue.latest(actions.RENDER, report),
        "obstacles": obstacles(report) if report.status in UNDECIDED else [],
        "may_sign": awaiting_signature(request.user).filter(pk=pk).exists(),
        "may_work": workable_series(request.user).filter(pk=report.series_id).exists(),
        "sees_review": reports_with_review(request.user).contains(report),
        "entries": visible_history(report, request.user),
        "may_explain": _explanation_is_due(report, request),
        "places": [_place(report, role, signatures.get(role), request) for role in Signature.Role],
    }
    return render(request, "reports/detail.html", context)


def _explanation_is_due(report: Report, request: Request) -> bool:
    series = report.series
    evaluation = series.current_evaluation
    return bool(evaluation and observes(request.user, series) and unexplained(series, evaluation.outcome))


def _place(report: Report, role: Signature.Role, signature: Signature | None, request: Request) -> dict[str, Any]:
    return {
        "role": role_title(report, role),
        "meaning": meaning(report, role),
        "signature": signature,
        "notices": recorded(signature, request.user) if signature else None,
    }


def sign(request: Request, pk: int) -> HttpResponse:
    report = _report(request, pk)
    try:
        role = actions.role_to_sign(report, request.user)
    except Refusal as refusal:
        return _refused(request, refusal, report)
    if problems := obstacles(report):
        return _refused(request, Refusal(*problems), report)
    return signing_page(
        request,
        report,
        actions.sign_report,
        title=f"Sign {report} as {role_title(report, role)}",
        submit="Sign the report",
        done="Your signature has been added.",
        back=report,
        template="reports/sign.html",
        meaning=meaning(report, role),
        runs=shown_runs(report.series, report.evaluation),
        entered=who_entered(report.series),
    )


@require_safe
def download(request: Request, pk: int) -> HttpResponseBase:
    report = _report(request, pk)
    if report.file is None:
        raise Http404
    try:
        return store.download(report.file)
    except Refusal as refusal:
        return _refused(request, refusal, report)


@require_POST
def retry(request: Request, pk: int) -> HttpResponse:
    return attempt(request, lambda: actions.retry_rendering(pk, by=request.user), back=_report(request, pk))


@require_POST
def request_report(request: Request, pk: int) -> HttpResponse:
    series = get_object_or_404(workable_series(request.user), pk=pk)
    metric = {"metric": True, "us": False}.get(request.POST.get("units", ""))
    try:
        return redirect(actions.request_report(pk, by=request.user, metric=metric))
    except Refusal as refusal:
        return _refused(request, refusal, series)


def explain(request: Request, pk: int) -> HttpResponse:
    series = get_object_or_404(workable_series(request.user), pk=pk)
    require(observes(request.user, series), "the Authorized Observer of this series")
    # The newest evaluation serves even while another is due. The action checks each run again.
    runs = excluded_runs(series, series.evaluation.outcome) if series.evaluation else []
    if not runs:
        return _refused(request, Refusal("No run of this series has broken a test condition."), series)
    form = bound(ExplanationsForm, request, runs=runs)
    return form_page(
        request,
        form,
        lambda data: actions.explain_runs(pk, form.texts(), by=request.user),
        title=f"Explain the runs of {series} that do not count",
        lead="Say what happened in each, and why. Your words are printed in the report and shown to the reviewer. "
        "You can correct them until you sign, and the earlier wording stays on record.",
        submit="Save the explanations",
        done="Your explanations are on record.",
        back=series,
    )


def revise(request: Request, pk: int) -> HttpResponse:
    series = get_object_or_404(workable_series(request.user), pk=pk)
    return form_page(
        request,
        bound(ReasonForm, request),
        lambda data: actions.revise(pk, by=request.user, reason=data["reason"]),
        title=f"Start a new revision of the report of {series}",
        lead="The data can then be changed, and the new report needs all its signatures again. A report that is not "
        "yet decided is withdrawn. An accepted one stands until the new revision is accepted.",
        submit="Start the revision",
        done="The series is open for changes. Prepare the new report when they are made.",
        back=series,
    )


def _report(request: Request, pk: int) -> Report:
    return get_object_or_404(visible_reports(request.user), pk=pk)


def _refused(request: Request, refusal: Refusal, back: Report | Series) -> HttpResponse:
    for problem in refusal.problems:
        messages.error(request, problem)
    return redirect(back)
