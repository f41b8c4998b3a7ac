"""Office Open XML workbooks.

They are parsed here because no library shows, in one bounded pass, all that a silent misread can hide behind:
error cells, formulas with no stored value, number formats, struck text, merged cells and hidden rows.
"""

import re
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from certification.sheets import limits
from certification.sheets.cells import NO_STORED_VALUE, Cell, Workbook, Worksheet, error_cell, from_iso_date
from certification.sheets.files.empty import thinned_xlsx
from certification.sheets.files.formats import formatted
from certification.sheets.files.margins import tidied
from certification.sheets.files.package import Package, attributes, children, local, unescaped
from certification.sheets.files.xlsx_margins import is_struck, printed, strikes, struck_ranges, text_boxes

_BUILT_IN_FORMATS = (
    dict.fromkeys((*range(14, 18), 22, *range(27, 32), 36, *range(50, 59)), "yyyy-mm-dd")
    | dict.fromkeys((*range(18, 22), *range(32, 36), 45, 46, 47), "h:mm")
    | {9: "0%", 10: "0%", 11: "0.00E+00", 48: "0.00E+00"}
)
_AREA = re.compile(r"\$?([A-Z]{1,3})\$?(\d+)(?::\$?([A-Z]{1,3})\$?(\d+))?", re.IGNORECASE)
_Rich = list[tuple[str, bool | None]]
"""Pieces of text, and whether each is struck through. None leaves that to the cell's font."""


class _Style(NamedTuple):
    number_format: str = ""
    struck: bool = False


def workbook_part(package: Package) -> str:
    """The name of the package's main part, which is usually but not always in ``xl/``."""
    named = [part for kind, _, part in package.links("") if kind == "officeDocument"]
    return next((part for part in (*named, "xl/workbook.xml") if part in package), "")


def read_xlsx(package: Package, part: str) -> list[Worksheet]:
    return _Reader(package, part).read()


