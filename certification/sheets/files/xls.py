"""Excel workbooks up to 2003."""

import io
import struct
from itertools import pairwise
from typing import Any

import xlrd
from xlrd.biffh import XL_BLANK, XL_CONTINUE, XL_MULBLANK, XL_TXO
from xlrd.compdoc import SIGNATURE, CompDoc

from certification.sheets.cells import Cell, Workbook, Worksheet, error_cell
from certification.sheets.files import DAMAGED, PASSWORD, SAVE_AS, UNUSUAL
from certification.sheets.files.formats import formatted
from certification.sheets.files.margins import tidied
from certification.sheets.files.xls_margins import RECORDS, Margins
from certification.sheets.problems import SheetError

_RECORD_HEAD = struct.Struct("<HH")
_OTHER_KINDS = {"worddocument": "a Word document", "powerpoint document": "a presentation"}


def read_xls(data: bytes) -> list[Worksheet]:
    try:
        if data.startswith(SIGNATURE[:4]):
            _check_container(data)
        return _read(data)
    except SheetError:
        raise
    except Exception as error:  # On a damaged file, xlrd raises whatever its parsing runs into.
        if "encrypted" in str(error):
            raise SheetError(PASSWORD) from error
        raise SheetError(DAMAGED if isinstance(error, _Broken) or len(data) % 512 else UNUSUAL) from error


class _Broken(Exception):
    """The container around the workbook does not hold together."""


def _check_container(data: bytes) -> None:
    try:
        container = CompDoc(data, logfile=io.StringIO())
    except Exception as error:
        raise _Broken from error
    entries = {entry.name.lower(): entry for entry in container.dirlist}
    if "encryptedpackage" in entries:
        raise SheetError(PASSWORD)
    if not entries.keys() & {"workbook", "book"}:
        kind = next((kind for name, kind in _OTHER_KINDS.items() if name in entries), "another kind of Office document")
        raise SheetError(f"The file is {kind}, not a spreadsheet. {SAVE_AS}")
    # xlrd would follow a circular chain of short sectors until memory runs out.
    for entry in container.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < container.min_size_std_stream:
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise _Broken
                seen.add(sector)
                sector = container.SSAT[sector]


def _read(data: bytes) -> list[Worksheet]:
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True}
    with xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), **options) as source:
        margins = Margins(source.biff_version, source.encoding)
        _sift_records(source, margins)
        reader = _Reader(source)
        for index in range(source.nsheets):
            margins.begin()
            reader.add_sheet(source.sheet_by_index(index))
            reader.book.worksheets[-1].margins = tidied(margins.found)
            source.unload_sheet(index)
    return reader.book.worksheets


def _sift_records(source: Any, margins: Margins) -> None:
    """With formats, xlrd would store each empty cell that has one, and there may be millions. It keeps no margins."""
    next_record = source.get_record_parts

    def next_filled_record() -> Any:
        stream, position = source.mem, source._position
        kind, length = _RECORD_HEAD.unpack_from(stream, position)
        while kind in (XL_BLANK, XL_MULBLANK):
            source._position = position = position + _RECORD_HEAD.size + length
            kind, length = _RECORD_HEAD.unpack_from(stream, position)
        record = next_record()
        if kind in RECORDS:
            margins.add(kind, record[2])
            if kind == XL_TXO and margins.in_shape:  # xlrd has no use for a shape's text, and fails on a damaged one.
                return XL_CONTINUE, 0, b""
        return record

    source.get_record_parts = next_filled_record


class _Reader:
    def __init__(self, source: Any) -> None:
        self.book, self.since_1904 = Workbook(), bool(source.datemode)
        self.formats = [getattr(source.format_map.get(xf.format_key), "format_str", "") or "" for xf in source.xf_list]
        self.struck_fonts = {at for at, font in enumerate(source.font_list) if font.struck_out}
        self.struck_styles = {at for at, xf in enumerate(source.xf_list) if xf.font_index in self.struck_fonts}

    def add_sheet(self, source: Any) -> None:
        sheet = self.book.add(source.name, hidden=bool(source.visibility))
        for row in range(source.nrows):
            sheet.put_row(row + 1, cells := self._cells(sheet, source, row))
            self.book.count(len(cells))
            if sheet.overflow:
                return
        sheet.hidden_rows = {row + 1 for row, about in source.rowinfo_map.items() if about.hidden}
        for (row, index), note in source.cell_note_map.items():
            sheet.comment(row + 1, index, note.text)
        for top, below, left, beyond in source.merged_cells:
            self.book.merge(sheet, top + 1, left, below, beyond - 1)

    def _cells(self, sheet: Worksheet, source: Any, row: int) -> list[Cell]:
        cells: list[Cell] = []
        for index, (kind, stored) in enumerate(zip(source.row_types(row), source.row_values(row), strict=True)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                cells.append("")
                continue
            style = source.cell_xf_index(row, index)
            cells.append(self._value(kind, stored, style))
            if self.struck_fonts and cells[-1] != "":
                struck = style in self.struck_styles
                if fonts := source.rich_text_runlist_map.get((row, index)):
                    starts = [(0, struck), *((start, font in self.struck_fonts) for start, font in fonts)]
                    pieces = [(stored[a:b], on) for (a, on), (b, _) in pairwise([*starts, (len(stored), False)])]
                    cells[-1] = sheet.mark_struck(row + 1, index, pieces)
                elif struck:
                    sheet.struck.add((row + 1, index))
        return cells

    def _value(self, kind: int, stored: Any, style: int) -> Cell:
        if kind == xlrd.XL_CELL_TEXT:
            return str(stored).strip()
        if kind == xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(stored, "#N/A"))
        if kind == xlrd.XL_CELL_BOOLEAN:
            return bool(stored)
        code = self.formats[style] or ("yyyy-mm-dd" if kind == xlrd.XL_CELL_DATE else "")
        return formatted(float(stored), code, self.since_1904)
