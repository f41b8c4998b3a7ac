"""Comparisons at a limit. The edge is inside, whatever floating point or a converted unit makes of it."""

from calculations.arrays import NOISE


def at_most(value: float, limit: float) -> bool:
    """
    >>> at_most(104.7 - 100.7, 4), at_most(0.1 + 0.2, 0.3), at_most(4.000001, 4)
    (True, True, False)
    """
    return value <= limit + NOISE * max(1.0, abs(limit))


def within(value: float, low: float, high: float) -> bool:
    return at_most(low, value) and at_most(value, high)


def agree(one: float, other: float, percent: float) -> bool:
    """Whether the first is within a percentage of the second."""
    return at_most(abs(one - other), abs(other) * percent / 100)


def pressure_key(pressure_psig: float) -> float:
    """Equal for two readings of the same set pressure."""
    return round(pressure_psig, 6)