class _Reader:
    def __init__(self, package: Package, part: str) -> None:
        self.package, self.part, self.book = package, part, Workbook()
        self.links = package.links(part)
        self.strings = [
            _string(text) for name in self._parts("sharedStrings") for _, text in package.elements(name, "si")
        ]
        self.striking_styles: set[str] = set()
        self.styles = next(map(self._styles, self._parts("styles")), {})
        self.since_1904 = False

    def read(self) -> list[Worksheet]:
        parts = {key: part for kind, key, part in self.links if kind == "worksheet"}
        filled = []
        for name, element in self.package.elements(self.part, "workbookPr", "sheet"):
            about = attributes(element)
            if name == "workbookPr" and "date1904" in about:
                self.since_1904 = about["date1904"] in ("1", "true")
            elif name == "sheet" and (part := parts.get(about.get("id", ""))):
                sheet = self.book.add(about.get("name", ""), about.get("state", "visible") != "visible")
                self._fill(sheet, part)
                self._add_comments(sheet, part)
                filled.append((sheet, part))
        for sheet, part in filled:  # Last, so that no drawing uses up the limits before the cells are read.
            sheet.margins = tidied([*sheet.margins, *text_boxes(self.package, part)])
        return self.book.worksheets

    def _parts(self, wanted: str) -> list[str]:
        return [part for kind, _, part in self.links if kind == wanted and part in self.package]

    def _styles(self, part: str) -> dict[str, _Style]:
        codes, struck, used = dict(_BUILT_IN_FORMATS), set(), []
        for name, element in self.package.elements(part, "numFmts", "fonts", "cellXfs", "dxfs"):
            if name == "numFmts":
                codes |= {_whole(code, "numFmtId"): code.get("formatCode", "") for code in element}
            elif name == "fonts":
                struck = {at for at, font in enumerate(element) if is_struck(font)}
            elif name == "dxfs":
                self.striking_styles |= {str(at) for at, style in enumerate(element) if strikes(style)}
            else:
                used = [(_whole(style, "numFmtId"), _whole(style, "fontId")) for style in element]
        return {str(at): _Style(codes.get(code, ""), font in struck) for at, (code, font) in enumerate(used)}

    def _fill(self, sheet: Worksheet, part: str) -> None:
        number = 0
        wanted = ("row", "mergeCell", "headerFooter", "customSheetViews", "conditionalFormatting")
        for name, element in self.package.elements(part, *wanted, thinned=thinned_xlsx):
            if name == "row":
                number = int(element.get("r") or number + 1)
                self._add_row(sheet, number, element)
            elif name == "headerFooter":
                sheet.margins += printed(element)
            elif name == "customSheetViews":  # The headers so far were those of saved views. The sheet's own follow.
                sheet.margins.clear()
            elif name == "conditionalFormatting":
                sheet.margins += struck_ranges(element, self.striking_styles)
            elif area := _area(element):
                self.book.merge(sheet, *area)
            if sheet.overflow:
                return

    def _add_comments(self, sheet: Worksheet, part: str) -> None:
        """A thread of comments is also stored as a plain note, for older programs. The thread replaces that."""
        links = self.package.links(part)
        for wanted, tag in (("comments", "comment"), ("threadedComment", "threadedComment")):
            texts: dict[tuple[int, int], list[str]] = {}
            for name in (name for kind, _, name in links if kind == wanted and name in self.package):
                for _, element in self.package.elements(name, tag):
                    if area := _area(element):
                        said = ("".join(text.itertext()) for text in children(element, "text"))
                        texts.setdefault(area[:2], []).extend(map(unescaped, said))
            for place, thread in texts.items():
                sheet.comment(*place, "\n".join(thread))

    def _add_row(self, sheet: Worksheet, number: int, row: Element) -> None:
        cells: list[Cell] = []
        index, plain = -1, self.styles.get("0", _Style())
        for cell in row:
            reference = cell.get("r")
            index = _index(reference.rstrip("0123456789")) if reference else index + 1
            if not len(cell):
                continue
            style = self.styles.get(cell.get("s", ""), plain)
            value = self._value(cell, style.number_format)
            if isinstance(value, list):
                pieces = [(text, style.struck if struck is None else struck) for text, struck in value]
                value = sheet.mark_struck(number, index, pieces)
            elif style.struck and value != "":
                sheet.struck.add((number, index))
            if index == len(cells):
                cells.append(value)
            elif value != "":
                cells += [""] * (min(index, limits.MOST_COLUMNS) + 1 - len(cells))
                cells[min(index, limits.MOST_COLUMNS)] = value
        sheet.put_row(number, cells)
        self.book.count(len(cells))
        if row.get("hidden") in ("1", "true"):
            sheet.hidden_rows.add(number)

    def _value(self, cell: Element, number_format: str) -> Cell | _Rich:
        kind, stored, has_formula = cell.get("t") or "n", None, False
        for part in cell:
            name = local(part.tag)
            if name == "v":
                stored = part.text or ""
            elif name == "is":
                return _string(part)
            elif name == "f":
                has_formula = True
        if not stored:
            return NO_STORED_VALUE if has_formula and (kind != "str" or stored is None) else ""
        match kind:
            case "n":
                try:
                    return formatted(float(stored), number_format, self.since_1904)
                except ValueError:  # Some programs write a text without saying that it is one.
                    return stored.strip()
            case "s":
                return self.strings[int(stored)]
            case "b":
                return stored in ("1", "true")
            case "d" if "-" in stored:
                return from_iso_date(stored)
        return error_cell(stored) if kind == "e" else stored.strip()


def _string(string: Element) -> str | _Rich:
    """Plain or rich text, without its phonetic guides."""
    if len(string) == 1 and local(string[0].tag) == "t":
        return unescaped(string[0].text or "").strip()
    pieces: _Rich = []
    for holder in (string, *children(string, "r")):
        struck = next(map(is_struck, children(holder, "rPr")), None)
        pieces += [(unescaped(text.text or ""), struck) for text in children(holder, "t")]
    return pieces


def _whole(element: Element, name: str) -> int:
    return int(element.get(name) or 0)


@lru_cache(maxsize=1024)
def _index(column: str) -> int:
    letters = column.strip("$").upper()
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError("not a cell reference")
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _area(element: Element) -> tuple[int, int, int, int] | None:
    """The top, left, bottom and right of the cells that it refers to."""
    if not (found := _AREA.fullmatch(element.get("ref", ""))):
        return None
    return int(found[2]), _index(found[1]), int(found[4] or found[2]), _index(found[3] or found[1])
