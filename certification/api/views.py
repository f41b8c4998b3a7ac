"""The schema, and the page on which to browse it."""

import json
from functools import cache

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe


@login_not_required
@csrf_exempt
@require_safe
def schema(request: HttpRequest) -> HttpResponse:
    return HttpResponse(_schema_text(), content_type="application/json")


@login_not_required
@csrf_exempt
@require_safe
def browse(request: HttpRequest) -> HttpResponse:
    return render(request, "api/browse.html")


@cache
def _schema_text() -> str:
    from drf_spectacular.generators import SchemaGenerator  # slow to load, and needed nowhere else

    return json.dumps(SchemaGenerator().get_schema(public=True))
