"""Lists go on from the last row of the page before, and are never counted: a page costs the same at any depth."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.utils.urls import replace_query_param

from certification.api.core.inputs import Choice, Id, Input
from certification.api.core.outputs import Output


class Limit(Input):
    limit = serializers.IntegerField(min_value=1, max_value=200, default=50, help_text="Rows on a page.")


class Paging(Limit):
    after = Id(required=False, help_text="The last id of the page before. `next` sets it.")
    order = Choice(["oldest", "newest"], default="oldest", help_text="Which come first.")


@cache
def page_of(row: Any) -> type[Output]:
    fields = {"next": serializers.URLField(allow_null=True), "results": row(many=True)}
    return type(f"{row.__name__.removesuffix('Out')}Page", (Output,), fields)


def by_id(request: Request, rows: QuerySet[Any], *, limit: int, order: str, after: int | None = None) -> dict[str, Any]:
    rows = rows.order_by("pk" if order == "oldest" else "-pk")
    if after:
        rows = rows.filter(pk__gt=after) if order == "oldest" else rows.filter(pk__lt=after)
    return page(request, list(rows[: limit + 1]), limit, lambda row: row.pk)


def page(request: Request, found: Sequence[Any], limit: int, key: Callable[[Any], Any]) -> dict[str, Any]:
    """``found`` has one row more than the limit if another page follows."""
    following = None
    if len(found) > limit:
        following = replace_query_param(request.build_absolute_uri(), "after", key(found[limit - 1]))
    return {"next": following, "results": found[:limit]}
