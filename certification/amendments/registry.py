"""The kinds of amendment, by their keys."""

from typing import Any, TypeVar

from django.http import Http404

from certification.amendments.kind import Kind

K = TypeVar("K", bound=type[Kind[Any]])
_KINDS: dict[str, Kind[Any]] = {}


def register(kind_class: K) -> K:
    kind = kind_class()
    if kind.key in _KINDS:
        raise ValueError(f"Two kinds of amendment have the key “{kind.key}”.")
    _KINDS[kind.key] = kind
    return kind_class


def kinds() -> list[Kind[Any]]:
    return list(_KINDS.values())


def kind_for(key: str) -> Kind[Any]:
    if key not in _KINDS:
        raise Http404
    return _KINDS[key]
