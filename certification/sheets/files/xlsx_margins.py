"""The print headers, text boxes and conditional formats of an xlsx worksheet."""

from collections.abc import Iterator
from contextlib import suppress
from xml.etree.ElementTree import Element

from certification.sheets.files.margins import CONDITIONAL_FORMAT, FOOTER, HEADER, TEXT_BOX, Margin, joined, sections
from certification.sheets.files.package import DAMAGE, NONSENSE, Package, children, local, unescaped
from certification.sheets.problems import SheetError

_ON = ("1", "true")


def printed(header_footer: Element) -> Iterator[Margin]:
    """Excel keeps the text for even and first pages after it is switched off, when nobody sees it any more."""
    for pages, switch in (("odd", ""), ("even", "differentOddEven"), ("first", "differentFirst")):
        if not switch or header_footer.get(switch) in _ON:
            for name, place in (("Header", HEADER), ("Footer", FOOTER)):
                for element in children(header_footer, pages + name):
                    yield from sections(place, unescaped(element.text or ""))


def is_struck(font: Element) -> bool:
    return any(strike.get("val") not in ("0", "false") for strike in children(font, "strike"))


def strikes(style: Element) -> bool:
    return any(map(is_struck, children(style, "font")))


def struck_ranges(formatting: Element, striking_styles: set[str]) -> Iterator[Margin]:
    """A rule that looks at another worksheet is stored in a newer form, with its style and range inside it."""
    rules = children(formatting, "cfRule")
    if any(rule.get("dxfId") in striking_styles or any(map(strikes, children(rule, "dxf"))) for rule in rules):
        ranges = formatting.get("sqref") or " ".join(inner.text or "" for inner in children(formatting, "sqref"))
        yield CONDITIONAL_FORMAT, ranges


def text_boxes(package: Package, worksheet: str) -> Iterator[Margin]:
    """Shapes and WordArt. Of a damaged drawing, those before the damage."""
    for part in (part for kind, _, part in package.links(worksheet) if kind == "drawing"):
        with suppress(SheetError, *DAMAGE, *NONSENSE):
            for _, shape in package.elements(part, "sp"):
                if not any(local(one.tag) == "cNvPr" and one.get("hidden") in _ON for one in shape.iter()):
                    yield from ((TEXT_BOX, joined([*_pieces(body)])) for body in children(shape, "txBody"))


def _pieces(body: Element) -> Iterator[tuple[str, bool]]:
    for paragraph in children(body, "p"):
        for run in paragraph:
            if local(run.tag) == "br":
                yield "\n", False
            struck = any(style.get("strike", "noStrike") != "noStrike" for style in children(run, "rPr"))
            yield from ((text.text or "", struck) for text in children(run, "t"))
        yield "\n", False
