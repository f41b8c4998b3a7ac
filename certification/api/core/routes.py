"""Declare operations as plain functions. A function's name and docstring are those of its operation in the schema."""

import inspect
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from django.db.models import QuerySet
from django.http import Http404
from django.urls import URLPattern, path

from certification.api.core import paging
from certification.api.core.inputs import Input, Nothing, optional_text
from certification.api.core.operations import Call, Endpoint, Operation
from certification.api.core.outputs import HistoryEntry
from certification.api.models import Scope
from certification.audit import trail
from certification.audit.models import Entry
from certification.common.listing import matching
from certification.files import store

F = TypeVar("F", bound=Callable[..., Any])


class Routes:
    """The operations of one topic. Its POSTs need ``scope``; with ``public`` none of it needs a token."""

    def __init__(self, tag: str, scope: Scope | None = None, *, public: bool = False) -> None:
        self.tag, self.scope, self.public = tag, scope, public
        self.operations: list[Operation] = []

    def get(self, address: str, returns: Any, **options: Any) -> Callable[[F], F]:
        return self._declare("GET", address, returns=returns, **options)

    def post(self, address: str, returns: Any, body: type[Input] = Nothing, **options: Any) -> Callable[[F], F]:
        assert self.public or self.scope, "Whatever changes a record needs a scope."
        options.setdefault("scope", self.scope)
        return self._declare("POST", address, returns=returns, body=body, **options)

    def rows(
        self, address: str, row: Any, filters: Mapping[str, Any] | None = None, search: Sequence[str] = ()
    ) -> Callable[[F], F]:
        """The function returns a query. The ``source`` of a filter's field is its lookup, and ``q`` searches."""
        fields = {name: _optional(field) for name, field in (filters or {}).items()}
        if search:
            fields["q"] = optional_text(200, help_text="Words to search for.")

        def paged(call: Call, rows: Any) -> dict[str, Any]:
            wanted = dict(call.query)
            place = {name: wanted.pop(name) for name in ("limit", "order", "after") if name in wanted}
            return paging.by_id(call.request, matching(rows, wanted.pop("q", ""), search).filter(**wanted), **place)

        query = type("Filters", (paging.Paging,), fields)
        return self._declare("GET", address, paged, returns=paging.page_of(row), query=query)

    def history(self, address: str) -> Callable[[F], F]:
        """The function returns the records whose entries in the audit trail are listed, or a query of such entries."""

        def paged(call: Call, records: Any) -> dict[str, Any]:
            is_entries = isinstance(records, QuerySet) and records.model is Entry
            return paging.by_id(call.request, records if is_entries else trail.history(*records), **call.query)

        return self._declare("GET", address, paged, returns=paging.page_of(HistoryEntry), query=paging.Paging)

    def file(self, address: str) -> Callable[[F], F]:
        """The function returns a stored file, or None if there is none."""

        def download(call: Call, file: Any) -> Any:
            if file is None:
                raise Http404
            return store.download(file)

        return self._declare("GET", address, download, media_types=("application/pdf", "application/octet-stream"))

    def _declare(
        self, method: str, address: str, finish: Callable[[Call, Any], Any] | None = None, **options: Any
    ) -> Callable[[F], F]:
        def declare(function: F) -> F:
            run = (lambda call, **place: finish(call, function(call, **place))) if finish else function
            named = {
                "name": getattr(function, "__name__", ""),
                "about": inspect.getdoc(function),
                "public": self.public,
            } | options
            self.operations.append(Operation(method=method, path=address, tag=self.tag, run=run, **named))  # type: ignore[arg-type]
            return function

        return declare


def url_patterns(operations: Iterable[Operation]) -> list[URLPattern]:
    """An address is named after the first of its operations."""
    by_path: dict[str, dict[str, Operation]] = defaultdict(dict)
    for operation in operations:
        by_path[operation.path][operation.method] = operation
    return [path(address, _view(found), name=next(iter(found.values())).name) for address, found in by_path.items()]


def _view(operations: dict[str, Operation]) -> Any:
    parsers = operations["POST"].parsers if "POST" in operations else []
    members = {"operations": operations, "parser_classes": parsers, "http_method_names": [*map(str.lower, operations)]}
    members["http_method_names"] += ["head"] if "GET" in operations else []  # type: ignore[operator]
    return type("Endpoint", (Endpoint,), members).as_view()  # type: ignore[attr-defined]


def _optional(field: Any) -> Any:
    """A serializer rebuilds its fields from their arguments, so that is where this must be said."""
    return type(field)(*field._args, **field._kwargs, required=False)
