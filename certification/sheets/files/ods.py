"""OpenDocument spreadsheets. Repeated rows and cells are counted, and spelled out only where they hold a value."""

import re
from datetime import date
from xml.etree.ElementTree import Element

from certification.sheets import limits
from certification.sheets.cells import A_TIME, NO_STORED_VALUE, Cell, Workbook, Worksheet, error_cell, formatted
from certification.sheets.files.package import Package, attributes, local

_EXTENDED_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def read_ods(package: Package) -> list[Worksheet]:
    book, hidden_styles = Workbook(), set()
    table = _Table(book)
    for name, element in package.elements("content.xml"):
        if name == "table-row":
            table.add_row(element)
            element.clear()
        elif name == "table":
            about = attributes(element)
            table.finish(about.get("name", ""), about.get("style-name") in hidden_styles)
            table = _Table(book)
        elif name == "style" and any(attributes(child).get("display") == "false" for child in element):
            hidden_styles.add(attributes(element)["name"])
    return book.worksheets[:-1]


class _Table:
    def __init__(self, book: Workbook) -> None:
        self.book, self.sheet, self.number = book, book.add("", hidden=False), 1
        self.merges: list[tuple[int, int, int, int]] = []

    def add_row(self, row: Element) -> None:
        about = attributes(row)
        first, self.number = self.number, self.number + _count(about, "number-rows-repeated")
        cells = [] if self.sheet.overflow else self._cells(row, first)
        for number in range(first, self.number) if cells else ():
            for index, cell in cells:
                self.sheet.put(number, index, cell)
            if self.sheet.overflow:
                return
            self.book.count(cells[-1][0] + 1)
            if about.get("visibility", "visible") != "visible":
                self.sheet.hidden_rows.add(number)

    def finish(self, name: str, hidden: bool) -> None:
        self.sheet.name, self.sheet.hidden = name, hidden
        for merge in self.merges:
            self.book.merge(self.sheet, *merge)

    def _cells(self, row: Element, number: int) -> list[tuple[int, Cell]]:
        cells: list[tuple[int, Cell]] = []
        index = 0
        for element in row:
            about = attributes(element)
            repeats = _count(about, "number-columns-repeated")
            value = _value(element, about) if local(element.tag) == "table-cell" else ""
            if value != "" and len(cells) <= limits.MOST_COLUMNS:
                cells += [(index + step, value) for step in range(min(repeats, limits.MOST_COLUMNS + 1))]
                down, across = _count(about, "number-rows-spanned"), _count(about, "number-columns-spanned")
                if down > 1 or across > 1:
                    self.merges.append((number, index, number + down - 1, index + across - 1))
            index += repeats
        return cells


def _count(about: dict[str, str], name: str) -> int:
    return max(1, int(about[name])) if name in about else 1


def _value(cell: Element, about: dict[str, str]) -> Cell:
    paragraphs = [_text(child) for child in cell if local(child.tag) == "p"]
    shown = "\n".join(paragraphs).strip()
    match cell.get(_EXTENDED_TYPE) or about.get("value-type"):
        case "error":
            return error_cell(shown)
        case "float" | "currency":
            return formatted(float(about["value"]), _format_of(shown)) if "value" in about else NO_STORED_VALUE
        case "percentage":
            return formatted(float(about["value"]), "0%")
        case "date":
            return date.fromisoformat(about["date-value"][:10])
        case "time":
            return A_TIME
        case "boolean":
            return about["boolean-value"] == "true"
        case None if "formula" in about and not paragraphs:
            return NO_STORED_VALUE
    return shown or about.get("string-value", "").strip()


def _format_of(shown: str) -> str:
    if "E+" in shown:
        return "0.00E+00"
    return "0" * len(shown) if re.fullmatch(r"0\d{1,20}", shown) else ""


def _text(element: Element) -> str:
    if local(element.tag) in ("s", "tab", "line-break"):
        return " "
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
