import re
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils.text import capfirst
from django.views.decorators.http import require_POST

from calculations.errors import Refusal
from certification.common.context import wants_metric
from certification.common.pages import Request, bound, form_page
from certification.intake import actions
from certification.intake.correction_form import CorrectionForm
from certification.intake.grid import check_draft, grid_columns, parse_draft
from certification.intake.views.shared import sentences, taking_runs
from certification.organizations.roles import require
from certification.sheets import Question, SheetError
from certification.testruns.actions.runs import MAX_RUNS
from certification.testruns.models import Run, Series
from certification.testruns.queries import acting_for, may_correct, workable_series


def grid(request: Request, pk: int) -> HttpResponse:
    return _record(request, pk) if request.method == "POST" else _show_grid(request, pk)


@taking_runs
def _show_grid(request: Request, series: Series) -> HttpResponse:
    setup = {
        "columns": grid_columns(series, wants_metric(request)),
        "key": f"reliefcert:grid:1:{request.user.pk}:{series.pk}:{series.opened_at:%Y%m%d%H%M%S}",
        "mostRows": MAX_RUNS,
    }
    return render(request, "intake/grid.html", {"series": series, "setup": setup})


def _record(request: Request, pk: int) -> HttpResponse:
    series = get_object_or_404(workable_series(request.user), pk=pk)
    try:
        draft = parse_draft(request.POST.get("draft", ""))
        recorded = actions.record_runs(series.pk, draft.rows, by=request.user, options=draft.options)
    except Refusal as refusal:
        return JsonResponse({"problems": sentences(refusal)})
    messages.success(request, str(recorded))
    return JsonResponse({"location": series.get_absolute_url()})


@require_POST
def check(request: Request, pk: int) -> HttpResponse:
    series = get_object_or_404(workable_series(request.user), pk=pk)
    try:
        return JsonResponse(check_draft(series, parse_draft(request.POST.get("draft", "")), wants_metric(request)))
    except Refusal as refusal:
        return JsonResponse({"rows": {}, "general": sentences(refusal)})


def correct(request: Request, pk: int) -> HttpResponse:
    run = get_object_or_404(Run.objects.filter(series__in=workable_series(request.user)), pk=pk)
    require(may_correct(run, acting_for(request.user, run.series)), "the laboratory")
    form = bound(CorrectionForm, request, run=run, metric=wants_metric(request))

    def save(data: dict[str, Any]) -> None:
        try:
            actions.correct_from_row(run.pk, form.row(), options=form.options(), reason=data["reason"], by=request.user)
        except SheetError as refusal:
            said = (re.sub(r"^Row 1[,:] ", "", text) for text in sentences(refusal))
            raise Refusal(*map(capfirst, said), *dict.fromkeys(map(_how_to_answer, refusal.questions))) from refusal

    words = {"title": f"Correct {run}", "submit": "Save the correction", "done": "The run is corrected."}
    return form_page(request, form, save, back=run, template="intake/correct.html", **words)


def _how_to_answer(question: Question) -> str:
    """The form has no room for answers, so each is given in one of its fields."""
    if question.key.startswith("remark:"):
        return "Choose yes or no under Chatter."
    if question.key.startswith("unit:"):
        return "Choose a unit that says it, such as psig or psia."
    return "Write it with a decimal point and no thousands separator."
