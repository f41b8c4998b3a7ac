"""Checks of the values that stand around the table and were used for its runs."""

from typing import Any

from calculations.vocabulary import Fluid
from certification.sheets.columns import BY_FIELD
from certification.sheets.fluids import LEAST_STEAM_F
from certification.sheets.problems import Question, quoted
from certification.sheets.records import unusable
from certification.sheets.spec import Kind, Reach
from certification.sheets.table import Table

_ROOM = 0.02
"""A title often gives a rounded figure for the day, and each row its own."""
_ROOM_F = 10


def check_given(table: Table, fluid: Fluid | None) -> None:
    _check_sizes(table)
    _check_overruled(table)
    for record in table.records:
        is_steam = record.values.get("fluid", fluid) == Fluid.STEAM
        if is_steam and "temperature_f" in record.given and record.values["temperature_f"] < LEAST_STEAM_F:
            cause = f"{record.entered['temperature_f']} is not the temperature of steam."
            table.ask(unusable(record.given["temperature_f"], cause))


def _check_sizes(table: Table) -> None:
    sizes: dict[tuple[str, str, str], dict[str, None]] = {}
    for record in table.records:
        for field, heading in record.given.items():
            if BY_FIELD[field].reach is Reach.SIZE and "size" in record.values:
                worksheet = record.place.rpartition(", ")[0]
                sizes.setdefault((heading, worksheet, record.origins[field]), {})[record.values["size"]] = None
    for (heading, _, _), names in sizes.items():
        if len(names) > 1:
            one, other, *_ = map(quoted, names)
            table.ask(
                unusable(heading, f"it is given once, but the runs are of several sizes, such as {one} and {other}.")
            )


def _check_overruled(table: Table) -> None:
    """A row's own cell comes first. But where every row has one and none is near it, either may be the true one."""
    used = {heading for record in table.records for heading in record.given.values()}
    own: dict[tuple[str, str], list[tuple[Any, Any]]] = {}
    for record in table.records:
        for field, (heading, value) in record.overruled.items():
            if heading not in used and field in record.values and BY_FIELD[field].kind in (Kind.NUMBER, Kind.YES_NO):
                own.setdefault((field, heading), []).append((value, record.values[field]))
    for (field, heading), pairs in own.items():
        if not _is_near(field, pairs):
            column = next(one.heading for one in table.columns if one.column and one.column.field == field)
            text = f"{quoted(heading)} and the column {quoted(column)} disagree on {BY_FIELD[field].name}."
            choices = tuple((one, f"Leave out {quoted(one)}") for one in (heading, column))
            table.ask(Question(f"omit:{field}", f"{text} Which is to be left out?", choices))


def _is_near(field: str, pairs: list[tuple[Any, Any]]) -> bool:
    least, most = min(own for _, own in pairs), max(own for _, own in pairs)
    room = _ROOM_F if field == "temperature_f" else _ROOM * abs(most)
    return any(least - room <= given <= most + room for given, _ in pairs)
