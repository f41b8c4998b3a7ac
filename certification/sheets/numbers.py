"""Numbers as people write them. A text may have two readings, one for each decimal mark."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from calculations.numerals import fraction_in
from calculations.units import Unit, find_unit

_SIGNS = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'", "．": ".", "，": ","})
_WHOLE = re.compile(r"-?[0-9]{1,15}")
_PLAIN = re.compile(r"-?[0-9]{1,15}\.(?:[0-9]{1,2}|[0-9]{4,20})")
_PARTS = re.compile(r"'?([+-]?)([\d.,][\d.,' ]*(?<![' ]))([eE][+-]?\d{1,3})? ?(.*)", re.DOTALL)
_STYLES = {
    "point": (re.compile(r"(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*)(?:\.(\d*))?")),
    "comma": (re.compile(r"(\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(\d+))?")),
}


class Number(NamedTuple):
    readings: dict[str, float]
    """By decimal mark. With one reading the text shows its mark; with two different ones it is ambiguous."""
    figure: str
    unit: Unit | None


@lru_cache(maxsize=4096)
def parse_number(text: str) -> Number | None:
    """A number, perhaps followed by its unit.

    >>> parse_number("1,234").readings, parse_number("1.234,5 kg/h").readings
    ({'point': 1234.0, 'comma': 1.234}, {'comma': 1234.5})
    """
    if _WHOLE.fullmatch(text):
        return Number(dict.fromkeys(_STYLES, float(text)), text, None)
    if _PLAIN.fullmatch(text):
        return Number({"point": float(text)}, text, None)
    if len(text) > 60:
        return None
    text = text.translate(_SIGNS)
    readings, rest = _fraction(text) or _decimal(text)
    unit = find_unit(rest) if rest and readings else None
    if not readings or (rest and not unit):
        return None
    return Number(readings, text.removesuffix(rest).strip(), unit)


def _fraction(text: str) -> tuple[dict[str, float], str] | None:
    fraction = fraction_in(text)
    return (dict.fromkeys(_STYLES, fraction.value), fraction.rest) if fraction else None


def _decimal(text: str) -> tuple[dict[str, float], str]:
    if not (parts := _PARTS.fullmatch(text)):
        return {}, ""
    sign, digits, exponent, rest = parts.groups("")
    readings = {}
    for style, pattern in _STYLES.items():
        match = pattern.fullmatch(digits)
        if match and (match[1] or match[3]) and not (exponent and match[2]):
            whole = match[1].replace(match[2], "") if match[2] else match[1]
            readings[style] = float(f"{sign}{whole or 0}.{match[3] or 0}{exponent}")
    return {style: value for style, value in readings.items() if math.isfinite(value)}, rest
