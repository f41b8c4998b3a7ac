"""Details in a form that SQLite and PostgreSQL both give back unchanged, so that their hash holds."""

import math
from collections.abc import Mapping
from datetime import date
from enum import Enum
from numbers import Integral
from typing import Any


def storable(value: Any) -> Any:
    """
    >>> storable({"day": date(2026, 3, 4), "figures": (1.5, -0.0, 1e22, math.nan)})
    {'day': '2026-03-04', 'figures': [1.5, 0.0, '1e+22', 'nan']}
    """
    match value:
        case Enum():
            return storable(value.value)
        case None | bool():
            return value
        case Integral():
            return int(value)
        case float():  # PostgreSQL drops the sign of zero, and turns a float with a large exponent into an integer
            return float(value) + 0.0 if math.isfinite(value) and abs(value) < 1e16 else str(value)
        case date():
            return value.isoformat()
        case Mapping():
            return {text(name): storable(one) for name, one in value.items()}
        case list() | tuple() | set() | frozenset():
            return [storable(one) for one in value]
    return text(value)


def text(value: object) -> str:
    return str(value).replace("\x00", "\N{REPLACEMENT CHARACTER}").encode(errors="replace").decode()
