from django.contrib import messages
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header

from calculations.errors import Refusal
from certification.common.context import wants_metric
from certification.common.exports import spreadsheet
from certification.common.pages import Request
from certification.intake.queries import plan_for
from certification.sheets import XLSX_TYPE
from certification.sheets.blanks import blank_workbook, plan_workbook
from certification.sheets.export import runs_table
from certification.testruns.queries import visible_series, workable_series


def blank(request: Request, pk: int) -> HttpResponse:
    series = get_object_or_404(workable_series(request.user), pk=pk)
    return _workbook(blank_workbook(series.as_basis(), metric=wants_metric(request)), f"series-{pk}-blank")


def plan(request: Request, pk: int) -> HttpResponse:
    series = get_object_or_404(workable_series(request.user), pk=pk)
    try:
        planned = plan_for(series)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect(series)
    if request.GET.get("format") == "xlsx":
        return _workbook(plan_workbook(series.as_basis(), planned, metric=wants_metric(request)), f"series-{pk}-plan")
    return render(request, "intake/plan.html", {"series": series, "plan": planned})


def export(request: Request, pk: int, kind: str) -> HttpResponseBase:
    series = get_object_or_404(visible_series(request.user), pk=pk)
    if kind not in ("csv", "xlsx"):
        raise Http404
    return spreadsheet(f"series-{pk}-runs", kind, *runs_table([row.as_run() for row in series.runs.all()]))


def _workbook(content: bytes, name: str) -> HttpResponse:
    disposition = content_disposition_header(True, f"{name}.xlsx")
    return HttpResponse(content, content_type=XLSX_TYPE, headers={"Content-Disposition": disposition})
