"""Labels and values that share a cell, as in “Barometer: 12.1 psia, Z = 0.96” or “Size 1D2”."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from itertools import takewhile

from calculations.units import find_unit
from certification.sheets.blocks import is_figure
from certification.sheets.cells import Cell, text_of
from certification.sheets.dates import parse_date
from certification.sheets.headings import Vocabulary
from certification.sheets.spec import Column, Kind
from certification.sheets.values import Unreadable, read_choice, yes_or_no

Pair = tuple[str, str, Column | None]

_LONGEST = 1000
_BREAK = re.compile(r"[;|\n•；，]|, (?!\d{4}\b)|\s{2,}|\s[-–—/]\s|(?:(?<=[a-z]{3})|(?<=[\d%FC]))\. (?=[A-Z])")
_BRACKETS = re.compile(r"\(([^()]*(?:[:=]| \d|\d )[^()]*)\)")
AIR_AS_ONE = re.compile(r"\(?\bair ?= ?1(?:\.0+)?\b\)?", re.IGNORECASE)
_SIGN = re.compile(r"(?<!\d)[:：]|[:：](?!\d)|=")
_FIGURE = re.compile(r"(?<![\w.,/±-])(?<!± )-?\d+(?:[.,]\d+)*(?![\d/-])")
_OF_STANDARD_AIR = re.compile(
    r"\b(?:scf[mh]|[ns]m[3³]|standard|std|reference|referred|base cond|corrected to)", re.IGNORECASE
)
_LINKS = {"of", "is", "was", "at", "were", "are"}
_MOST_WORDS = 6


def label_in(cell: Cell, vocabulary: Vocabulary) -> Column | None:
    """The column that the whole of a cell names."""
    if not isinstance(cell, str) or len(cell) > 120 or is_figure(cell):
        return None
    label = " ".join(AIR_AS_ONE.sub("", cell).split()).rstrip(":：= ")
    meanings = () if _SIGN.search(label) else vocabulary.uncorrected(label)
    if not meanings or meanings[0].holds_units:
        return None
    return None if re.search(r"\(\s*[\d.,]+ [^()]*\)", label) else meanings[0].column


def is_value_of(cell: Cell, column: Column, vocabulary: Vocabulary) -> bool:
    text = text_of(cell)
    if column.kind is Kind.NUMBER:
        return is_figure(cell) and not isinstance(cell, date)
    if column.kind is Kind.DATE:
        return bool(parse_date(text))
    if column.kind is Kind.YES_NO:
        return yes_or_no(text) is not None
    if column.kind is Kind.CHOICE:
        with suppress(Unreadable):
            return read_choice(text, column) is not None
        return False
    return len(text) <= 2 or not (text.endswith(":") or label_in(cell, vocabulary))


def parts_of(text: str) -> list[str]:
    """Its clauses. Brackets with a figure in them are one too, unless they hold a unit."""
    text = AIR_AS_ONE.sub("", text[:_LONGEST])
    text = _BRACKETS.sub(lambda inner: inner[0] if find_unit(inner[1]) else f";{inner[1]};", text)
    return [part for clause in _BREAK.split(text) if (part := clause.strip(" .*#\t"))]


def pairs_in(text: str, vocabulary: Vocabulary) -> Iterator[Pair]:
    """Each label with its value and meaning. A figure in a sentence has its clause for a label."""
    for part in parts_of(text):
        if _SIGN.search(part):
            yield from _signed(part, vocabulary)
        elif pair := _spaced(part.split(), vocabulary):
            yield pair
        elif not _OF_STANDARD_AIR.search(text) or "baro" in part.casefold():
            yield from _figures(part)


def _signed(part: str, vocabulary: Vocabulary) -> Iterator[Pair]:
    """In “Size: 1D2 Area: 0.1279 in2”, each value ends where the next label begins."""
    label, *pieces = (piece.strip() for piece in _SIGN.split(part))
    for at, piece in enumerate(pieces, 1):
        value, next_label = (piece, "") if at == len(pieces) else _before_label(piece.split(), vocabulary)
        column = label_in(label, vocabulary)
        if column and column.kind is not Kind.TEXT and value:
            value, rest = _leading_value(value.split(), column, vocabulary)
            yield label, value, column
            yield from pairs_in(rest, vocabulary)
        elif value:
            yield label, value, column
        label = next_label


def _before_label(words: list[str], vocabulary: Vocabulary) -> tuple[str, str]:
    start = max(0, len(words) - _MOST_WORDS)
    known = (at for at in range(start, len(words)) if label_in(" ".join(words[at:]), vocabulary))
    at = next(known, max(1, len(words) - 1))
    return " ".join(words[:at]), " ".join(words[at:])


def _leading_value(words: list[str], column: Column, vocabulary: Vocabulary) -> tuple[str, str]:
    """The value, and what follows it. Words that only qualify it stay with it, so that it is asked about."""
    for end in range(min(len(words), _MOST_WORDS), 0, -1):
        value, rest = " ".join(words[:end]), " ".join(words[end:])
        more_follows = any(meant for _, _, meant in pairs_in(rest, vocabulary))
        if is_value_of(value, column, vocabulary) and (more_follows or not rest):
            return value, rest
    return " ".join(words), ""


def _spaced(words: list[str], vocabulary: Vocabulary) -> Pair | None:
    """A known label and then its value, with no sign between them."""
    for at in range(1, min(len(words), _MOST_WORDS + 1)):
        column = label_in(" ".join(words[:at]), vocabulary)
        rest = words[at + 1 :] if words[at].casefold() in _LINKS else words[at:]
        value = " ".join(rest)
        if not (column and value and is_value_of(value, column, vocabulary)):
            continue
        is_name = len(rest) <= 4 and (len(value) <= 2 or any(map(str.isdecimal, rest[0])))
        if column.kind is not Kind.TEXT or is_name:
            return " ".join(words[:at]), value, column
    return None


def _figures(part: str) -> Iterator[Pair]:
    figures = list(_FIGURE.finditer(part))
    starts = [0, *(figure.end() for figure in figures)]
    for figure, start in zip(figures, starts, strict=False):
        after = part[figure.end() :].split()
        units = (" ".join(after[:count]).strip("()") for count in (3, 2, 1))
        unit = next((text for text in units if text and find_unit(text)), "")
        value = f"{figure[0]} {unit}".strip()
        before = part[start : figure.start()].split()[-_MOST_WORDS:]
        behind = takewhile(lambda word: word != "and" and not _FIGURE.search(word), after[len(unit.split()) :][:3])
        yield " ".join([*before, value, *behind]), value, None
