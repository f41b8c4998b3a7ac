"""The print headers and text boxes of an OpenDocument spreadsheet."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from certification.sheets.files.margins import FOOTER, HEADER, TEXT_BOX, Margin, joined
from certification.sheets.files.ods_styles import Styles
from certification.sheets.files.package import attributes, children, local

SHAPES = frozenset(
    ("text-box", "image", "custom-shape", "rect", "ellipse", "circle", "caption", "line", "connector", "measure")
) | {"polygon", "regular-polygon", "polyline", "path"}
_FIELDS = ("sheet-name", "page-number", "page-count", "date", "time", "title", "file-name")
_SPACES = {"s": " ", "tab": " ", "line-break": "\n"}
_MOST_DEPTH = 50


def printed(master_page: Element, styles: Styles) -> Iterator[Margin]:
    shown = [part for part in master_page if attributes(part).get("display") != "false"]
    names = {local(part.tag) for part in shown}
    for part in shown:
        # Those of left and first pages are printed only while the header or footer itself is switched on.
        if (kind := local(part.tag).partition("-")[0]) in ("header", "footer") and kind in names:
            regions = [region for side in ("left", "center", "right") for region in children(part, f"region-{side}")]
            for region in regions or [part]:
                yield HEADER if kind == "header" else FOOTER, joined([*_pieces(region, styles)])


def text_box(shape: Element, styles: Styles) -> Margin:
    return TEXT_BOX, joined([*_pieces(shape, styles)])


def _pieces(
    element: Element, styles: Styles, struck: bool = False, in_text: bool = False, depth: int = 0
) -> Iterator[tuple[str, bool]]:
    name = local(element.tag)
    if name in _FIELDS or depth > _MOST_DEPTH:
        return
    own = styles[attributes(element).get("style-name", "")].struck
    struck, in_text = struck if own is None else own, in_text or name in ("p", "h")
    if in_text:
        yield _SPACES.get(name, element.text or ""), struck
    for child in element:
        yield from _pieces(child, styles, struck, in_text, depth + 1)
        if in_text and child.tail:
            yield child.tail, struck
    if name in ("p", "h"):
        yield "\n", False
