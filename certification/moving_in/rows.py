"""Facts that several rows state, or that a row must state."""

from collections.abc import Mapping, Sequence
from typing import Any

from certification.moving_in.entries import Faulty
from certification.sheets import Column
from certification.sheets.problems import quoted
from certification.sheets.table import Record


def agreed(rows: Sequence[Record], columns: Sequence[Column]) -> dict[str, Any]:
    """A fact needs to stand in only one of the rows. Where it stands in several, they must agree."""
    facts = {}
    for field in (column.field for column in columns):
        stating = [row for row in rows if field in row.values]
        for row in stating:
            if not _same(row.values[field], stating[0].values[field]):
                here, there = quoted(row.entered[field]), quoted(stating[0].entered[field])
                raise Faulty(f"{here} differs from {there} in {stating[0].place.lower()}.", row.place, field)
            facts[field] = stating[0].values[field]
    return facts


def need(facts: Mapping[str, Any], place: str, *fields: str) -> list[Any]:
    for field in fields:
        if field not in facts:
            raise Faulty("a value is needed here.", place, field)
    return [facts[field] for field in fields]


def stated(row: Record, columns: Sequence[Column]) -> bool:
    return any(column.field in row.values for column in columns)


def _same(one: Any, other: Any) -> bool:
    return bool(one.casefold() == other.casefold() if isinstance(one, str) else one == other)
