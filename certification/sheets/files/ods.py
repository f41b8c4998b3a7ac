"""OpenDocument spreadsheets. Repeated rows and cells are counted, and spelled out only where they hold a value."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from certification.sheets import limits
from certification.sheets.cells import A_TIME, NO_STORED_VALUE, Cell, Workbook, Worksheet, error_cell, from_iso_date
from certification.sheets.files.empty import thinned_ods
from certification.sheets.files.formats import formatted
from certification.sheets.files.margins import Margin, tidied
from certification.sheets.files.ods_margins import SHAPES, printed, text_box
from certification.sheets.files.ods_styles import STYLES, Styles
from certification.sheets.files.package import Package, attributes, children, local

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_EXTENDED_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_TYPE, _VALUE, _NOTE = (_OFFICE + name for name in ("value-type", "value", "annotation"))
_CELL, _STYLE, _DEFAULT_STYLE = (_TABLE + name for name in ("table-cell", "style-name", "default-cell-style-name"))
_REPEATS, _DOWN, _ACROSS = (
    f"{_TABLE}number-{what}" for what in ("columns-repeated", "rows-spanned", "columns-spanned")
)
_PARAGRAPH = f"{_TEXT}p"


def read_ods(package: Package) -> list[Worksheet]:
    book, styles = Workbook(), Styles()
    master_pages: dict[str, list[Margin]] = {}
    for name, element in package.elements("styles.xml", "master-page", *STYLES) if "styles.xml" in package else ():
        if name == "master-page":
            master_pages[attributes(element).get("name", "")] = tidied(printed(element, styles))
        else:
            styles.add(element)
    styles.clear()  # They are worked out afresh, since the content may give the same names to other styles.
    table = _Table(book, styles)
    wanted = ("table-row", "table-column", "table", *STYLES, *SHAPES)
    for name, element in package.elements("content.xml", *wanted, thinned=thinned_ods):
        if name == "table-row":
            table.add_row(element)
        elif name == "table-column":
            table.add_column(element)
        elif name == "table":
            table.finish(element, master_pages)
            table = _Table(book, styles)
        elif name in SHAPES:
            table.sheet.margins.append(text_box(element, styles))
        else:
            styles.add(element)
    return book.worksheets[:-1]


class _Table:
    def __init__(self, book: Workbook, styles: Styles) -> None:
        self.book, self.styles, self.sheet, self.number = book, styles, book.add("", hidden=False), 1
        self.column_styles: list[str] = []
        self.merges: list[tuple[int, int, int, int]] = []

    def add_column(self, column: Element) -> None:
        room = limits.MOST_COLUMNS - len(self.column_styles)
        self.column_styles += [column.get(_DEFAULT_STYLE, "")] * min(_count(column, _REPEATS), room)

    def add_row(self, row: Element) -> None:
        first, self.number = self.number, self.number + _count(row, f"{_TABLE}number-rows-repeated")
        cells = [] if self.sheet.overflow else self._cells(row, first)
        for number in range(first, self.number) if cells else ():
            self.sheet.put_row(number, cells.copy())
            if self.sheet.overflow:
                return
            self.book.count(len(cells))
            if row.get(f"{_TABLE}visibility", "visible") != "visible":
                self.sheet.hidden_rows.add(number)
            for marked in (self.sheet.struck, self.sheet.partly_struck) if number > first else ():
                marked.update([(number, index) for index in range(len(cells)) if (first, index) in marked])

    def finish(self, table: Element, master_pages: dict[str, list[Margin]]) -> None:
        style = self.styles[table.get(_STYLE, "")]
        self.sheet.name, self.sheet.hidden = table.get(f"{_TABLE}name", ""), style.hidden
        self.sheet.margins = tidied([*master_pages.get(style.master_page, ()), *self.sheet.margins])
        for merge in self.merges:
            self.book.merge(self.sheet, *merge)

    def _cells(self, row: Element, number: int) -> list[Cell]:
        cells: list[Cell] = []
        beyond, row_style = 0, row.get(_DEFAULT_STYLE)
        for element in row:
            about, start = element.attrib, beyond
            beyond += _count(element, _REPEATS) if _REPEATS in about else 1
            if element.tag != _CELL or not (len(element) or _TYPE in about or f"{_TABLE}formula" in about):
                continue
            for index in range(start, beyond):
                style = about.get(_STYLE) or row_style or "".join(self.column_styles[index : index + 1])
                if (value := self._cell(element, number, index, style)) == "":
                    break
                if index > len(cells):
                    cells += [""] * (min(index, limits.MOST_COLUMNS) - len(cells))
                cells.append(value)
                if index >= limits.MOST_COLUMNS:
                    return cells
            if _DOWN in about or _ACROSS in about:
                self.merges.append(
                    (number, start, number + _count(element, _DOWN) - 1, start + _count(element, _ACROSS) - 1)
                )
        return cells

    def _cell(self, cell: Element, number: int, index: int, style_name: str) -> Cell:
        style = self.styles[style_name]
        if len(cell) == 1 and not style.struck and (only := cell[0]).tag == _PARAGRAPH and not len(only):
            return _value(cell, (only.text or "").strip(), style.number_format)
        for note in cell.findall(_NOTE):
            self.sheet.comment(number, index, "".join(text for text, _ in self._paragraphs(note, False)))
        pieces = self._paragraphs(cell, bool(style.struck))
        value = _value(cell, self.sheet.mark_struck(number, index, pieces), style.number_format)
        if style.struck and not pieces and value != "":
            self.sheet.struck.add((number, index))
        return value

    def _paragraphs(self, holder: Element, struck: bool) -> list[tuple[str, bool]]:
        lines = ([*self._pieces(paragraph, struck), ("\n", struck)] for paragraph in children(holder, "p"))
        return [piece for line in lines for piece in line]

    def _pieces(self, element: Element, struck: bool) -> Iterator[tuple[str, bool]]:
        own = self.styles[element.get(f"{_TEXT}style-name", "")].struck
        struck = struck if own is None else own
        yield " " if local(element.tag) in ("s", "tab", "line-break") else element.text or "", struck
        for child in element:
            yield from self._pieces(child, struck)
            yield child.tail or "", struck


def _count(element: Element, name: str) -> int:
    return max(1, int(element.get(name) or 1))


def _value(cell: Element, shown: str, number_format: str) -> Cell:
    match cell.get(_EXTENDED_TYPE) or cell.get(_TYPE):
        case "float" | "currency":
            stored = cell.get(_VALUE)
            return formatted(float(stored), number_format or _format_of(shown)) if stored else NO_STORED_VALUE
        case "error":
            return error_cell(shown)
        case "percentage":
            return formatted(float(cell.attrib[_VALUE]), "0%")
        case "date":
            return from_iso_date(cell.get(f"{_OFFICE}date-value", ""))
        case "time":
            return A_TIME
        case "boolean":
            return cell.get(f"{_OFFICE}boolean-value") == "true"
        case None if "formula" in attributes(cell) and not children(cell, "p"):
            return NO_STORED_VALUE
    return shown or cell.get(f"{_OFFICE}string-value", "").strip()


def _format_of(shown: str) -> str:
    """Where a cell has no number format of its own."""
    if "E+" in shown:
        return "0.00E+00"
    return "0" * len(shown) if shown[:1] == "0" and re.fullmatch(r"0\d{1,20}", shown) else ""
