"""The list page: every list searches, filters, sorts, pages and exports in the same way."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render

from certification.common.exports import spreadsheet

PAGE_SIZE = 25


@dataclass(frozen=True)
class Column:
    title: str
    value: Callable[[Any], Any]
    sort: str = ""
    """The field to order by."""
    badge: bool = False


@dataclass(frozen=True)
class Filter:
    name: str
    title: str
    options: Mapping[str, tuple[str, Q]]
    """Each value in the address, with its label and its condition."""

    @classmethod
    def on(cls, field: str, title: str, choices: Sequence[tuple[str, Any]]) -> "Filter":
        options = {value: (str(label), Q(**{field: value})) for value, label in choices}
        return cls(field.rsplit("__", 1)[-1], title, options)


def matching(rows: QuerySet[Any], text: str, fields: Sequence[str]) -> QuerySet[Any]:
    """The rows in which each word of the text is found in one of the fields."""
    for word in text.replace("\x00", " ").split()[:10] if fields else ():
        rows = rows.filter(reduce(or_, (Q(**{f"{field}__icontains": word}) for field in fields)))
    return rows


def list_page(
    request: HttpRequest,
    rows: QuerySet[Any],
    columns: Sequence[Column],
    *,
    title: str,
    empty: str,
    search: Sequence[str] = (),
    filters: Sequence[Filter] = (),
    link: Callable[[Any], str | None] = lambda row: row.get_absolute_url(),
    template: str = "common/list_page.html",
    **context: Any,
) -> HttpResponseBase:
    """``empty`` says how to begin. ``create=(label, address)`` and ``lead`` in the context are shown above the list."""
    rows = _narrow(request, rows, search, filters)
    sort = request.GET.get("sort", "")
    if sort.removeprefix("-") in {column.sort for column in columns} - {""}:
        rows = rows.order_by(sort, "pk")
    if (kind := request.GET.get("export")) in ("csv", "xlsx"):
        values = ([column.value(row) for column in columns] for row in rows.iterator(chunk_size=500))
        return spreadsheet(title, kind, [column.title for column in columns], values)
    page = Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
    context |= {
        "title": title,
        "empty": empty,
        "page": page,
        "sort": sort,
        "columns": columns,
        "searchable": bool(search),
        "narrowed": any(request.GET.get(name) for name in ["q", *(one.name for one in filters)]),
        "filters": [(one, request.GET.get(one.name)) for one in filters],
        "rows": [(link(row), [(column, column.value(row)) for column in columns]) for row in page],
    }
    return render(request, template, context)


def _narrow(request: HttpRequest, rows: QuerySet[Any], search: Sequence[str], filters: Sequence[Filter]) -> Any:
    for one in filters:
        if option := one.options.get(request.GET.get(one.name, "")):
            rows = rows.filter(option[1])
    return matching(rows, request.GET.get("q", ""), search)
