"""The test medium that a sheet names, held against that of the series."""

import re
from collections.abc import Iterator

from calculations.vocabulary import Fluid
from certification.sheets.carrying import CARRY_DOWN, LEAVE_EMPTY
from certification.sheets.cells import text_of
from certification.sheets.columns import BY_FIELD
from certification.sheets.fluids import Medium, medium_in
from certification.sheets.options import ReadOptions
from certification.sheets.problems import Question, listed, quoted
from certification.sheets.sentences import AIR_AS_ONE
from certification.sheets.table import Record, Table

AS_SHEET, AS_SERIES = "sheet", "series"
_NAME = r"((?:[\w-]+ ){0,2}[\w-]+)"
_BEFORE_MEDIUM = re.compile(
    rf"(?:\b(?:on|with|using|medium|fluid)\b(?: is| was|:)? |\(|\s[-–—]\s)(?={_NAME})", re.IGNORECASE
)
_AFTER_MEDIUM = re.compile(
    rf"{_NAME} (?:(?:flow|capacity|certification) )*(?:tests?|testing|runs|flow|capacity)\b"
    r"(?! (?:test(?:ing)? )?(?:lab|facilit|cent|stand|inc\b|co\b|meter))",
    re.IGNORECASE,
)
_NOT_OF_THE_TEST = re.compile(
    r"\b(?:service|hydro\w*|seat|leak\w*|tightness|clean\w*|purg\w+|calibrat\w+)\b", re.IGNORECASE
)


def check_media(table: Table, options: ReadOptions, series: Medium | None) -> None:
    _check_written_once(table, options, series)
    if series is None:
        return
    for record in table.records:
        heading = record.given.get("fluid") or record.given.get("gas")
        is_in_doubt = heading and "fluid" in record.values and _contradicts(_of(record), series)
        if is_in_doubt and _answer(table, options, quoted(heading or ""), _of(record), series) == AS_SERIES:
            record.forget("fluid")
            record.forget("gas")
    unnamed = [record for record in table.records if "fluid" not in record.values]
    for where, named in _named_elsewhere(table) if unnamed else ():
        names_the_gas = len(named) == 1 and named[0][1] and not series[1]
        is_open = names_the_gas or (named and all(_contradicts(one, series) for one in named))
        if is_open and _answer(table, options, where, named[0], series) == AS_SHEET:
            _give(unnamed, named[0], where)


def names_other_medium(text: str, series: Medium) -> bool:
    named = [] if _NOT_OF_THE_TEST.search(text) else _media([text, *_names_in(text)])
    return bool(named) and all(_contradicts(one, series) for one in named)


def _of(record: Record) -> Medium:
    return record.values["fluid"], record.values.get("gas")


def _contradicts(stated: Medium, series: Medium) -> bool:
    return stated[0] != series[0] or bool(stated[1] and series[1] and stated[1] != series[1])


def _answer(table: Table, options: ReadOptions, where: str, stated: Medium, series: Medium) -> str:
    name, expected = stated[1] or stated[0].value, series[1] or series[0].value
    key = f"medium:{name}"
    if options.answers.get(key) not in (AS_SHEET, AS_SERIES):
        text = f"{where} names {name}, but the series is tested on {expected}. What were these runs made on?"
        choices = ((AS_SHEET, f"On {name}, as the sheet says"), (AS_SERIES, f"On {expected}, as the series says"))
        table.ask(Question(key, text[0].upper() + text[1:], choices))
    return options.answers.get(key, "")


def _give(records: list[Record], medium: Medium, where: str) -> None:
    for record in records:
        for field, value in zip(("fluid", "gas"), medium, strict=True):
            if value:
                record.put(field, value, str(value), where.rstrip(","))


def _named_elsewhere(table: Table) -> Iterator[tuple[str, list[Medium]]]:
    """On a cover, in a sentence, in a remark, or in a heading such as “Steam flow”."""
    for aside in table.asides.values():
        if aside.suggests and aside.suggests.field in ("fluid", "gas") and not (aside.section or aside.is_for_some):
            yield quoted(aside.heading), list(filter(None, [medium_in(text_of(aside.cell))]))
    for place, text in table.texts:
        if not _NOT_OF_THE_TEST.search(text):
            yield f"{place}, {quoted(text)},", _media([text, *_names_in(AIR_AS_ONE.sub("", text))])
    headings = [one.heading for one in table.columns if one.column and one.column.field == "capacity"]
    yield f"the heading {quoted(headings[0] if headings else '')}", _media(re.findall(r"\w+", " ".join(headings)))


def _names_in(text: str) -> Iterator[str]:
    for match in _BEFORE_MEDIUM.finditer(text):
        name = match[1].split()
        yield from (" ".join(name[:count]) for count in (3, 2, 1))
    for match in _AFTER_MEDIUM.finditer(text):
        name = match[1].split()
        yield from (" ".join(name[start:end]) for end in (3, 2, 1) for start in range(end))


def _media(names: list[str]) -> list[Medium]:
    """Symbols such as “He” and “CO” are also words, so in a sentence only a longer name counts."""
    found = (medium_in(name) for name in names if len(name) > 2 or name[1:] == "2")
    media = list(dict.fromkeys(filter(None, found)))
    return [one for one in media if one != (Fluid.GAS, None) or not any(name for _, name in media)]


def _check_written_once(table: Table, options: ReadOptions, series: Medium | None) -> None:
    """An empty Fluid cell means the series' fluid. Under a first row that names another, it may mean that one."""
    first = table.records[0] if table.records else None
    empty = [one for one in table.records if "fluid" not in one.values and not {"fluid", "gas"} & set(one.unread)]
    if not first or "fluid" not in first.values or len(empty) < max(2, len(table.records) / 2):
        return
    is_the_steam_run = first.values["fluid"] == Fluid.STEAM and (series is None or series[0] in (Fluid.AIR, Fluid.GAS))
    if is_the_steam_run and any(
        one.values.keys() != first.values.keys() - {"fluid"} or _unit(one) != _unit(first) for one in empty
    ):
        for one in table.columns:
            if one.column and BY_FIELD[one.column.field].fluids == {Fluid.STEAM}:
                table.questions.pop(f"carry:{one.heading}", None)
        return
    if _of(first) in (series, (Fluid.GAS, None)) or (series is None and not first.values.get("gas")):
        return
    for heading in (one.heading for one in table.columns if one.column and one.column.field in ("fluid", "gas")):
        if f"carry:{heading}" not in options.answers:
            places = listed([one.place for one in empty]).lower()
            text = (
                f"The column {quoted(heading)} names {first.values.get('gas') or first.values['fluid']} in "
                f"{first.place.lower()}, and nothing in {places}. Does it hold for the rows under it?"
            )
            choices = ((CARRY_DOWN, "Yes, carry it down"), (LEAVE_EMPTY, "No, those are on the fluid of the series"))
            table.ask(Question(f"carry:{heading}", text, choices))


def _unit(record: Record) -> str:
    return next((figure.us_unit for figure in record.figures.get("capacity", ())), "")
