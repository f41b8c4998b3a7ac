"""What a rule says, and the routes that need one."""

from dataclasses import dataclass, field
from functools import cache

from django.urls import get_resolver

from tests.access.planted import PREFIX

SEARCH = ({}, {"q": PREFIX})
LIST = (*SEARCH, {"export": "csv"}, {"export": "xlsx"})


@dataclass(frozen=True)
class Rule:
    """In ``at``, ``body`` and ``foreign``, "@name" stands for that record's id, or for the value of that name."""

    route: str
    at: str = ""
    """The parts of the address."""
    reads: set | None = None
    """Who gets an answer to GET. All others are turned away."""
    writes: set | None = None
    """Whose POST of ``body`` changes a record. That of all others changes none."""
    body: dict = field(default_factory=dict)
    foreign: dict = field(default_factory=dict)
    """Ids that those who may write must not use, each tried in place of the one in ``body``."""
    queries: tuple = ({},)
    stores: bool = True
    """False where even a POST that is let in stores nothing, as things stand."""

    def __str__(self):
        return f"{self.route} {self.at}".strip()


@cache
def routes():
    """Each route's name, with the name of its address and its view. Each operation of the API is a route."""
    return _routes(get_resolver().url_patterns, "")


def _routes(patterns, namespace):
    found = {}
    for pattern in patterns:
        if hasattr(pattern, "url_patterns"):
            inner = _routes(pattern.url_patterns, namespace + (f"{pattern.namespace}:" if pattern.namespace else ""))
        else:
            operations = getattr(getattr(pattern.callback, "cls", None), "operations", {})
            names = [one.name for one in operations.values()] or [pattern.name]
            inner = {f"{namespace}{name}": (f"{namespace}{pattern.name}", pattern.callback) for name in names}
        assert not found.keys() & inner.keys(), "Each route needs a name of its own."
        found |= inner
    return found
