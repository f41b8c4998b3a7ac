"""What a stored number means under its number format, such as ``0.0" kg/h"``."""

import math
import operator
import re
from functools import lru_cache
from typing import NamedTuple

from calculations.units import find_unit
from certification.sheets.cells import A_TIME, Cell, Fault, Shown, error_cell, from_day_count

_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"?|\\(?P<escaped>.)|[_*].|\[(?P<bracket>[^\]]*)\]'
    r"|(?P<figure>general|@|[.,]?[0#?][0#?.,]*(?:e[+-][0#]+|/[0-9#?]+)?)|(?P<bare>.)",
    re.IGNORECASE | re.DOTALL,
)
_CONDITION = re.compile(r"(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d+)?)")
_COMPARISONS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne,
}  # fmt: skip
_BY_SIGN = {2: ((">=", 0.0),), 3: ((">", 0.0), ("<", 0.0))}
_DECORATION = " \xa0()[]*-+~≈Øø⌀"
_MEANINGFUL = re.compile(r"""[^\W_]|[#'"″′%‰℃℉㎀-㏟]""")


class _Section(NamedTuple):
    """A format has up to three sections for numbers, and the first whose condition holds is used."""

    style: str
    figure: str = ""
    before: str = ""
    after: str = ""
    unit: str = ""
    condition: tuple[str, float] | None = None


def formatted(value: float, number_format: str, since_1904: bool = False) -> Cell:
    """Words in a format that are no known unit make the cell a text, so that they cannot be overlooked.

    >>> formatted(7.5, '0.0" kg/h"'), formatted(7.5, '0.0" stone"'), formatted(17.0, '"V-"0000')
    (Shown(value=7.5, text='7.5', unit='kg/h'), '7.5 stone', 'V-0017')
    """
    if not math.isfinite(value):
        return error_cell(str(value))
    if number_format in ("", "General"):
        return value
    for section in _sections(number_format):
        if not section.condition or _COMPARISONS[section.condition[0]](value, section.condition[1]):
            break
    if section.style == "plain":
        return value
    if section.style == "date":
        return from_day_count(value, since_1904)
    return A_TIME if section.style == "time" else _dressed(value, section)


def _dressed(value: float, section: _Section) -> Cell:
    text, unit = f"{value:.15g}", section.unit
    match section.style:
        case "scaled" if value:
            return Fault(
                f"the cell holds {text}, but its number format shows a figure of another size. "
                "Give it a plain format, and check it against the unit."
            )
        case "percent":
            text, unit = f"{value * 100:.15g}", "%"
            value = float(text)
        case "exponent" if float(f"{value:.2E}") == value:
            text = f"{value:.2E}"
        case "zeros" if value.is_integer():
            text = f"{value:0{len(section.figure)}.0f}"
        case _ if not (unit or section.before or section.after):
            return value
    if section.before or section.after:
        return f"{section.before}{text if section.figure else ''}{section.after}".strip()
    return Shown(value, text, unit)


@lru_cache(maxsize=512)
def _sections(number_format: str) -> tuple[_Section, ...]:
    groups: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(number_format[:255]):
        if token["bare"] == ";":
            groups.append([])
        else:
            groups[-1].append(token)
    sections = [_section(tokens) for tokens in groups[:3]]
    if len(sections) > 1 and "@" in sections[-1].figure:
        sections.pop()
    for at, usual in enumerate(_BY_SIGN.get(len(sections), ())):
        sections[at] = sections[at]._replace(condition=sections[at].condition or usual)
    return tuple(sections)


def _section(tokens: list[re.Match[str]]) -> _Section:
    brackets = [token["bracket"].lower() for token in tokens if token["bracket"]]
    condition = next(((found[1], float(found[2])) for found in map(_CONDITION.fullmatch, brackets) if found), None)
    figures = [at for at, token in enumerate(tokens) if token["figure"]]
    bare = "".join(token["bare"] or token["figure"] or "" for token in tokens).lower()
    if not figures or re.search(r"s[.,]0", bare):  # Or a time with parts of a second.
        if re.search("[dy]|mmm", bare):
            return _Section("date", condition=condition)
        if re.search("[hs]", bare) or any(re.fullmatch("[hms]+", bracket) for bracket in brackets):
            return _Section("time", condition=condition)
    start = figures[0] if figures else len(tokens)
    figure = "".join(tokens[at]["figure"] for at in figures)
    before, after = ("".join(map(_literal, part)) for part in (tokens[:start], tokens[start:]))
    style = _style(figure, bare, after)
    words = f"{before} {after}".strip(_DECORATION)
    if style == "percent":
        words = words.replace("%", "")
    if not _MEANINGFUL.search(words):
        return _Section(style or "plain", figure, condition=condition)
    # Before a figure, a letter is the start of a name: the K of “K-17” is no kelvin.
    may_be_unit = figure and style != "percent" and not _MEANINGFUL.search(before.strip(_DECORATION))
    if may_be_unit and (unit := find_unit(after.strip()) or find_unit(words)):
        return _Section(style, figure, unit=unit.name, condition=condition)
    return _Section(style, figure, before, after, condition=condition)


def _style(figure: str, bare: str, after: str) -> str:
    if re.search(r",(?![0#?,])", figure) or re.fullmatch(r"[ ,.']?0+", after.rstrip()) or bare.count("%") > 1:
        return "scaled"
    if "%" in bare:
        return "percent"
    if re.search("[eE][+-]", figure):
        return "exponent"
    return "zeros" if re.fullmatch("00+", figure) else ""


def _literal(token: re.Match[str]) -> str:
    if (token["bracket"] or "").startswith("$"):  # A currency, which may be any text: [$kg/h-407].
        return token["bracket"][1:].partition("-")[0]
    return token["quoted"] or token["escaped"] or token["bare"] or ""
