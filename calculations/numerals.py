"""Figures as people type them into a command or a form, where the decimal mark is always a point."""

import math
import re
import unicodedata
from typing import NamedTuple

from calculations.errors import Refusal

_FRACTION = re.compile(r"(?:(\d{1,3})[ -]?)??(?:(?<!\d)(\d{1,2})[/⁄](2|4|8|16|32|64)(?![\d.,/])|([¼½¾⅛⅜⅝⅞])) ?(.*)")
_DECIMAL = re.compile(
    r"([+-]?(?:[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?))\s*([^\d,.\s].*)?"
)


class Numeral(NamedTuple):
    value: float
    rest: str
    """What follows the figure, such as its unit."""
    doubtful: bool = False
    """It has one comma, as in 1,250, which much of the world would mean as a decimal mark."""


def fraction_in(text: str) -> Numeral | None:
    """A fraction of an inch, as in 3/4, 1-1/2 or 1½, at the start of a text."""
    if not (match := _FRACTION.fullmatch(text)):
        return None
    part = unicodedata.numeric(match[4]) if match[4] else int(match[2]) / int(match[3])
    return Numeral(int(match[1] or 0) + part, match[5]) if part < 1 else None


def numeral_in(text: str) -> Numeral | None:
    """The figure at the start of a text.

    >>> numeral_in("1,250.5 lb/hr")[:2], numeral_in('3/4"')[:2], numeral_in("1,25")
    ((1250.5, 'lb/hr'), (0.75, '"'), None)
    """
    text = text.strip().replace("−", "-")
    if fraction := fraction_in(text):
        return fraction
    if not (match := _DECIMAL.fullmatch(text)) or not math.isfinite(value := float(match[1].replace(",", ""))):
        return None
    return Numeral(value, match[2] or "", match[1].count(",") == 1 and "." not in match[1])


def not_a_number(text: str) -> Refusal:
    advice = " Write it with a decimal point, and commas only between thousands." if "," in text else ""
    return Refusal(f"“{text}” is not a number.{advice}")


def ambiguous(text: str, numeral: Numeral) -> Refusal:
    return Refusal(
        f"“{text}” could be {numeral.value:g} or {numeral.value / 1000:g}. Write it with no comma, or a decimal point."
    )


def parse_figure(text: str) -> float:
    """A figure with no unit."""
    if not (numeral := numeral_in(text)) or numeral.rest:
        raise not_a_number(text)
    if numeral.doubtful:
        raise ambiguous(text, numeral)
    return numeral.value
