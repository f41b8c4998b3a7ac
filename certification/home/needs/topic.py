from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.urls import reverse

SHOWN = 5


@dataclass(frozen=True)
class Need:
    title: str
    detail: str
    label: str
    """Of the one next step."""
    link: str


@dataclass(frozen=True)
class Topic:
    title: str
    needs: list[Need]
    more: str
    """Where the rest are, if there are more than are shown."""


def topic(title: str, rows: Any, describe: Callable[[Any], Need], route: str, query: str = "") -> Topic:
    """``rows`` is a query or a list."""
    found = list(rows[: SHOWN + 1])
    return Topic(title, [describe(row) for row in found[:SHOWN]], reverse(route) + query if found[SHOWN:] else "")
