from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse

from calculations.errors import Refusal
from calculations.wording.gathering import gathered_sentences
from certification.common.pages import Request, bound, form_page
from certification.intake import actions
from certification.intake.forms import PreviewForm, UploadForm
from certification.intake.models import PendingSheet
from certification.intake.preview import MOST_ROWS_SHOWN, preview_of
from certification.intake.views.shared import sentences, taking_runs
from certification.sheets import limits
from certification.testruns.models import Series
from certification.testruns.queries import acting_for, may_correct


@taking_runs
def upload(request: Request, series: Series) -> HttpResponse:
    def send(data: dict[str, Any]) -> str:
        content = data["sheet"].read(limits.MOST_BYTES + 1)
        actions.send_sheet(series.pk, data["sheet"].name, content, by=request.user)
        return reverse("intake:preview", args=[series.pk])

    words = {"title": "Upload a sheet", "submit": "Show how it is read", "template": "intake/upload.html"}
    return form_page(request, bound(UploadForm, request), send, series=series, **words)


@taking_runs
def preview(request: Request, series: Series) -> HttpResponse:
    pending = PendingSheet.objects.filter(series=series, sender=request.user).first()
    if not pending:
        return redirect(series if request.method == "POST" else reverse("intake:upload", args=[series.pk]))
    shown = preview_of(pending)
    form = bound(PreviewForm, request, preview=shown, answers=pending.answers)
    if request.method != "POST":
        context = {"series": series, "pending": pending, "preview": shown, "form": form, "most_rows": MOST_ROWS_SHOWN}
        side = acting_for(request.user, series)
        context["may_complete"] = all(may_correct(one.record, side) for one in shown.outlook.corrections)
        return render(request, "intake/preview.html", context)
    try:
        return _follow(request, pending, form)
    except Refusal as refusal:
        for sentence in gathered_sentences(sentences(refusal))[:5]:
            messages.error(request, sentence)
        return redirect(request.path)


def _follow(request: Request, pending: PendingSheet, form: PreviewForm) -> HttpResponse:
    """A change is always shown before it is recorded, whichever button was pressed."""
    step, version = request.POST.get("step"), request.POST.get("version", "")
    if not form.is_valid():
        raise Refusal("That is not one of the choices for this sheet. Look it over again.")
    answers = {} if step == "forget" else form.new_answers()
    if step == "record" and answers == pending.answers:
        messages.success(request, str(actions.record_pending(pending.series_id, version=version, by=request.user)))
        return redirect(pending.series)
    if step == "complete" and answers == pending.answers:
        return _complete(request, pending, version)
    actions.answer(pending.series_id, answers, version=version, by=request.user)
    if step in ("record", "complete"):
        messages.info(request, "Nothing is on record yet. This is how the sheet reads with your changes.")
    return redirect(request.path)


def _complete(request: Request, pending: PendingSheet, version: str) -> HttpResponse:
    reason = request.POST.get("reason", "")
    seen = request.POST.get("data_version", "")
    data_version = int(seen[:9]) if seen.isdecimal() else None
    runs = actions.correct_from_pending(
        pending.series_id, version=version, reason=reason, by=request.user, data_version=data_version
    )
    messages.success(request, f"{len(runs)} run{pluralize(len(runs), ' is,s are')} corrected.")
    rest = preview_of(pending)
    return redirect(request.path if rest.fresh or rest.problems else pending.series)
