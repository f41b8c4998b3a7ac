"""The styles of an OpenDocument spreadsheet: which are struck through or hidden, and their number formats."""

from typing import NamedTuple
from xml.etree.ElementTree import Element

from certification.sheets.files.package import attributes, children, local

STYLES = ("style", "number-style", "percentage-style", "currency-style")
_MOST_PARENTS = 20


class Style(NamedTuple):
    struck: bool | None = None
    """None where the style does not say."""
    number_format: str = ""
    """As Excel would write it."""
    hidden: bool = False
    master_page: str = "Default"


class Styles(dict[str, Style]):
    """By name. A style is worked out, with what it inherits, when it is first asked for."""

    def __init__(self) -> None:
        self._stated: dict[str, dict[str, str]] = {}
        self._sections: dict[str, str] = {}
        self._formats: dict[str, str] = {}

    def add(self, element: Element) -> None:
        about = attributes(element)
        name = about.get("name", "")
        if local(element.tag) == "style":
            for child in element:
                about = attributes(child) | about
            if about.get("family") in ("table", "table-cell", "text", "paragraph"):
                self._stated[name] = about
            return
        self._sections[name] = "".join(_code(part, local(element.tag) == "percentage-style") for part in element)
        conditional = [
            f"[{case.get('condition', '').removeprefix('value()').replace('!=', '<>')}]"
            + self._sections.get(case.get("apply-style-name", ""), "")
            for case in map(attributes, children(element, "map"))
        ]
        self._formats[name] = ";".join([*conditional, self._sections[name]])

    def __missing__(self, name: str) -> Style:
        about: dict[str, str] = {}
        ancestor = name
        for _ in range(_MOST_PARENTS):
            stated = self._stated.get(ancestor, {})
            about, ancestor = stated | about, stated.get("parent-style-name", "")
        line = [about[key] for key in ("text-line-through-style", "text-line-through-type") if key in about]
        number_format = self._formats.get(about.get("data-style-name", ""), "")
        hidden, master_page = about.get("display") == "false", about.get("master-page-name") or "Default"
        self[name] = Style("none" not in line if line else None, number_format, hidden, master_page)
        return self[name]


def _code(part: Element, of_percentage: bool) -> str:
    about = attributes(part)
    match local(part.tag):
        case "text" | "currency-symbol":
            return "".join(sign if sign == "%" and of_percentage else f"\\{sign}" for sign in part.text or "")
        case "number":
            digits = "0" * min(int(about.get("min-integer-digits") or 1), 30) or "#"
            decimals = ".0" if about.get("decimal-places", "0") != "0" else ""
            scale = "," if float(about.get("display-factor") or 1) != 1 else ""
            return digits + decimals + scale + "".join(f'"{text.text or ""}"' for text in part)
        case "scientific-number":
            return "0.00E+00"
        case "fraction":
            return "?/?"
    return ""
