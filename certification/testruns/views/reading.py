"""The pages that show series and runs."""

from typing import Any

from django.db.models import Q
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render

from calculations.vocabulary import Method, Verdict
from calculations.wording.gathering import gathered_findings, gathered_sentences
from certification.audit import trail
from certification.common.context import wants_metric
from certification.common.listing import Column, Filter, list_page
from certification.common.pages import Request
from certification.files.store import download
from certification.jobs import queue
from certification.organizations.roles import belongs_to
from certification.testruns.actions.state import EVALUATE
from certification.testruns.explanations import excluded_runs, unexplained
from certification.testruns.misfiled import shown_misfilings
from certification.testruns.models import Series, Upload
from certification.testruns.presentation import ShownRun, shown_groups, shown_runs
from certification.testruns.queries import (
    acting_for,
    may_correct,
    observes,
    open_orders,
    series_with_drawing,
    visible_runs,
    visible_series,
    workable_series,
)
from certification.testruns.readiness import blockers, joinable_series
from certification.testruns.remedies import remedies

_FIRM = Q(evaluation__provisional=False, abandoned_at=None)
_STANDING = Filter(
    "standing",
    "Standing",
    {verdict.value: (verdict.label, _FIRM & Q(evaluation__verdict=verdict.value)) for verdict in Verdict}
    | {
        "provisional": ("Provisional", Q(evaluation__provisional=True, abandoned_at=None)),
        "empty": ("No runs yet", Q(evaluation=None, abandoned_at=None)),
        "abandoned": ("Abandoned", ~Q(abandoned_at=None)),
    },
)


def series_list(request: Request) -> HttpResponseBase:
    rows = visible_series(request.user).select_related("revision__design", "owner", "laboratory", "evaluation")
    return list_page(
        request,
        rows.defer("evaluation__basis", "evaluation__runs", "evaluation__result"),
        [
            Column("Series", str, "pk"),
            Column("Design", lambda series: series.revision, "revision__design__type_number"),
            Column("Company", lambda series: series.owner, "owner__name"),
            Column("Laboratory", lambda series: series.laboratory, "laboratory__name"),
            Column("Method", Series.get_method_display, "method"),
            Column("Standing", lambda series: series.shown_standing, "evaluation__verdict", badge=True),
            Column("Opened", lambda series: series.opened_at, "opened_at"),
        ],
        title="Test series",
        empty="There is no test series yet. A manufacturer opens one from the page of a design.",
        search=["revision__design__type_number", "owner__name", "laboratory__name"],
        filters=[Filter.on("method", "Method", Method.choices()), _STANDING],
        template="testruns/list.html",
        orders=open_orders(request.user).select_related("revision__design", "laboratory", "owner")[:50],
    )


def series_detail(request: Request, pk: int) -> HttpResponse:
    series = get_object_or_404(visible_series(request.user).select_related("revision__design", "evaluation"), pk=pk)
    evaluation = series.current_evaluation
    may_work = workable_series(request.user).filter(pk=pk).exists()
    editable = may_work and not series.frozen and not series.abandoned_at
    context: dict[str, Any] = {
        "series": series,
        "evaluation": evaluation,
        "runs": shown_runs(series),
        "groups": shown_groups(evaluation, metric=wants_metric(request)) if evaluation else [],
        "findings": gathered_findings(evaluation.outcome.findings) if evaluation else [],
        "job": None if evaluation else queue.latest(EVALUATE, series),
        "blockers": gathered_sentences(blockers(series)) if evaluation and editable else [],
        "stops": gathered_sentences(evaluation.outcome.blockers) if evaluation else [],
        "provisional": bool(evaluation and evaluation.provisional),
        "remedies": remedies(series, evaluation.outcome) if evaluation and evaluation.provisional else None,
        "makes_design": belongs_to(request.user, series.revision.design.manufacturer),
        "unexplained": unexplained(series, evaluation.outcome) if evaluation else [],
        "excluded": excluded_runs(series, evaluation.outcome) if evaluation else [],
        "may_explain": editable and observes(request.user, series),
        "joinable": editable and joinable_series(series, request.user),
        "may_work": may_work,
        "editable": editable,
        "is_owner": belongs_to(request.user, series.owner),
        "sees_drawing": series_with_drawing(request.user).filter(pk=pk).exists(),
        "uploads": series.uploads.select_related("file", "uploaded_by"),
        "misfilings": shown_misfilings(series),
        "entries": trail.history(series),
    }
    return render(request, "testruns/detail.html", context)


def run_detail(request: Request, pk: int) -> HttpResponse:
    record = get_object_or_404(visible_runs(request.user), pk=pk)
    series = record.series
    open_series = workable_series(request.user).filter(pk=series.pk, frozen=False, abandoned_at=None)
    editable = not record.misfiling_id and open_series.exists()
    run = next((run for run in shown_runs(series) if run.record.pk == pk), ShownRun(record, None, ""))
    excluded = excluded_runs(series, series.current_evaluation.outcome) if series.current_evaluation else []
    assumptions = series.current_evaluation.outcome.assumptions if series.current_evaluation else ()
    context = {
        "series": series,
        "run": run,
        "lacking": [one for one in assumptions if one.blocking and record.data["serial"] in one.serials],
        "runs": [run],
        "editable": editable,
        "excluded": [one for one in excluded if one.record.pk == pk],
        "may_explain": editable and observes(request.user, series),
        "may_correct": editable and may_correct(record, acting_for(request.user, series)),
    }
    return render(request, "testruns/run.html", context)


def original_sheet(request: Request, pk: int) -> HttpResponseBase:
    return download(get_object_or_404(Upload, pk=pk, series__in=visible_series(request.user)).file)


def drawing(request: Request, pk: int) -> HttpResponseBase:
    file = get_object_or_404(series_with_drawing(request.user), pk=pk).revision.drawing
    if file is None:
        raise Http404
    return download(file)
