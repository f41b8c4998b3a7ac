"""CSV and its relatives."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from certification.sheets import limits
from certification.sheets.cells import Cell, Worksheet, error_cell
from certification.sheets.files.encodings import decode
from certification.sheets.problems import SheetError

_DELIMITERS = ",;\t|"
_ERROR = re.compile(r"#(?:DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|WERT!|BEZUG!|NV|#+)|Err:\d{3}")
_GUARDED = re.compile(r"'+[=+\-@]")
_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|html|table)", re.IGNORECASE)


def read_delimited(data: bytes, encoding: str, headings_in: Callable[[Sequence[str]], int]) -> Worksheet:
    text, guessed = decode(data, encoding)
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    if "\x00" in text or _MARKUP.match(text):
        kind = "holds binary data" if "\x00" in text else "is a web page or XML"
        raise SheetError(f"The file {kind}, not a spreadsheet. Save the sheet as CSV, xlsx, xls or ods.")
    sheet = Worksheet(delimiter=_delimiter(text[:100_000], headings_in), guessed_encodings=guessed)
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
    for index, text in enumerate(row):
        if ("\n" in text or "\r" in text) and _swallows_rows(text, sheet):
            raise SheetError(f"Row {number}: a quotation mark is not closed, so the rows below it run into one cell.")
        sheet.put(number, index, _cell(text.strip()))
        if sheet.overflow:
            return
    if cells := sheet.rows.get(number):
        cells.extend([""] * (min(len(row), limits.MOST_COLUMNS) - len(cells)))


def _swallows_rows(text: str, sheet: Worksheet) -> bool:
    width = len(sheet.rows[next(reversed(sheet.rows))]) if sheet.rows else 0
    return text.count(sheet.delimiter) >= (width - 1 if width > 3 else 8)


def _cell(text: str) -> Cell:
    if text[:1] not in "#E'=":
        return text
    if _ERROR.fullmatch(text) and text not in ("##", "###"):
        return error_cell(text)
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return text[1:] if _GUARDED.match(text) else text
