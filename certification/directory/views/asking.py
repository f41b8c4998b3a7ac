"""The pages that answer a question. The address holds the whole question."""

from collections.abc import Callable
from typing import Any

import segno
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_safe

from calculations.errors import Refusal
from certification.calculators.forms import CalculatorForm
from certification.common.context import wants_metric
from certification.common.pages import Request
from certification.directory.checking import check_plate
from certification.directory.finding import MOST_MATCHES, find_devices
from certification.directory.forms import CheckForm, FindForm, NameplateForm
from certification.directory.nameplates import nameplate_sheet, stamping_company
from certification.directory.views.units import other_units
from certification.register.queries import visible_certifications


@login_not_required
@require_safe
def check(request: HttpRequest) -> HttpResponse:
    metric = wants_metric(request)
    form = CheckForm(request.GET if "year" in request.GET else None, metric=metric)
    form.initial["number"] = request.GET.get("number")
    checks = _answer(form, lambda: check_plate(form.plate(), metric=metric))
    return render(request, "directory/check.html", {"form": form, "checks": checks} | other_units(request, form))


@login_not_required
@require_safe
def find(request: HttpRequest) -> HttpResponse:
    metric = wants_metric(request)
    form = FindForm(request.GET if "capacity" in request.GET else None, metric=metric)
    matches = _answer(form, lambda: find_devices(form.need()))
    rows = [(match, *match.rating.stamped_for_display(metric)) for match in matches or ()]
    notes = list(dict.fromkeys(finding for match in matches or () for finding in match.rating.findings))
    context = {"form": form, "asked": matches is not None, "rows": rows, "most": MOST_MATCHES, "findings": notes}
    return render(request, "directory/find.html", context | other_units(request, form))


@require_safe
def nameplate(request: Request, number: str) -> HttpResponse:
    certification = get_object_or_404(visible_certifications(request.user), number=number.replace("\x00", ""))
    context: dict[str, Any] = {"certification": certification, "today": timezone.localdate()}
    try:
        stamping_company(certification, request.user)
    except Refusal as refusal:
        return render(request, "directory/nameplate.html", context | {"refusal": refusal})
    metric = wants_metric(request)
    form = NameplateForm(request.GET if "size" in request.GET else None, certification=certification, metric=metric)
    sheet = _answer(form, lambda: nameplate_sheet(certification, by=request.user, **form.device()))
    address = settings.SITE_URL + reverse("directory:detail", args=[number])
    context |= {"form": form, "sheet": sheet, "address": address, "code": segno.make(address).svg_data_uri(scale=4)}
    context["markings"] = sheet and sheet.markings(metric=metric)
    return render(request, "directory/nameplate.html", context | other_units(request, form))


def _answer(form: CalculatorForm, ask: Callable[[], Any]) -> Any:
    """None if there is none; the form's errors then say why."""
    try:
        return ask() if form.is_valid() else None
    except Refusal as refusal:
        for problem in refusal.problems:
            form.add_error(None, problem)
        return None
