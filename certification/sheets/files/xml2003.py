"""The “XML Spreadsheet 2003” of Excel, which programs also save under the name .xls."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from certification.sheets import limits
from certification.sheets.cells import A_TIME, NO_STORED_VALUE, Cell, Workbook, Worksheet, error_cell, from_iso_date
from certification.sheets.files import DAMAGED, UNUSUAL
from certification.sheets.files.formats import formatted
from certification.sheets.files.margins import FOOTER, HEADER, sections, tidied
from certification.sheets.files.package import PIECE, attributes, children, elements, local
from certification.sheets.problems import SheetError

_NAMED_FORMATS = (
    dict.fromkeys(("General Date", "Long Date", "Medium Date", "Short Date"), "yyyy-mm-dd")
    | dict.fromkeys(("Long Time", "Medium Time", "Short Time"), "h:mm")
    | dict.fromkeys(("General Number", "Fixed", "Standard", "Currency", "Euro Currency"), "")
    | {"Percent": "0%", "Scientific": "0.00E+00"}
    | {"Yes/No": '"yes";"yes";"no"', "True/False": '"true";"true";"false"', "On/Off": '"on";"on";"off"'}
)


def read_xml2003(text: str) -> list[Worksheet]:
    data = re.sub(r"\A\s*<\?xml[^>]*>", "", text).encode()  # It is decoded already, whatever it declares.
    reader = _Reader()
    try:
        pieces = (data[start : start + PIECE] for start in range(0, len(data), PIECE))
        for name, element in elements(pieces, "Style", "Column", "Row", "Header", "Footer", "Worksheet"):
            reader.add(name, element)
    except SheetError:
        raise
    except (ParseError, ValueError, RecursionError) as error:
        raise SheetError(DAMAGED if isinstance(error, ParseError) else UNUSUAL) from error
    return reader.book.worksheets[:-1]


class _Reader:
    def __init__(self) -> None:
        self.book = Workbook()
        self.styles: dict[str, dict[str, str]] = {}
        self._begin()

    def _begin(self) -> None:
        self.sheet, self.number, self.column = self.book.add("", hidden=False), 0, 0
        self.column_styles: dict[int, str] = {}
        self.merges: list[tuple[int, int, int, int]] = []

    def add(self, name: str, element: Element) -> None:
        about = attributes(element)
        if name == "Style":
            own = {key: value for child in element for key, value in attributes(child).items()}
            self.styles[about.get("ID", "")] = self.styles.get(about.get("Parent", ""), {}) | own
        elif name == "Column":
            first = max(0, int(about.get("Index", self.column + 1)) - 1)
            self.column = first + 1 + int(about.get("Span", 0))
            covered = range(first, min(self.column, limits.MOST_COLUMNS))
            self.column_styles |= dict.fromkeys(covered, about.get("StyleID", ""))
        elif name == "Row":
            self.number = int(about.get("Index", self.number + 1))
            self._add_row(element, about)
            self.number += int(about.get("Span", 0))
        elif name in ("Header", "Footer"):
            self.sheet.margins += sections(HEADER if name == "Header" else FOOTER, about.get("Data", ""))
        else:
            self.sheet.margins = tidied(self.sheet.margins)
            self.sheet.name = about.get("Name", "")
            self.sheet.hidden = any(local(one.tag) == "Visible" and "Hidden" in str(one.text) for one in element.iter())
            for merge in self.merges:
                self.book.merge(self.sheet, *merge)
            self._begin()

    def _add_row(self, row: Element, of_row: dict[str, str]) -> None:
        sheet, number, beyond = self.sheet, self.number, 0
        for cell in children(row, "Cell"):
            about = attributes(cell)
            index = max(beyond, int(about.get("Index", 0)) - 1)
            across, down = (max(0, int(about.get(name, 0))) for name in ("MergeAcross", "MergeDown"))
            beyond = index + across + 1
            style = self.styles.get(
                about.get("StyleID") or of_row.get("StyleID") or self.column_styles.get(index, ""), {}
            )
            stored = children(cell, "Data")
            for data in stored:
                text = sheet.mark_struck(number, index, [*_pieces(data, style.get("StrikeThrough") == "1")])
                sheet.put(number, index, _value(attributes(data).get("Type", ""), text, style.get("Format", "")))
            if "Formula" in about and not stored:
                sheet.put(number, index, NO_STORED_VALUE)
            for comment in children(cell, "Comment"):
                sheet.comment(number, index, "".join(comment.itertext()))
            if across or down:
                self.merges.append((number, index, number + down, index + across))
        self.book.count(len(sheet.rows.get(number, ())))
        if of_row.get("Hidden") == "1":
            sheet.hidden_rows.add(number)


def _pieces(element: Element, struck: bool) -> Iterator[tuple[str, bool]]:
    yield element.text or "", struck
    for child in element:
        yield from _pieces(child, struck or local(child.tag) == "S")
        yield child.tail or "", struck


def _value(kind: str, text: str, number_format: str) -> Cell:
    match kind if text else "":
        case "Number":
            try:
                return formatted(float(text), _NAMED_FORMATS.get(number_format, number_format))
            except ValueError:
                return text
        case "DateTime":
            return A_TIME if text.startswith("1899-12-31") else from_iso_date(text)
        case "Boolean":
            return text == "1"
        case "Error":
            return error_cell(text)
    return text
