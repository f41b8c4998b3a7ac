"""Which column a heading names, and in which unit. Wordings are matched whole: a near miss is never taken."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from calculations.units import UNITS, Unit, converts, find_unit
from certification.sheets.languages import loose_spellings, spellings
from certification.sheets.options import IGNORE, ReadOptions
from certification.sheets.problems import SheetError, quoted
from certification.sheets.spec import Column, Kind
from certification.sheets.words import OTHER_THINGS, words

_BRACKETS = re.compile(r"[(\[{]((?:[^()\[\]{}]|\([^()]*\))*)[)\]}]")
_UNIT_START = re.compile(r'(?<=[\s,;:/_(\[-])[^\s,;:/_(\[-]|[%°℃℉"]')
_REFERENCE = re.compile(r"\b(?:abs|absolute|gauge|gage)\b", re.IGNORECASE)
_WIDE_SIGNS = str.maketrans("（）［］【】，：／％", "()[][],:/%")
_ITEM_NUMBER = re.compile(r"^(?:\(\d{1,2}\)|\d{1,2}[.)])\s*(?=\D)")
_SYMBOL = re.compile(r"\(([^\W\d][\w{}-]{0,6})\)|, ?([^\W\d][\w{}-]{0,5})(?= ?(?:\(|$))")
_ORDINAL = re.compile(
    r"(?:\b(?:no|nr|test|run|trial)\b\.? ?|# ?)?(?<![\d.,/])(?:(?<=pop)|(?<![^\W\d]))([1-9])(?:st|nd|rd|th|\.)?(?!\w)"
    r"|\b(first|second|third|fourth|fifth)\b",
    re.IGNORECASE,
)
_SMALL_WORDS = frozenset({"valve", "of", "the"})
_MEASURED = frozenset({"measured", "actual", "observed", "recorded", "as", "found", "average", "local", "reading"})
_FILLERS = (frozenset[str](), _SMALL_WORDS, _SMALL_WORDS | _MEASURED)


@dataclass(frozen=True)
class Meaning:
    column: Column | None
    """None for a heading that the user said to leave out."""
    unit: Unit | None = None
    unknown_unit: str = ""
    loose: bool = False
    chosen: bool = False
    holds_units: bool = False
    """Its cells are the units of ``column``, row by row."""
    repeat: bool = False
    """One of several numbered readings, as in “Pop 2”."""


def suits(unit: Unit, column: Column) -> bool:
    return is_heat_rate(unit, column) or any(converts(unit, UNITS[name]) for name in column.units)


def is_heat_rate(unit: Unit, column: Column) -> bool:
    """Heating boilers state a steam capacity in Btu/hr."""
    return unit.dimension == "power" and column.is_result and "lb/hr" in column.units


def same_heading(text: str) -> str:
    return " ".join(text.casefold().split())


Named = list[tuple[Column, bool]]
"""The columns that a wording names, each with whether it does so only loosely."""
Wordings = dict[frozenset[str], Named]


def _index(columns: Sequence[Column], of: Callable[[Column], tuple[Sequence[str], Sequence[str]]]) -> Wordings:
    found: Wordings = defaultdict(list)
    for loose in (False, True):
        for column in columns:
            for wording in of(column)[loose]:
                found[frozenset(words(wording))].append((column, loose))
    return dict(found)


class Vocabulary:
    """The headings that a set of columns answers to, with the user's corrections."""

    def __init__(self, columns: Sequence[Column], options: ReadOptions) -> None:
        self.columns = columns
        self._english = _index(columns, lambda column: ((column.name, *column.spellings), column.loose_spellings))
        self._fields = {column.field: column for column in columns}
        self._chosen = {same_heading(heading): self._named(name) for heading, name in options.columns.items()}
        self._known: dict[str, tuple[Meaning, ...]] = {}

    @cached_property
    def _translated(self) -> Wordings:
        return _index(self.columns, lambda column: (spellings(column.field), loose_spellings(column.field)))

    def meanings(self, heading: str) -> tuple[Meaning, ...]:
        """What a heading may mean, the likeliest first."""
        if self._chosen and same_heading(heading) in self._chosen:
            return (self._as_chosen(heading, self._chosen[same_heading(heading)]),)
        return self.uncorrected(heading)

    def uncorrected(self, heading: str) -> tuple[Meaning, ...]:
        if heading not in self._known:
            self._known[heading] = self._meanings(heading) if 0 < len(heading) <= 120 else ()
        return self._known[heading]

    def count(self, headings: Sequence[str]) -> int:
        """How many different columns these name."""
        found = (self.meanings(heading.strip()) for heading in headings)
        return len({meanings[0].column.field for meanings in found if meanings and meanings[0].column})

    def _named(self, name: str) -> Column | None:
        if name.casefold() == IGNORE:
            return None
        if column := self._fields.get(name) or next((column for column, _ in self._lookup(name)), None):
            return column
        raise SheetError(f"{quoted(name)} is not a column. They are: {', '.join(c.name for c in self.columns)}.")

    def _meanings(self, heading: str) -> tuple[Meaning, ...]:
        if column := self._fields.get(heading):
            states_unit = column.units and words(heading) != words(column.name)
            return (Meaning(column, UNITS[column.unit] if states_unit else None),)
        heading = _ITEM_NUMBER.sub("", heading)
        ways = (self._with_unit, self._of_units, self._numbered, self._without_symbol, self._with_remark)
        return next(filter(None, (way(heading) for way in ways)), ())

    def named_by(self, name_words: Sequence[str]) -> list[Column]:
        """The columns that exactly these words name."""
        return [column for column, _ in self._in_one_language(name_words)]

    def _as_chosen(self, heading: str, column: Column | None) -> Meaning:
        unit = next((unit for unit in units_named(heading) if column and suits(unit, column)), None)
        return Meaning(column, unit, chosen=True, repeat=bool(column and column.several and _ORDINAL.search(heading)))

    def _lookup(self, name: str) -> Named:
        given = words(name)
        return self._in_one_language(given) or self._in_two_languages(given)

    def _in_one_language(self, name_words: Sequence[str]) -> Named:
        given = frozenset(name_words)
        english = next((self._english[given - f] for f in _FILLERS if given - f in self._english), None)
        return english or self._translated.get(given, [])

    def _in_two_languages(self, given: list[str]) -> Named:
        """Both halves must name the same column, unless one is in a script in which no heading is mistaken."""
        for at in range(1, min(len(given), 8)):
            halves = given[:at], given[at:]
            one, other = map(self._in_one_language, halves)
            if both := [(c, loose and also_loose) for c, loose in one for also, also_loose in other if c is also]:
                return both
            for known, unknown, half in ((one, other, halves[1]), (other, one, halves[0])):
                if known and not unknown and all(len(word) > 1 and min(word) > "\u036f" for word in half):
                    return [(column, True) for column, _ in known]
        return []

    def _numbered(self, heading: str) -> tuple[Meaning, ...]:
        rest, count = _ORDINAL.subn(" ", heading)
        found = self._with_unit(rest.strip()) if count == 1 else ()
        return tuple(replace(one, repeat=True) for one in found if one.column and one.column.several)

    def _without_symbol(self, heading: str) -> tuple[Meaning, ...]:
        """A form's labels carry their symbols, as in “Flow rating pressure, psia (Pf)”."""
        for symbol in reversed(list(_SYMBOL.finditer(heading))):
            if OTHER_THINGS.isdisjoint(words(symbol[0])) and not re.search(r"\d\d", symbol[0]):
                rest = f"{heading[: symbol.start()]} {heading[symbol.end() :]}".strip()
                if found := tuple(m for m in self._with_unit(rest) if m.unit or not (m.column and m.column.units)):
                    return found
        return ()

    def _with_unit(self, heading: str) -> tuple[Meaning, ...]:
        for name, text in _splits(heading):
            unit = find_unit(text) if (columns := self._lookup(name)) else None
            if unit and (found := tuple(Meaning(c, unit, loose=loose) for c, loose in columns if suits(unit, c))):
                return found
        return tuple(Meaning(column, loose=loose) for column, loose in self._lookup(heading))

    def _of_units(self, heading: str) -> tuple[Meaning, ...]:
        *name, last = words(heading) or [""]
        columns = self._lookup(" ".join(name)) if last == "unit" else []
        return tuple(Meaning(column, holds_units=True) for column, _ in columns if column.units)

    def _with_remark(self, heading: str) -> tuple[Meaning, ...]:
        """Brackets that hold no unit: a hint such as “(yes/no)”, or a unit that has to be asked for."""
        remarks = [remark.strip() for remark in _BRACKETS.findall(heading)]
        units = {find_unit(remark) for remark in remarks}
        unit = units.pop() if len(units) == 1 else None
        return tuple(
            Meaning(column, unit, loose=loose)
            if unit and suits(unit, column)
            else Meaning(column, unknown_unit=" ".join(remarks) if column.units else "", loose=True)
            for column, loose in (self._lookup(_BRACKETS.sub(" ", heading)) if remarks else ())
            if not (loose and column.kind is Kind.NUMBER and not (unit and suits(unit, column)))
        )


