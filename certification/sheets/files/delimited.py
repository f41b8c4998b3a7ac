"""CSV and its relatives."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from certification.sheets import limits
from certification.sheets.cells import Worksheet, text_cell
from certification.sheets.problems import SheetError

_DELIMITERS = ",;\t|"


def read_delimited(text: str, headings_in: Callable[[Sequence[str]], int]) -> Worksheet:
    sheet = Worksheet(delimiter=_delimiter(text[:100_000], headings_in))
    for number, row in _rows(text, sheet.delimiter):
        if any(row):
            _add(sheet, number, row)
        if sheet.overflow:
            break
    return sheet


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        for number, row in enumerate(reader, 1):
            if number > limits.MOST_CELLS:
                raise SheetError(f"The file {limits.TOO_MANY_ROWS}")
            yield number, row
    except csv.Error:
        raise SheetError(f"Row {reader.line_num}: a cell is too long, or a quotation mark is never closed.") from None


def _delimiter(start: str, headings_in: Callable[[Sequence[str]], int]) -> str:
    def merit(delimiter: str) -> tuple[int, int]:
        rows = islice(_rows(start, delimiter), limits.MOST_ROWS_ABOVE_HEADER)
        return max((headings_in(row[: limits.MOST_COLUMNS]) for _, row in rows), default=0), start.count(delimiter)

    return max((delimiter for delimiter in _DELIMITERS if delimiter in start), key=merit, default=",")


def _add(sheet: Worksheet, number: int, row: list[str]) -> None:
    joined = "".join(row)
    for text in row if "\n" in joined or "\r" in joined else ():
        if ("\n" in text or "\r" in text) and _swallows_rows(text, sheet):
            raise SheetError(f"Row {number}: a quotation mark is not closed, so the rows below it run into one cell.")
    sheet.put_row(number, [text_cell(text.strip()) for text in row])
    if cells := sheet.rows.get(number):
        cells.extend([""] * (min(len(row), limits.MOST_COLUMNS) - len(cells)))


def _swallows_rows(text: str, sheet: Worksheet) -> bool:
    width = len(sheet.rows[next(reversed(sheet.rows))]) if sheet.rows else 0
    return text.count(sheet.delimiter) >= (width - 1 if width > 3 else 8)
