"""The calculators need no login and store nothing: the address holds the whole case."""

from urllib.parse import urlencode

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from calculations.editions import get_edition
from certification.calculators.answers import gravest_first, in_readers_units
from certification.calculators.registry import CALCULATORS, GROUPS
from certification.common.context import wants_metric


@login_not_required
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    groups = {
        heading: [(each.slug, each.title, each.summary, each.clause) for each in calculators]
        for heading, calculators in GROUPS.items()
    }
    return render(request, "calculators/index.html", {"groups": groups, "edition": get_edition()})


@login_not_required
@require_safe
def calculator(request: HttpRequest, slug: str) -> HttpResponse:
    if slug not in CALCULATORS:
        raise Http404
    filled = any(name in request.GET for name in CALCULATORS[slug].base_fields)
    # A shared address must mean the same to every reader, whichever units they prefer.
    metric = request.GET.get("units") == "metric" if filled else wants_metric(request)
    form = CALCULATORS[slug](request.GET if filled else None, metric=metric)
    answer, case = form.answer(), form.with_units()
    context = {
        "form": form,
        "answer": answer,
        "figures": [figure.shown(metric) for figure in answer.figures] if answer else (),
        "findings": in_readers_units(gravest_first(answer.findings), metric=metric) if answer else (),
        "metric": metric,
        "edition": get_edition(),
        "address": request.build_absolute_uri("?" + urlencode(case | {"units": "metric" if metric else "us"})),
        "other_units": "?" + urlencode(case | {"units": "us" if metric else "metric"}),
    }
    return render(request, "calculators/calculator.html", context)
