"""Cells and worksheets, the same whatever kind of file they came from."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import lru_cache
from itertools import groupby
from operator import itemgetter

from certification.sheets import limits
from certification.sheets.problems import SheetError, quoted


@dataclass(frozen=True)
class Fault:
    """A cell that holds no usable value."""

    cause: str


@dataclass(frozen=True)
class Shown:
    """A number whose format carries meaning: a unit, a percentage, leading zeros or an exponent."""

    value: float
    text: str
    """Without the unit."""
    unit: str = ""
    """A name in ``calculations.units.UNITS``."""


Cell = str | float | bool | date | Shown | Fault
Pieces = Sequence[tuple[str, bool]]
"""The parts of a text, each with whether it is struck through."""

NO_STORED_VALUE = Fault("the formula has no stored value. Open the file in a spreadsheet program and save it again.")
A_TIME = Fault("the cell holds a time of day or a duration. Enter a plain number.")
_ERROR = re.compile(r"#(?:DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|WERT!|BEZUG!|NV|#+)|Err:\d{3}")
_GUARDED = re.compile(r"'+[=+\-@]")


def error_cell(code: str) -> Fault:
    return Fault(f"the cell holds the spreadsheet error {quoted(code)}.")


def text_cell(text: str) -> Cell:
    """Of a file that holds only text: an error is told by its code, and a guard against formulas is taken off."""
    if text[:1] not in "#E'=":
        return text
    if _ERROR.fullmatch(text) and text not in ("##", "###"):
        return error_cell(text)
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].strip()
    return text[1:] if _GUARDED.match(text) else text


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, Shown):
        return cell.text
    return "#error" if isinstance(cell, Fault) else cell.isoformat()


@lru_cache(maxsize=1024)
def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def from_day_count(days: float, since_1904: bool = False) -> date | Fault:
    if not 1 <= days < 2_900_000:
        return A_TIME if 0 <= days < 1 else Fault(f"{days:g} is formatted as a date but is none.")
    return (date(1904, 1, 1) if since_1904 else date(1899, 12, 30)) + timedelta(int(days))


def from_iso_date(text: str) -> date | Fault:
    try:
        return date.fromisoformat(text[:10])
    except ValueError:
        return Fault(f"{quoted(text)} is stored as a date but is none.")


@dataclass
class Worksheet:
    name: str = ""
    rows: dict[int, list[Cell]] = field(default_factory=dict)
    """Only the rows that hold something, by their number."""
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)
    """The cells whose text is struck through, by row number and column index."""
    partly_struck: set[tuple[int, int]] = field(default_factory=set)
    """Those with some of it struck through. They read “[struck: 150] 155”, which passes for no figure."""
    comments: dict[tuple[int, int], str] = field(default_factory=dict)
    """The notes attached to cells, which may be empty cells."""
    margins: list[tuple[str, str]] = field(default_factory=list)
    """Text outside the cells, each with its place: a print header or footer, a text box, a conditional format."""
    overflow: str = ""
    """The limit at which reading stopped. It matters only if this turns out to be the worksheet wanted."""
    delimiter: str = ""
    guessed_encodings: tuple[str, ...] = ()
    """Where a text file does not show its code page: the one used, then others that it may be."""

    def put(self, number: int, index: int, cell: Cell) -> None:
        if isinstance(cell, str):
            cell = cell.strip()
        if cell == "" or self.overflow:
            return
        if index >= limits.MOST_COLUMNS:
            self.overflow = limits.TOO_MANY_COLUMNS
        elif number not in self.rows and len(self.rows) >= limits.MOST_ROWS + limits.MOST_ROWS_ABOVE_HEADER:
            self.overflow = limits.TOO_MANY_ROWS
        else:
            row = self.rows.setdefault(number, [])
            row.extend([""] * (index + 1 - len(row)))
            row[index] = cell

    def put_row(self, number: int, cells: list[Cell]) -> None:
        """Much quicker than cell by cell. Texts must be stripped already, and the list is kept."""
        while cells and cells[-1] == "":
            cells.pop()
        if number in self.rows or len(cells) > limits.MOST_COLUMNS or len(self.rows) >= limits.MOST_ROWS:
            for index, cell in enumerate(cells):
                self.put(number, index, cell)
        elif cells and not self.overflow:
            self.rows[number] = cells

    def mark_struck(self, number: int, index: int, pieces: Pieces) -> str:
        """Note how much of a cell's text is struck through, and give that text."""
        states = {struck for text, struck in pieces if text.strip()}
        if len(states) < 2:
            if True in states:
                self.struck.add((number, index))
            return "".join(text for text, _ in pieces).strip()
        self.partly_struck.add((number, index))
        runs = ((struck, "".join(text for text, _ in run).strip()) for struck, run in groupby(pieces, itemgetter(1)))
        return " ".join(f"[struck: {text}]" if struck else text for struck, text in runs if text)

    def comment(self, number: int, index: int, text: str) -> None:
        if text := text.strip()[: limits.MOST_TEXT]:
            self.comments[number, index] = text


class Workbook:
    """The worksheets of one file, held to the limits as they are filled."""

    def __init__(self) -> None:
        self.worksheets: list[Worksheet] = []
        self._cells = 0

    def add(self, name: str, hidden: bool) -> Worksheet:
        if len(self.worksheets) >= limits.MOST_WORKSHEETS:
            raise SheetError(f"The workbook has more than {limits.MOST_WORKSHEETS} worksheets, which is the limit.")
        self.worksheets.append(Worksheet(name, hidden=hidden))
        return self.worksheets[-1]

    def count(self, cells: int) -> None:
        self._cells += cells
        if self._cells > limits.MOST_CELLS:
            raise SheetError(f"The workbook has more than {limits.MOST_CELLS:,} cells, which is the limit.")

    def merge(self, sheet: Worksheet, top: int, left: int, bottom: int, right: int) -> None:
        """A merged cell's value holds for each of its rows, and a merged heading for each of its columns."""
        row = sheet.rows.get(top, [])
        if left >= len(row):
            return
        right = min(right, limits.MOST_COLUMNS - 1) if isinstance(row[left], str) else left
        self.count(max(0, bottom - top + 1) * max(1, right - left + 1))
        marks = [marked for marked in (sheet.struck, sheet.partly_struck) if (top, left) in marked]
        for number in range(top, bottom + 1):
            for index in range(left, right + 1) if number in sheet.rows else ():
                sheet.put(number, index, row[left])
                for marked in marks:
                    marked.add((number, index))
