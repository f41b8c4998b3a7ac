"""Cells and worksheets, the same whatever kind of file they came from."""

import math
import re
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import lru_cache

from certification.sheets import limits
from certification.sheets.problems import SheetError, quoted


@dataclass(frozen=True)
class Fault:
    """A cell that holds no usable value."""

    cause: str


@dataclass(frozen=True)
class Shown:
    """A number whose format carries meaning: a percentage, leading zeros or an exponent."""

    value: float
    text: str
    unit: str = ""


Cell = str | float | bool | date | Shown | Fault

NO_STORED_VALUE = Fault("the formula has no stored value. Open the file in a spreadsheet program and save it again.")
A_TIME = Fault("the cell holds a time of day or a duration. Enter a plain number.")


def error_cell(code: str) -> Fault:
    return Fault(f"the cell holds the spreadsheet error {quoted(code)}.")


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


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def from_day_count(days: float, since_1904: bool = False) -> date | Fault:
    if not 1 <= days < 2_900_000:
        return A_TIME if 0 <= days < 1 else Fault(f"{days:g} is formatted as a date but is none.")
    return (date(1904, 1, 1) if since_1904 else date(1899, 12, 30)) + timedelta(int(days))


def formatted(value: float, number_format: str, since_1904: bool = False) -> Cell:
    """What a stored number means under its number format."""
    if not math.isfinite(value):
        return error_cell(str(value))
    match _style(number_format):
        case "date":
            return from_day_count(value, since_1904)
        case "time":
            return A_TIME
        case "percent":
            return Shown(float(f"{value * 100:.15g}"), f"{value * 100:.15g}", "%")
        case "exponent" if float(f"{value:.2E}") == value:
            return Shown(value, f"{value:.2E}")
        case "zeros" if value.is_integer():
            return Shown(value, f"{value:0{len(number_format)}.0f}")
    return value


@lru_cache(maxsize=512)
def _style(number_format: str) -> str:
    code = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general', "", number_format[:255].lower())
    for style, pattern in (("date", "[dy]|mmm"), ("time", "[hs]"), ("percent", "%"), ("exponent", "e[+-]")):
        if re.search(pattern, code):
            return style
    return "zeros" if re.fullmatch("00+", number_format) else "plain"


@dataclass
class Worksheet:
    name: str = ""
    rows: dict[int, list[Cell]] = field(default_factory=dict)
    """Only the rows that hold something, by their number."""
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)
    """The cells whose text is struck through, by row number and column index."""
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
        for number in range(top, bottom + 1):
            for index in range(left, right + 1) if number in sheet.rows else ():
                sheet.put(number, index, row[left])
