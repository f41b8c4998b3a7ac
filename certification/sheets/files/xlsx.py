"""Office Open XML workbooks.

They are parsed here because no library shows, in one bounded pass, all that a silent misread can hide behind:
error cells, formulas with no stored value, number formats, merged cells and hidden rows.
"""

import posixpath
import re
from datetime import date
from functools import lru_cache
from xml.etree.ElementTree import Element

from certification.sheets.cells import NO_STORED_VALUE, Cell, Workbook, Worksheet, error_cell, formatted
from certification.sheets.files.package import Package, attributes, local

_BUILT_IN_FORMATS = (
    dict.fromkeys((*range(14, 18), 22, *range(27, 32), 36, *range(50, 59)), "yyyy-mm-dd")
    | dict.fromkeys((*range(18, 22), *range(32, 36), 45, 46, 47), "h:mm")
    | {9: "0%", 10: "0%", 11: "0.00E+00", 48: "0.00E+00"}
)
_ESCAPE = re.compile("_x(00[0-9A-Fa-f]{2})_")


def read_xlsx(package: Package) -> list[Worksheet]:
    return _Reader(package).read()


class _Reader:
    def __init__(self, package: Package) -> None:
        self.package, self.book = package, Workbook()
        self.links = [e for name, e in package.elements("xl/_rels/workbook.xml.rels") if name == "Relationship"]
        self.strings = [text for part in self._parts("sharedStrings").values() for text in self._strings(part)]
        self.formats = [code for part in self._parts("styles").values() for code in self._formats(part)]
        self.since_1904 = False

    def read(self) -> list[Worksheet]:
        parts = self._parts("worksheet")
        for name, element in self.package.elements("xl/workbook.xml"):
            about = attributes(element)
            if name == "workbookPr" and "date1904" in about:
                self.since_1904 = about["date1904"] in ("1", "true")
            elif name == "sheet" and about["id"] in parts:
                self._fill(self.book.add(about["name"], about.get("state", "visible") != "visible"), parts[about["id"]])
        return self.book.worksheets

    def _parts(self, kind: str) -> dict[str, str]:
        links = (link.attrib for link in self.links if link.get("Type", "").endswith(f"/{kind}"))
        return {link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:] for link in links}

    def _strings(self, part: str) -> list[str]:
        strings = []
        for name, element in self.package.elements(part):
            if name == "si":
                strings.append(_text(element))
                element.clear()
        return strings

    def _formats(self, part: str) -> list[str]:
        codes, used = dict(_BUILT_IN_FORMATS), []
        for name, element in self.package.elements(part):
            if name == "numFmts":
                codes |= {int(code.attrib["numFmtId"]): code.get("formatCode", "") for code in element}
            elif name == "cellXfs":
                used = [int(style.get("numFmtId", 0)) for style in element]
        return [codes.get(number, "") for number in used]

    def _fill(self, sheet: Worksheet, part: str) -> None:
        number = 0
        for name, element in self.package.elements(part):
            if name == "row":
                number = int(element.get("r", number + 1))
                self._add_row(sheet, number, element)
                element.clear()
            elif name == "mergeCell":
                first, _, last = element.attrib["ref"].partition(":")
                self.book.merge(sheet, *_position(first), *_position(last or first))
            if sheet.overflow:
                return

    def _add_row(self, sheet: Worksheet, number: int, row: Element) -> None:
        index = -1
        for cell in row:
            reference = cell.get("r")
            index = _index(reference.rstrip("0123456789")) if reference else index + 1
            if len(cell):
                sheet.put(number, index, self._value(cell))
        self.book.count(len(sheet.rows.get(number, ())))
        if row.get("hidden") in ("1", "true"):
            sheet.hidden_rows.add(number)

    def _value(self, cell: Element) -> Cell:
        parts = {local(part.tag): part for part in cell}
        kind, stored = cell.get("t", "n"), parts["v"].text if "v" in parts else None
        if "is" in parts:
            return _text(parts["is"])
        if not stored:
            return NO_STORED_VALUE if "f" in parts and not (kind == "str" and "v" in parts) else ""
        match kind:
            case "n":
                style = int(cell.get("s", 0))
                return formatted(float(stored), "".join(self.formats[style : style + 1]), self.since_1904)
            case "s":
                return self.strings[int(stored)]
            case "b":
                return stored in ("1", "true")
            case "d":
                return date.fromisoformat(stored[:10]) if "-" in stored else stored
        return error_cell(stored) if kind == "e" else stored


def _text(string: Element) -> str:
    """Of plain or rich text, without its phonetic guides."""
    holders = (string, *(child for child in string if local(child.tag) == "r"))
    text = "".join(part.text or "" for holder in holders for part in holder if local(part.tag) == "t")
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)


@lru_cache(maxsize=1024)
def _index(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError("not a cell reference")
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _position(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]), _index(letters)
