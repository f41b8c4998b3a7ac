"""Reading the longest sheet that is allowed, and a short one that is formatted down to its last row."""

import csv
import io
import time
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.sax.saxutils import escape

from benchmarks.figures import Figure, at_most
from benchmarks.sheets import run_rows
from certification.sheets import limits, read_runs, write_xlsx
from certification.sheets.cells import column_letter
from tests.factories.sheets import with_part

ROUNDS = 3
MOST_SECONDS = 3
LAST_ROW = 1_048_576
_ODS = "urn:oasis:names:tc:opendocument:xmlns"


def measure(sites: object) -> Iterator[Figure]:
    nine = run_rows()
    headings = list(nine[0])
    rows = [list(_varied(nine[number % 9], number).values()) for number in range(limits.MOST_ROWS)]
    for kind, write in {"csv": _csv, "xlsx": write_xlsx, "ods": _ods}.items():
        yield _reading(f"{limits.MOST_ROWS:,} rows, {kind}", write(headings, rows), len(rows))
    for what, columns in (("rows", 0), ("cells in four columns", 4)):
        yield _reading(f"Nine runs with {what} formatted to the last row", _formatted(headings, rows[:9], columns), 9)


def _reading(what: str, content: bytes, runs: int) -> Figure:
    """By the processor's time, which other work on the machine changes least."""
    times = []
    for _ in range(ROUNDS):
        started = time.process_time()
        if len(read_runs(content).runs) != runs:
            raise AssertionError(f"{what}: some runs were not read")
        times.append(time.process_time() - started)
    return at_most(what, MOST_SECONDS, sorted(times)[ROUNDS // 2], "s")


def _varied(row: dict[str, Any], number: int) -> dict[str, Any]:
    """No two rows share a serial or a capacity, so that nothing is gained by remembering them."""
    capacity = next(heading for heading in row if heading.startswith("Capacity"))
    return row | {"Serial": f"V-{number}", capacity: round(float(row[capacity]) + number / 100, 2)}


def _csv(headings: list[str], rows: list[list[Any]]) -> bytes:
    csv.writer(text := io.StringIO()).writerows([headings, *rows])
    return text.getvalue().encode()


def _ods(headings: list[str], rows: list[list[Any]]) -> bytes:
    def cell(value: Any) -> str:
        kind = f'"float" office:value="{value}"' if isinstance(value, int | float) else '"string"'
        shown = "" if value is None else escape(str(value))
        return f"<table:table-cell office:value-type={kind}><text:p>{shown}</text:p></table:table-cell>"

    names = " ".join(f'xmlns:{name}="{_ODS}:{name}:1.0"' for name in ("office", "table", "text"))
    table = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in [headings, *rows])
    body = f"<office:body><office:spreadsheet><table:table>{table}</table:table></office:spreadsheet></office:body>"
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", f"<office:document-content {names}>{body}</office:document-content>")
    return packed.getvalue()


def _formatted(headings: list[str], rows: list[list[Any]], columns: int) -> bytes:
    cells = "".join(f'<c r="{column_letter(index)}{{0}}" s="0"/>' for index in range(columns))
    row = f'<row r="{{0}}" ht="18" customHeight="1">{cells}</row>'
    ending = f"{''.join(map(row.format, range(len(rows) + 2, LAST_ROW + 1)))}</sheetData>".encode()
    content = write_xlsx(headings, rows)
    return with_part(content, "xl/worksheets/sheet1.xml", lambda part: part.replace(b"</sheetData>", ending))
