"""Tables out, as CSV or xlsx. Text never becomes a formula, and the reader gets the same values back."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_FORMULA = re.compile(r"\s*'*[=+\-@]")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_csv(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[bytes]:
    """UTF-8 with a byte-order mark, a row at a time. An apostrophe guards text that would start a formula."""
    yield "\ufeff".encode() + _csv_line(headings)
    yield from map(_csv_line, rows)


def _csv_line(row: Sequence[object]) -> bytes:
    line = io.StringIO()
    csv.writer(line).writerow(_guarded(value) if isinstance(value, str) else value for value in map(_plain, row))
    return line.getvalue().encode()


def _guarded(text: str) -> str:
    return f"'{text.lstrip()}" if _FORMULA.match(text) else text


def _plain(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime):
        return value.isoformat(timespec="seconds")
    if value is None or isinstance(value, int | float | Decimal | date):
        return value
    return _CONTROL.sub(" ", str(value))


def write_xlsx(headings: Sequence[str], rows: Iterable[Sequence[object]], title: str = "Sheet") -> bytes:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    add_worksheet(book, title, headings, rows)
    return saved(book)


def add_worksheet(
    book: Any, title: str, headings: Sequence[str], rows: Iterable[Sequence[object]], formats: Sequence[str] = ()
) -> Any:
    """Add a table to a write-only workbook. ``formats`` are the number formats of whole columns."""
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    sheet = book.create_sheet(re.sub(r"[\[\]:*?/\\]", " ", str(_plain(title)))[:31])
    sheet.freeze_panes = "A2"
    for index, heading in enumerate(headings):
        dimension = sheet.column_dimensions[get_column_letter(index + 1)]
        dimension.width = max(12, len(heading) + 3)
        dimension.number_format = formats[index] if formats else "General"
    header = [_xlsx_cell(sheet, heading) for heading in headings]
    for cell in header:
        cell.font = Font(bold=True)
    sheet.append(header)
    for row in rows:
        sheet.append([_xlsx_cell(sheet, value) if isinstance(value, str) else value for value in map(_plain, row)])
    return sheet


def saved(book: Any) -> bytes:
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _xlsx_cell(sheet: Any, text: str) -> Any:
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text))
    cell.data_type, cell.number_format = "s", "@"
    return cell
