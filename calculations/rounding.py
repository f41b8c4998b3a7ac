"""Rounding to the safe side, in exact arithmetic, and figures as people read them."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

Number = float | Decimal | Fraction

_TRUSTED_DIGITS = Context(prec=13)
"""A float holds nearly 16 digits. The last three are the noise of arithmetic, and must not cost a whole step."""
_WIDE = Context(prec=400)


def exact(value: Number) -> Decimal:
    """The decimal that a figure stands for.

    >>> 0.9 * 0.95 - 1e-16, float(exact(0.9 * 0.95 - 1e-16))
    (0.8549999999999999, 0.855)
    """
    if isinstance(value, Fraction):
        return _WIDE.divide(value.numerator, value.denominator)
    return value if isinstance(value, Decimal) else _TRUSTED_DIGITS.create_decimal(repr(float(value)))


def last_digit(value: Number) -> float:
    """What one step of a figure's last digit is worth. Zeros at its end do not count.

    >>> last_digit(0.503), last_digit(1.50), last_digit(320)
    (0.001, 0.1, 10.0)
    """
    return float(Decimal(1).scaleb(int(exact(value).normalize().as_tuple().exponent)))


def _to_decimals(value: Number, decimals: int, rounding: str) -> float:
    return float(exact(value).quantize(Decimal(1).scaleb(-decimals), rounding, _WIDE)) + 0.0


def down_to_decimals(value: Number, decimals: int) -> float:
    return _to_decimals(value, decimals, ROUND_FLOOR)


def up_to_decimals(value: Number, decimals: int) -> float:
    return _to_decimals(value, decimals, ROUND_CEILING)


def down_to_significant(value: Number, digits: int) -> float:
    return down_to_decimals(value, digits - 1 - exact(value).adjusted())


def round_coefficient(value: Number) -> float:
    """A coefficient K or a combination factor: down to 3 decimals.

    >>> round_coefficient(0.9 * 0.95), round_coefficient(0.8559)
    (0.855, 0.855)
    """
    return down_to_decimals(value, 3)


def round_slope(value: Number) -> float:
    """A slope, a flow factor or the ``a`` of a log line: down to 4 significant digits."""
    return down_to_significant(value, 4)


def round_capacity(value: Number) -> float:
    """A capacity: down to a whole unit, or to 3 significant digits under 100.

    >>> round_capacity(2836.9), round_capacity(61.28)
    (2836.0, 61.2)
    """
    return down_to_decimals(value, 0) if exact(value) >= 100 else down_to_significant(value, 3)


def round_requirement(value: Number) -> float:
    """A required capacity: up to a whole unit, or to 3 significant digits under 100.

    >>> round_requirement(4236.1), round_requirement(46.21)
    (4237.0, 46.3)
    """
    return up_to_decimals(value, max(0, 2 - exact(value).adjusted()))


def round_resistance(value: Number) -> float:
    """A flow resistance K_R: up to 2 decimals."""
    return up_to_decimals(value, 2)


def range_inward(low: float, high: float, digits: int = 5) -> tuple[float, float]:
    """The ends of a certified range, each rounded so that it still lies inside. A narrower range stays as it is.

    >>> range_inward(1.034214, 27.579029, 4)
    (1.035, 27.57)
    """
    first = up_to_decimals(low, max(0, digits - 1 - exact(low).adjusted()))
    last = down_to_decimals(high, max(0, digits - 1 - exact(high).adjusted()))
    return (first, last) if first <= last else (low, high)


def readable(value: float, digits: int = 6) -> str:
    """A figure for working and messages: significant digits, every digit before the point, no trailing zeros.

    >>> [readable(figure) for figure in (124.69999999, 0.00006, 3200, 1234567.8)]
    ['124.7', '0.00006', '3,200', '1,234,568']
    """
    if value == 0:
        return "0"
    if not math.isfinite(value) or not 1e-9 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    text = f"{value:,.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def in_full(value: float, least_decimals: int) -> str:
    """A constant as a formula prints it.

    >>> in_full(0.1, 2), in_full(0.125, 2), in_full(3500, 0)
    ('0.10', '0.125', '3500')
    """
    decimals = len(readable(value).partition(".")[2])
    return f"{value:.{max(decimals, least_decimals)}f}"
