"""The tables of a web page, which many laboratory programs save under the name of a workbook.

All of them go into one worksheet, in their order. Text outside them gets rows of its own, as a title block would.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser

from certification.sheets import limits
from certification.sheets.cells import Workbook, Worksheet, text_cell
from certification.sheets.files import SAVE_AS
from certification.sheets.numbers import parse_number
from certification.sheets.problems import SheetError

_UNSEEN = frozenset(("script", "style", "title", "xml", "template"))
_BREAKS = frozenset(("br", "p", "div", "li", "hr", "caption", "h1", "h2", "h3", "h4", "h5", "h6"))
_NEVER_CLOSED = frozenset(("br", "hr", "img", "meta", "link", "col", "input"))
_STRUCK = frozenset(("s", "strike", "del"))
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_STRIKES = re.compile(r"text-decoration(?:-line)?:[a-z]{0,20}line-through|text-line-through:(?:single|double)")
_MOST_NESTED = 200
_TANGLED = f"The file is a web page that is too tangled to be read. {SAVE_AS}"


def read_webpage(text: str) -> Worksheet:
    if text.count("<") > limits.MOST_CELLS:
        raise SheetError(f"The web page has more than {limits.MOST_CELLS:,} tags, which is the limit.")
    page = _Page()
    try:
        page.feed(f"{text}<br>")
    except AssertionError:  # How the parser refuses a declaration that it does not know.
        page.rawdata = "<"
    # Not close(), which would pass what follows an unclosed comment or tag for text, and slowly.
    if page.rawdata.startswith("<") or page.tables:
        raise SheetError("The file is a web page that is damaged or cut short. Save it again.")
    if not page.has_table:
        raise SheetError(f"The file is a web page with no table in it. {SAVE_AS}")
    page.sheet.rows = dict(sorted(page.sheet.rows.items()))
    return page.sheet


@dataclass
class _Tag:
    name: str
    struck: bool = False
    hidden: bool = False
    names: frozenset[str] = frozenset()
    """Its classes and id, with those of the tags around it."""


@dataclass
class _Cell:
    index: int
    across: int = 1
    down: int = 1
    pieces: list[tuple[str, bool]] = field(default_factory=list)


@dataclass
class _Table:
    number: int = 0
    """Of the row being read, or 0 between rows."""
    index: int = 0
    cell: _Cell | None = None
    spans: list[_Cell] = field(default_factory=list)
    """The cells that reach down from the rows above."""


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.book = Workbook()
        self.sheet = self.book.add("", hidden=False)
        self.tables: list[_Table] = []
        self.open = [_Tag("")]
        self.line = _Cell(0)
        self.struck_rules: set[frozenset[str]] = set()
        self.number, self.has_table = 0, False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        about = {name: value or "" for name, value in attrs}
        if tag in ("td", "th", "tr") and self.tables:
            self._end_cell()
            self._close("tr" if tag == "tr" else "td", "td")
        elif tag in ("p", "li", "option") and self.open[-1].name == tag:
            self.open.pop()
        if tag not in _NEVER_CLOSED:
            self.open.append(self._opened(tag, about))
        if len(self.open) > _MOST_NESTED:
            raise SheetError(_TANGLED)
        if tag == "table":
            self._end_line()
            self.tables.append(_Table())
            self.has_table = True
        elif tag == "tr" and self.tables:
            self._start_row()
        elif tag in ("td", "th") and self.tables:
            self._start_cell(about)
        elif tag == "input" and about.get("type", "text") in ("text", "number", "date"):
            self.handle_data(about.get("value", ""))
        elif tag in _BREAKS:
            self._break()

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table") and self.tables:
            self._end_cell()
            if tag == "table":
                self.tables.pop()
            elif tag == "tr":
                self.tables[-1].number = 0
        elif tag in ("body", "html"):
            while self.tables:
                self.handle_endtag("table")
        elif tag in _BREAKS:
            self._break()
        self._close("td" if tag == "th" else tag)

    def handle_data(self, data: str) -> None:
        tag = self.open[-1]
        if tag.name == "style":
            self.struck_rules |= set(filter(None, _struck_by(data)))
            if len(self.struck_rules) > _MOST_NESTED:
                raise SheetError(_TANGLED)
        elif tag.name == "comment" and (cell := self._cell()):  # As LibreOffice writes a cell's note.
            self.sheet.comment(self.tables[-1].number, cell.index, data)
        elif not any(one.name in _UNSEEN for one in self.open[-4:]):
            # A footnote's mark must not become a digit of the figure before it.
            text = re.sub(r"\s+", " ", data.translate(_RAISED) if tag.name == "sup" else data)
            (self._cell() or self.line).pieces.append((text, tag.struck))

    def _opened(self, tag: str, about: dict[str, str]) -> _Tag:
        style, outer = about.get("style", "").lower().replace(" ", ""), self.open[-1]
        own = {f".{name}" for name in about.get("class", "").split()[:20]} | {f"#{about.get('id', '')}"}
        names = outer.names if own <= outer.names else outer.names | own
        by_rule = names is not outer.names and any(rule <= names for rule in self.struck_rules)
        struck = outer.struck or tag in _STRUCK or by_rule or bool(_STRIKES.search(style))
        hidden = outer.hidden or "display:none" in style or "hidden" in about
        return _Tag("td" if tag == "th" else tag, struck, hidden, names)

    def _close(self, *names: str) -> None:
        """End the first of these that is open, with all that was left open inside it."""
        for name in names:
            for at in range(len(self.open) - 1, 0, -1):
                if self.open[at].name == name:
                    del self.open[at:]
                    return
                if self.open[at].name == "table":
                    break

    def _cell(self) -> _Cell | None:
        return self.tables[-1].cell if self.tables else None

    def _break(self) -> None:
        if cell := self._cell():
            cell.pieces.append(("\n", False))
        else:
            self._end_line()

    def _end_line(self) -> None:
        if any(text.strip() for text, _ in self.line.pieces):
            self.number += 1
            self._put(self.number, self.line)
        self.line = _Cell(0)

    def _start_row(self) -> None:
        self._end_line()
        table = self.tables[-1]
        self.number += 1
        table.number, table.index = self.number, 0
        table.spans = [span for span in table.spans if span.down > 1]
        for span in table.spans:
            span.down -= 1
            self._put(self.number, span)
        if self.open[-1].hidden:
            self.sheet.hidden_rows.add(self.number)

    def _start_cell(self, about: dict[str, str]) -> None:
        table = self.tables[-1]
        if not table.number:
            self._start_row()
        for span in table.spans:
            if span.index <= table.index < span.index + span.across:
                table.index = span.index + span.across
        across = min(_span(about, "colspan") or 1, limits.MOST_COLUMNS)
        table.cell = _Cell(table.index, across, _span(about, "rowspan") or limits.MOST_CELLS)
        table.index += across

    def _end_cell(self) -> None:
        table = self.tables[-1]
        if cell := table.cell:
            self._put(table.number, cell)
            if cell.down > 1 and cell.index < limits.MOST_COLUMNS:
                table.spans = sorted([*table.spans, cell], key=lambda span: span.index)
        table.cell = None

    def _put(self, number: int, cell: _Cell) -> None:
        self.book.count(len(cell.pieces) + 1)
        value = text_cell(self.sheet.mark_struck(number, cell.index, cell.pieces))
        self.sheet.put(number, cell.index, value)
        if cell.across > 1 and not (isinstance(value, str) and parse_number(value)):
            self.book.merge(self.sheet, number, cell.index, number, cell.index + cell.across - 1)


def _span(about: dict[str, str], name: str) -> int:
    """Zero rows means all that follow."""
    found = re.match(r"\s*([0-9]{1,6})", about.get(name, ""))
    return int(found[1]) if found else 1


def _struck_by(styles: str) -> Iterator[frozenset[str]]:
    """For each rule that strikes cells through, the classes and ids that a cell and those around it must have."""
    for rule in re.sub(r"/\*.*?(?:\*/|\Z)|<!--", "", styles, flags=re.DOTALL).split("}"):
        selectors, _, style = rule.rpartition("{")
        for selector in selectors.split(",") if _STRIKES.search(style.lower().replace(" ", "")) else ():
            last = "".join(selector.replace(">", " ").split()[-1:])
            if re.fullmatch(r"td|th|tr|\*|\w*[.#][\w.#-]+", last) and not re.search(r"[:\[+~]", selector):
                yield frozenset(re.findall(r"[.#][\w-]+", selector))
