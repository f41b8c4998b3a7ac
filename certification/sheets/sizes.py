"""Sizes are names, which spreadsheets take for dates and numbers, and people spell in several ways."""

import re
from collections.abc import Sequence

from certification.sheets.dates import parse_date
from certification.sheets.problems import Problem, quoted
from certification.sheets.table import Table
from certification.sheets.values import became_a_date

_MONTH = "(?:jan|feb|m[aä]r|mrz|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])"
_DAY_AND_MONTH = re.compile(rf"\d\d?[-./ ]+{_MONTH}|{_MONTH}[- ]\d\d?", re.IGNORECASE)
_FULL_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?([/.])\d\d?\1(?:\d\d){1,2}")
_NUMBER = re.compile(r"[0-9]{1,6}(?:\.[0-9]{1,6})?(?:e[0-9])?")


def check_sizes(table: Table, known: Sequence[str]) -> None:
    """One size spelled two ways would count as two, so each takes the design's spelling, else its first."""
    records = [record for record in table.records if "size" in record.values]
    names: dict[str, list[str]] = {}
    for name in known:
        names.setdefault(_key(name), []).append(name)
    for record in records:
        size = record.values["size"]
        if size in known:
            continue
        if _DAY_AND_MONTH.fullmatch(size) or (_FULL_DATE.fullmatch(size) and parse_date(size)):
            table.problems.append(Problem(became_a_date(size), record.place, "Size", "size"))
        if len(alike := names.setdefault(_key(size), [size])) == 1:
            record.values["size"] = alike[0]
        if record.values["size"] != record.entered["size"]:
            table.note(f"The size {quoted(record.entered['size'])} was read as {quoted(record.values['size'])}.")


def _key(size: str) -> str:
    """A spreadsheet saves the size 1E2 as 100, and 1.50 as 1.5."""
    plain = re.sub(r"(?<!\d) | (?!\d)", "", size.casefold())
    return f"{float(plain):.12g}" if _NUMBER.fullmatch(plain) else plain
