"""Where the values of a sheet came from, as far as that is not simply their own cell."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from calculations.wording.gathering import named_places
from certification.sheets.columns import BY_FIELD
from certification.sheets.table import Record

MOST_LISTED = 30
_OWN_CELL = re.compile(r"(?:.*!)?[A-Z]{1,3}\d+")


@dataclass(frozen=True)
class Borrowed:
    """One value from elsewhere, with the rows that it holds for."""

    label: str
    text: str
    origin: str
    places: str


def from_elsewhere(record: Record, name: str) -> str:
    """The origin of a value that does not stand in a cell of its own, else nothing."""
    origin = record.origins.get(name, "")
    return "" if _OWN_CELL.fullmatch(origin) else origin


def borrowed(records: Sequence[Record]) -> list[Borrowed]:
    """Those that hold for several rows. The others are seen in their row."""
    places = defaultdict(list)
    for record in records:
        for name in record.origins:
            if name in record.values and name in BY_FIELD and (origin := from_elsewhere(record, name)):
                if name == "opening_pressure_psig" and "pops_psig" in record.values:
                    continue  # Each row's own mean, though two may be equal.
                places[name, record.entered.get(name, str(record.values[name])), origin].append(record.place)
    shared = [(*key, its_places) for key, its_places in places.items() if len(its_places) > 1]
    return [
        Borrowed(BY_FIELD[name].name, text, origin, named_places(its_places))
        for name, text, origin, its_places in shared[:MOST_LISTED]
    ]
