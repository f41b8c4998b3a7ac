"""One number or many: the formulas take either, and the checks name the first value that is wrong."""

import math
from typing import Any, TypeAlias

import numpy as np

from calculations.errors import Refusal
from calculations.rounding import readable

Floats: TypeAlias = Any
"""A float or a NumPy array of floats. A formula returns a plain float when it is given nothing else."""

TOLERANCE = 1e-9
"""Relative. A figure this near a limit is on it, whatever floating point made of the arithmetic."""
NOISE = 1e-12
"""For the edge of a band: far above the error of the arithmetic, and far below the last digit of any reading."""


def plain(values: Floats) -> Floats:
    """A Python float for a single value, so that results compare, print and serialize as usual."""
    return float(values) if isinstance(values, float) or np.ndim(values) == 0 else values


def is_one(factor: Floats) -> bool:
    """Whether a factor can be left out of the working."""
    return isinstance(factor, float) and factor == 1


def exceeds(values: Floats, limit: Floats) -> Any:
    """Whether a figure is really over a limit.

    >>> 1.1 * 100 > 110, bool(exceeds(1.1 * 100, 110))
    (True, False)
    """
    return values > limit + TOLERANCE * abs(limit)


def refuse_where(wrong: Any, message: str, *figures: Floats) -> None:
    """Refuse if any point is wrong. Each ``{}`` of the message takes a figure at the first such point."""
    if wrong is not False and wrong is not np.False_ and np.any(wrong):  # np.any is slow for a single value
        wrong, *spread = np.broadcast_arrays(wrong, *figures)
        first = int(np.argmax(wrong))
        raise Refusal(message.format(*(readable(values.flat[first]) for values in spread)))


def require_above(values: Floats, floor: float, name: str, unit: str = "") -> None:
    """Refuse a figure that is not finite or not more than ``floor``."""
    if isinstance(values, float) and floor < values < math.inf:
        return  # the usual case, in a small part of NumPy's time
    suffix = f" {unit}" if unit else ""
    message = f"The {name} must be a finite number over {readable(floor)}{suffix}, not {{}}."
    refuse_where(~(np.isfinite(values) & np.greater(values, floor)), message, values)


def require_positive(values: Floats, name: str, unit: str = "") -> None:
    require_above(values, 0, name, unit)


def require_not_negative(values: Floats, name: str, unit: str = "") -> None:
    if isinstance(values, float) and 0 <= values < math.inf:
        return
    suffix = f" {unit}" if unit else ""
    message = f"The {name} must be a finite number of at least 0{suffix}, not {{}}."
    refuse_where(~(np.isfinite(values) & np.greater_equal(values, 0)), message, values)