def names_in(heading: str) -> list[str]:
    """The heading less its unit, else as it is."""
    return [name for name, text in _splits(heading) if find_unit(text)] or [heading]


def units_named(heading: str) -> list[Unit]:
    """A longer heading may be nothing but its unit, as “SCFM” is."""
    texts = [heading] * (len(heading) > 2) + [text for _, text in _splits(heading)]
    return list(filter(None, map(find_unit, texts)))


def _splits(heading: str) -> Iterator[tuple[str, str]]:
    """Each way to take a heading apart into a name and what may be a unit."""
    heading = heading.translate(_WIDE_SIGNS)
    yield from _plain_splits(heading)
    if heading.startswith("%"):
        yield heading[1:], "%"
    if reference := _REFERENCE.search(heading):
        rest = _REFERENCE.sub(" ", heading).strip()
        yield from ((name, f"{text} {reference[0]}") for name, text in _plain_splits(rest))


def _plain_splits(heading: str) -> Iterator[tuple[str, str]]:
    for match in _BRACKETS.finditer(heading):
        name = f"{heading[: match.start()]} {heading[match.end() :]}"
        yield name, match[1]
        yield name, match[1].removeprefix("in ")
    for match in list(_UNIT_START.finditer(heading))[:10]:
        name, text = heading[: match.start()], heading[match.start() :].rstrip(":* ")
        yield name, text
        if name.lower().endswith(" in "):
            yield name[:-3], text
