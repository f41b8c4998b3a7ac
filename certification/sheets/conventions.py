"""The decimal mark and the order of dates: from the column, else from the whole file, else from the user."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from typing import TypeVar

from certification.sheets.blocks import Block, cell_at
from certification.sheets.dates import order_in, parse_date
from certification.sheets.numbers import parse_number
from certification.sheets.options import ReadOptions
from certification.sheets.problems import Question, quoted
from certification.sheets.sources import Source
from certification.sheets.spec import Kind

T = TypeVar("T")
_ORDER_NAMES = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}


class Unsettled(Exception):
    def __init__(self, question: Question) -> None:
        self.question = question


class Conventions:
    def __init__(self, blocks: list[tuple[Block, list[Source]]], options: ReadOptions) -> None:
        self._options = options
        self._seen: dict[Kind, dict[int, set[frozenset[str]]]] = defaultdict(dict)
        self._comma_separated = all(block.sheet.delimiter == "," for block, _ in blocks)
        for block, sources in blocks:
            for source in sources:
                if source.column.kind in (Kind.NUMBER, Kind.DATE):
                    self._seen[source.column.kind][id(source)] = _evidence(block, source)
        self._in_file = {kind: set().union(*columns.values()) for kind, columns in self._seen.items()}

    def number(self, readings: Mapping[str, float], text: str, source: Source, place: str) -> float:
        if len(readings) == 1:
            return next(iter(readings.values()))
        habit = "point" if self._comma_separated and "." in text and not self._marks() else ""
        value = self._settle(readings, source, self._options.decimal or habit)
        if value is None:
            choices = tuple((mark, f"{number:.15g}: the decimal mark is a {mark}") for mark, number in readings.items())
            both = " or ".join(f"{number:.15g}" for number in readings.values())
            raise Unsettled(Question("decimal", f"{place}, {source.column.name}: is {quoted(text)} {both}?", choices))
        return value

    def date(self, readings: Mapping[str, date], text: str, source: Source, place: str) -> date:
        habit = "dmy" if text.count(".") >= 2 and self._marks() == {"comma"} else ""
        value = self._settle(readings, source, order_in(source.heading) or self._options.date_order or habit)
        if value is None:
            days = {order: f"{day.day} {day:%B %Y}" for order, day in readings.items()}
            choices = tuple((order, f"{_ORDER_NAMES[order]}: {day}") for order, day in days.items())
            asked = f"{place}, {source.column.name}: is the date {quoted(text)} {' or '.join(days.values())}?"
            raise Unsettled(Question("date_order", asked, choices))
        return value

    def _marks(self) -> set[str]:
        return set().union(*self._in_file.get(Kind.NUMBER, ()))

    def _settle(self, readings: Mapping[str, T], source: Source, fallback: str) -> T | None:
        if len(values := set(readings.values())) == 1:
            return values.pop()
        kind = source.column.kind
        for evidence in (self._seen[kind][id(source)], self._in_file[kind]):
            values = {value for style, value in readings.items() if all(style in styles for styles in evidence)}
            if len(values) == 1:
                return values.pop()
        return readings.get(fallback)


def _evidence(block: Block, source: Source) -> set[frozenset[str]]:
    """For the texts of a column that cannot be read in every style: the styles that they allow."""
    texts = {cell for _, cells in block.rows if isinstance(cell := cell_at(cells, source.index), str)}
    if source.column.kind is Kind.DATE:
        return {frozenset(readings) for text in texts if 0 < len(readings := parse_date(text)) < 3}
    numbers = (parse_number(text) for text in texts if "," in text or "." in text)
    return {frozenset(number.readings) for number in numbers if number and len(number.readings) == 1}
