"""Dates as people write them. A text may have a reading for each order of day, month and year."""

import re
import unicodedata
from datetime import date
from functools import lru_cache

from certification.sheets.cells import from_day_count
from certification.sheets.options import DATE_ORDERS

_MONTH_NAMES = (
    "january januar janvier enero gennaio januari janeiro janner",
    "february februar fevrier febrero febbraio februari fevereiro",
    "march marz mrz mars marzo maart mrt marco",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_TIME = re.compile(r"(?:[t ,]+|(?<=\d)t)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?(?:z|utc|gmt)?"
                   r"(?:[+-]\d\d(?::?\d\d)?)?$")  # fmt: skip
_FILLERS = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b|(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b|[年月日]")
EARLIEST, LATEST = date(1900, 1, 1), date(2199, 12, 31)


@lru_cache(maxsize=4096)
def parse_date(text: str) -> dict[str, date]:
    """The readings by order. A text that does not depend on the order has the same one under each.

    >>> {order: str(day) for order, day in parse_date("03/04/2026").items()}
    {'dmy': '2026-04-03', 'mdy': '2026-03-04'}
    """
    plain = "".join(c for c in unicodedata.normalize("NFKD", text[:80].lower()) if not unicodedata.combining(c))
    plain = _FILLERS.sub(" ", _TIME.sub("", plain)).strip()
    if re.search(r"[^\w\s.,/'-]", plain):
        return {}
    match re.findall(r"[0-9]+|[^\W0-9]+", plain):
        case [digits] if re.fullmatch(r"[2-7][0-9]{4}", digits):
            return _in_any_order(from_day_count(int(digits)))
        case [digits] if re.fullmatch(r"[0-9]{8}", digits):
            return _in_any_order(_date(digits[:4], digits[4:6], digits[6:]))
        case [year, month, day] if len(year) == 4 and year.isdecimal():
            return _in_any_order(_date(year, month, day))
        case [month, day, year] if not month.isdecimal():
            return _in_any_order(_date(year, month, day))
        case [day, month, year] if not month.isdecimal():
            return _in_any_order(_date(year, month, day))
        case [first, second, third]:
            return _by_order(first, second, third, dashed="-" in plain)
    return {}


def order_in(heading: str) -> str:
    """The order that a heading such as “Date (dd/mm/yyyy)” states."""
    letters = re.search(r"\b([dtmyj])\1*[./-]([dtmyj])\2*[./-]([dtmyj])\3*\b", heading.lower())
    order = "".join(letters.groups()).replace("t", "d").replace("j", "y") if letters else ""
    return order if order in DATE_ORDERS else ""


def _by_order(first: str, second: str, third: str, dashed: bool) -> dict[str, date]:
    readings = {"dmy": _date(third, second, first), "mdy": _date(third, first, second)}
    if dashed:
        readings["ymd"] = _date(first, second, third)
    return {order: day for order, day in readings.items() if day}


def _in_any_order(day: object) -> dict[str, date]:
    return dict.fromkeys(DATE_ORDERS, day) if isinstance(day, date) else {}


def _date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    try:
        century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
        found = date(century + int(year), _month(month), int(day))
    except (ValueError, OverflowError):
        return None
    return found if EARLIEST <= found <= LATEST else None


def _month(word: str) -> int:
    if word.isdecimal():
        return int(word)
    months = [n for n, names in enumerate(_MONTH_NAMES, 1) if any(name.startswith(word) for name in names.split())]
    return months[0] if len(months) == 1 and len(word) >= 3 else 0
