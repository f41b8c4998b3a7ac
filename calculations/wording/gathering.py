"""One cause gives one message. This is for people; what is stored, and what programs get, stays run by run."""

import re
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace

from calculations.working import Finding

FEWEST_ALIKE = 3
"""So many messages that differ only in their figures are taken to have one cause."""
MOST_NAMED = 12

_USUAL_PLACE = re.compile(r"(?:Row|Run) \d+")
_WORKSHEET = re.compile(r"Worksheet “[^”]*”")
_END_OF_PLACE = re.compile(r"[,:] ")
_FIGURE_OR_QUOTATION = re.compile(r"(“[^”]*”)|[^\s“\d]*\d[^\s“]*")


@dataclass(frozen=True)
class Gathered:
    """A finding whose ``serial`` lists every run that has it, with those that differ from it only in figures."""

    finding: Finding
    alike: tuple[Finding, ...] = ()

    @property
    def others(self) -> str:
        return named_places([each.serial or "" for each in self.alike])

    def in_one(self) -> Finding:
        if not self.alike:
            return self.finding
        message = f"{self.finding.message} Likewise, with other figures: {self.others}."
        return replace(self.finding, message=message, code="", quantities=())


def gathered_findings(findings: Iterable[Finding]) -> list[Gathered]:
    """In the order of their first mention."""
    causes: dict[Hashable, dict[Finding, list[str]]] = defaultdict(lambda: defaultdict(list))
    for each in findings:
        causes[_cause(each)][replace(each, serial=None)].append(each.serial or "")
    gathered: list[Gathered] = []
    for variants in causes.values():
        merged = [replace(each, serial=named_places(serials) or None) for each, serials in variants.items()]
        runs = {serial for serials in variants.values() for serial in serials}
        if min(len(merged), len(runs)) < FEWEST_ALIKE:
            gathered += map(Gathered, merged)
            continue
        others = list(variants.items())[1:]
        alike = (replace(each, serial=serial) for each, serials in others for serial in dict.fromkeys(serials))
        gathered.append(Gathered(merged[0], tuple(alike)))
    return gathered


def gathered_sentences(sentences: Iterable[str], places: Collection[str] = ()) -> list[str]:
    """Of sentences that begin with a place: one such as "Row 7" or "Run 3", or one of ``places``.

    >>> gathered_sentences([f"Row {row}, Area: it is empty." for row in (2, 3, 4, 7)])
    ['Rows 2 to 4, 7, Area: it is empty.']
    >>> gathered_sentences([f"Row {row}: {row}0 psig is too high." for row in (2, 3, 4)])
    ['Row 2: 20 psig is too high. Likewise: Rows 3, 4.']
    """
    known = set(places)
    causes: dict[Hashable, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for sentence in sentences:
        place, rest = _split(sentence, known)
        shape = _FIGURE_OR_QUOTATION.sub(lambda found: found[1] or "#", rest) if place else None
        causes[shape or (sentence,)][rest].append(place)
    gathered = []
    for variants in causes.values():
        merged = [named_places(its_places) + rest for rest, its_places in variants.items()]
        if len(merged) >= FEWEST_ALIKE:
            others = [place for its_places in list(variants.values())[1:] for place in its_places]
            merged = [f"{merged[0]} Likewise: {named_places(others)}."]
        gathered += merged
    return gathered


def named(names: Sequence[str]) -> str:
    distinct = list(dict.fromkeys(names))
    more = len(distinct) - MOST_NAMED
    return ", ".join(distinct[:MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")


def named_places(places: Sequence[str]) -> str:
    """
    >>> named_places(["Row 5", "Row 2", "Row 3", "Row 4", "Run 1"]), named_places(["V-1", "V-2"])
    ('Rows 2 to 5 and Run 1', 'V-1, V-2')
    >>> named_places(["Worksheet “V-1”", "Worksheet “V-2”"])
    'Worksheets “V-1”, “V-2”'
    """
    if len(set(places)) > 1 and all(map(_WORKSHEET.fullmatch, places)):
        return f"Worksheets {named([place.removeprefix('Worksheet ') for place in places])}"
    if not all(map(_USUAL_PLACE.fullmatch, places)):
        return named(places)
    numbers = defaultdict(set)
    for word, number in map(str.split, places):
        numbers[word].add(int(number))
    return " and ".join(f"{word}{'s' * (len(its) > 1)} {named(_spans(its))}" for word, its in numbers.items())


def _spans(numbers: Collection[int]) -> list[str]:
    firsts = sorted(number for number in numbers if number - 1 not in numbers)
    lasts = sorted(number for number in numbers if number + 1 not in numbers)
    spans: list[str] = []
    for first, last in zip(firsts, lasts, strict=True):
        spans += [f"{first} to {last}"] if last - first > 1 else map(str, range(first, last + 1))
    return spans


def _cause(finding: Finding) -> Hashable:
    """All of a run's finding but its figures. One that was stored without a code has only its text."""
    if not (finding.serial and finding.code):
        return finding.clause, finding.severity, finding.message, bool(finding.serial)
    words = tuple((each.name, each.code, each.text) for each in finding.quantities)
    return finding.clause, finding.severity, finding.code, words


def _split(sentence: str, places: Collection[str]) -> tuple[str, str]:
    for end in _END_OF_PLACE.finditer(sentence):
        start = sentence[: end.start()]
        if start in places or _USUAL_PLACE.fullmatch(start):
            return start, sentence[end.start() :]
    return "", sentence
