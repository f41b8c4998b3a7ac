from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_POST

from certification.audit import trail
from certification.common.context import wants_metric
from certification.common.exports import spreadsheet
from certification.common.pages import Request, attempt, bound, form_page
from certification.jobs import queue
from certification.moving_in import actions
from certification.moving_in.columns import COLUMNS
from certification.moving_in.forms import AnswersForm, UploadForm
from certification.moving_in.models import Import
from certification.sheets import limits


def upload(request: Request) -> HttpResponse:
    actions.require_administrator(request.user)
    return form_page(
        request,
        bound(UploadForm, request),
        lambda data: actions.send_sheet(data["sheet"].name, data["sheet"].read(limits.MOST_BYTES + 1), by=request.user),
        title="Import a register",
        submit="Show a preview",
        template="moving_in/upload.html",
        imports=Import.objects.select_related("file").defer("preview")[:20],
    )


def blank(request: Request) -> HttpResponseBase:
    actions.require_administrator(request.user)
    headings = [column.heading(metric=wants_metric(request)) for column in COLUMNS]
    return spreadsheet("register", "csv" if request.GET.get("export") == "csv" else "xlsx", headings, [])


def detail(request: Request, pk: int) -> HttpResponse:
    actions.require_administrator(request.user)
    sent = get_object_or_404(Import, pk=pk)
    form = bound(AnswersForm, request, questions=(sent.preview or {}).get("questions", []))
    return form_page(
        request,
        form,
        lambda _: actions.answer(pk, form.answers(), by=request.user),
        title=str(sent),
        submit="Read it with these answers",
        template="moving_in/detail.html",
        sent=sent,
        preview=sent.preview,
        job=queue.latest(actions.WRITE if sent.confirmed_by else actions.PREVIEW, sent),
        entries=trail.history(sent),
    )


@require_POST
def confirm(request: Request, pk: int) -> HttpResponse:
    actions.require_administrator(request.user)
    return attempt(request, lambda: actions.confirm(pk, by=request.user), back=get_object_or_404(Import, pk=pk))
