"""Every sentence and every line of working, by code. Codes are stored, so each keeps its meaning and its quantities.

A module of this package has a dict ``PHRASES``, a dict ``LINES``, or both.
"""

import pkgutil
from functools import cache
from importlib import import_module
from typing import Any

from calculations.wording.templates import Line


@cache
def phrases() -> dict[str, str]:
    return _gathered("PHRASES")


@cache
def lines() -> dict[str, Line]:
    return _gathered("LINES")


def _gathered(table: str) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for module in pkgutil.iter_modules(__path__, f"{__name__}."):
        more = getattr(import_module(module.name), table, {})
        if twice := entries.keys() & more.keys():
            raise ValueError(f"{module.name} repeats the code {', '.join(sorted(twice))}.")
        entries |= more
    return entries
