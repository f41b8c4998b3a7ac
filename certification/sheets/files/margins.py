"""Text outside the cells: what every kind of workbook shares, and the codes in Excel's print headers."""

import re
from collections.abc import Iterable
from itertools import groupby
from operator import itemgetter

from certification.sheets import limits
from certification.sheets.cells import Pieces

HEADER, FOOTER, TEXT_BOX, CONDITIONAL_FORMAT = "print header", "print footer", "text box", "conditional format"
Margin = tuple[str, str]
"""A place and its text."""
# A font, a colour, a size, a page number with an offset, or any code of one character.
_CODE = re.compile(r'(&(?:"[^"]*"|K(?:[0-9A-Fa-f]{6}|\d\d[+-]\d{3})|\d{1,3}|P[+-]\d+|[A-Za-z&+-]))')


def tidied(margins: Iterable[Margin]) -> list[Margin]:
    """Without the empty ones, and each only once: odd and even pages often say the same."""
    texts = ((place, re.sub(r"\r\n?", "\n", text).strip()) for place, text in margins)
    cut = ((place, text if place == CONDITIONAL_FORMAT else text[: limits.MOST_TEXT]) for place, text in texts if text)
    return list(dict.fromkeys(cut))


def joined(pieces: Pieces) -> str:
    """What is struck through reads “[struck: 150]”, as in a cell, so that it passes for no figure."""
    runs = ((struck, "".join(text for text, _ in run)) for struck, run in groupby(pieces, itemgetter(1)))
    return "".join("\n".join(map(_as_struck, text.split("\n"))) if struck else text for struck, text in runs)


def _as_struck(line: str) -> str:
    return line.replace(line.strip(), f"[struck: {line.strip()}]") if line.strip() else line


def sections(place: str, coded: str) -> list[Margin]:
    """The left, centre and right of one of Excel's print headers or footers, without formatting and fields."""
    found: dict[str, list[tuple[str, bool]]] = {"&L": [], "&C": [], "&R": []}
    section, struck = found["&C"], False
    for at, part in enumerate(_CODE.split(coded)):
        if at % 2 == 0 or part == "&&":
            section.append(("&" if at % 2 else part, struck))
        elif part in found:
            section, struck = found[part], False
        elif part == "&S":
            struck = not struck
    return [(place, joined(pieces)) for pieces in found.values()]
