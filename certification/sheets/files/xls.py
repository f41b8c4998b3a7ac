"""Excel 97 to 2003 workbooks."""

import io
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from certification.sheets.cells import Cell, Workbook, Worksheet, error_cell, formatted
from certification.sheets.problems import SheetError


def read_xls(data: bytes) -> list[Worksheet]:
    try:
        return _read(data)
    except SheetError:
        raise
    except Exception as error:  # On a damaged file, xlrd raises whatever its parsing runs into.
        raise SheetError(
            "The file is a damaged workbook, one protected by a password, or another kind of Office document."
        ) from error


def _read(data: bytes) -> list[Worksheet]:
    _refuse_endless_chains(data)
    book = Workbook()
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True}
    with xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), **options) as source:
        formats = [getattr(source.format_map.get(style.format_key), "format_str", "") or "" for style in source.xf_list]
        for index in range(source.nsheets):
            _add_sheet(book, source.sheet_by_index(index), formats)
            source.unload_sheet(index)
    return book.worksheets


def _refuse_endless_chains(data: bytes) -> None:
    """xlrd would follow a circular chain of short sectors until memory runs out."""
    container = CompDoc(data, logfile=io.StringIO())
    for entry in container.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < container.min_size_std_stream:
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise ValueError("a chain of sectors is circular")
                seen.add(sector)
                sector = container.SSAT[sector]


def _add_sheet(book: Workbook, source: Any, formats: list[str]) -> None:
    sheet = book.add(source.name, hidden=bool(source.visibility))
    for row in range(source.nrows):
        for index, kind in enumerate(source.row_types(row)):
            if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                sheet.put(row + 1, index, _value(source.cell(row, index), formats, bool(source.book.datemode)))
        book.count(len(sheet.rows.get(row + 1, ())))
        if sheet.overflow:
            return
    sheet.hidden_rows = {row + 1 for row, about in source.rowinfo_map.items() if about.hidden}
    for top, below, left, beyond in source.merged_cells:
        book.merge(sheet, top + 1, left, below, beyond - 1)


def _value(cell: Any, formats: list[str], since_1904: bool) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return str(cell.value)
    code = formats[cell.xf_index] or ("yyyy-mm-dd" if cell.ctype == xlrd.XL_CELL_DATE else "")
    return formatted(float(cell.value), code, since_1904)
