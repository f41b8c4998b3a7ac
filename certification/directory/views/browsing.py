"""The directory's list, its entries and its downloads."""

from datetime import date
from functools import cache
from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.utils import timezone
from django.views.decorators.http import require_safe

from calculations.errors import Refusal
from certification.common.context import wants_metric
from certification.common.exports import spreadsheet
from certification.directory import actions, downloads, queries
from certification.directory.capacities import capacities
from certification.directory.entries import Entry, all_entries, entries
from certification.directory.forms import CapacitiesForm, DayForm, SearchForm
from certification.directory.history import history
from certification.directory.models import Book
from certification.directory.views.units import other_units
from certification.files.store import download
from certification.jobs import queue
from certification.register.models import Listing

PAGE_SIZE = 25


@login_not_required
@require_safe
def index(request: HttpRequest) -> HttpResponseBase:
    form = SearchForm(request.GET, metric=wants_metric(request))
    context: dict[str, Any] = {"form": form, **other_units(request, form)}
    context["blank_filters"] = _blank_filters(wants_metric(request))
    if form.is_valid():
        rows = queries.search(form.search())
        if (kind := request.GET.get("export")) in ("csv", "xlsx", "json"):
            return _export(rows, kind, form.cleaned_data["as_of"] or timezone.localdate())
        # Counting the matches would read the whole register, so a page only knows whether another follows.
        number = _page_number(request)
        found = list(rows[(number - 1) * PAGE_SIZE : number * PAGE_SIZE + 1])
        context |= {"entries": entries(found[:PAGE_SIZE]), "number": number, "more": len(found) > PAGE_SIZE}
        carried = {name: value for name in ("as_of", "units") if (value := request.GET.get(name))}
        context["carried"] = f"?{urlencode(carried)}" if carried else ""
    return render(request, "directory/index.html", context)


@login_not_required
@require_safe
def detail(request: HttpRequest, number: str) -> HttpResponse:
    when = DayForm(request.GET)
    day = (when.is_valid() and when.cleaned_data["as_of"]) or timezone.localdate()
    entry = queries.entry(number, day)
    context: dict[str, Any] = {
        "number": number,
        "when": when,
        "day": day,
        "past": day < timezone.localdate(),
        "entry": entry,
    }
    if entry:
        context |= {"history": history(number, day), **_capacities(request, entry, day)}
    return render(request, "directory/detail.html", context | other_units(request, context.get("form")))


@login_not_required
@require_safe
def certificate(request: HttpRequest, uid: UUID) -> HttpResponseBase:
    file = get_object_or_404(Listing, uid=uid).certificate
    if file is None:
        raise Http404
    return download(file)


@login_not_required
def book(request: HttpRequest) -> HttpResponseBase:
    if request.method == "POST":
        actions.request_book()
        return redirect("directory:book")
    newest, built = Book.objects.first(), Book.objects.exclude(file=None).first()
    if "download" in request.GET and built and built.file:
        return download(built.file)
    job = newest and queue.latest(actions.BUILD, newest)
    return render(request, "directory/book.html", {"book": built, "current": actions.is_current(built), "job": job})


@cache
def _blank_filters(metric: bool) -> str:
    """Most searches use none, and their lists of choices take as long to write as a page of results."""
    return render_to_string("directory/filters.html", {"form": SearchForm(metric=metric)})


def _page_number(request: HttpRequest) -> int:
    text = request.GET.get("page", "")
    return max(int(text), 1) if text.isascii() and text.isdigit() and len(text) < 7 else 1


def _export(rows: Any, kind: str, day: date) -> HttpResponseBase:
    if kind != "json":
        return spreadsheet(f"directory-{day}", kind, downloads.HEADER, downloads.rows(all_entries(rows)))
    name = {"Content-Disposition": f'attachment; filename="directory-{day}.json"'}
    return StreamingHttpResponse(downloads.json_text(all_entries(rows), day), "application/json", headers=name)


def _capacities(request: HttpRequest, entry: Entry, day: date) -> dict[str, Any]:
    if entry.procedure.is_resistance:
        return {}
    metric = wants_metric(request)
    form = CapacitiesForm(request.GET, fluids=entry.listing.fluids, metric=metric)
    try:
        table = capacities(entry, form.conditions(), metric=metric, day=day) if form.is_valid() else None
    except Refusal as refusal:
        return {"form": form, "no_table": refusal}
    return {"form": form, "table": table}
