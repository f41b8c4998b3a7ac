"""Which column a heading names, and in which unit. Wordings are matched whole: a near miss is never taken."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from calculations.units import UNITS, Unit, converts, find_unit
from certification.sheets.options import IGNORE, ReadOptions
from certification.sheets.problems import SheetError, quoted
from certification.sheets.spec import Column, Kind

_WORD = re.compile(r"[^\W_]+|#")
_BRACKETS = re.compile(r"[(\[{]((?:[^()\[\]{}]|\([^()]*\))*)[)\]}]")
_UNIT_START = re.compile(r"(?<=[\s,;:/_(\[-])[^\s,;:/_(\[-]|[%°]")
_REFERENCE = re.compile(r"\b(?:abs|absolute|gauge|gage)\b", re.IGNORECASE)
_SHORT_FORMS = {
    **dict.fromkeys(("press", "pres", "pressures"), "pressure"),
    **dict.fromkeys(("no", "nr", "num", "nbr", "#"), "number"),
    **dict.fromkeys(("dia", "diam"), "diameter"),
    **{"temp": "temperature", "disc": "disk", "wt": "weight", "meas": "measured", "units": "unit", "uom": "unit"},
}
_SMALL_WORDS = frozenset({"valve", "of", "the"})
_FILLERS = (frozenset[str](), _SMALL_WORDS, _SMALL_WORDS | {"measured", "actual", "observed", "recorded"})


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


def words(text: str) -> list[str]:
    return [_SHORT_FORMS.get(word, word) for word in _WORD.findall(unicodedata.normalize("NFKC", text).casefold())]


def suits(unit: Unit, column: Column) -> bool:
    return any(converts(unit, UNITS[name]) for name in column.units)


def same_heading(text: str) -> str:
    return " ".join(text.casefold().split())


class Vocabulary:
    """The headings that a set of columns answers to, with the user's corrections."""

    def __init__(self, columns: Sequence[Column], options: ReadOptions) -> None:
        self.columns = columns
        self._wordings: dict[frozenset[str], list[tuple[Column, bool]]] = defaultdict(list)
        for loose in (False, True):
            for column in columns:
                for wording in column.loose_spellings if loose else (column.name, *column.spellings):
                    self._wordings[frozenset(words(wording))].append((column, loose))
        self._fields = {column.field: column for column in columns}
        self._chosen = {same_heading(heading): self._named(name) for heading, name in options.columns.items()}
        self._known: dict[str, tuple[Meaning, ...]] = {}

    def meanings(self, heading: str) -> tuple[Meaning, ...]:
        """What a heading may mean, the likeliest first."""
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
        if same_heading(heading) in self._chosen:
            return (self._as_chosen(heading, self._chosen[same_heading(heading)]),)
        return self.uncorrected(heading)

    def uncorrected(self, heading: str) -> tuple[Meaning, ...]:
        if column := self._fields.get(heading):
            states_unit = column.units and words(heading) != words(column.name)
            return (Meaning(column, UNITS[column.unit] if states_unit else None),)
        return self._with_unit(heading) or self._of_units(heading) or self._with_remark(heading)

    def _as_chosen(self, heading: str, column: Column | None) -> Meaning:
        units = (find_unit(text) for _, text in _splits(heading))
        return Meaning(column, next((u for u in units if u and column and suits(u, column)), None), chosen=True)

    def _lookup(self, name: str) -> list[tuple[Column, bool]]:
        given = frozenset(words(name))
        return next((self._wordings[given - f] for f in _FILLERS if given - f in self._wordings), [])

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


def _splits(heading: str) -> Iterator[tuple[str, str]]:
    """Each way to take a heading apart into a name and what may be a unit."""
    yield from _plain_splits(heading)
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
