"""Sentences around the table, and remarks, that could change how the runs are to be read or judged."""

import re
from collections.abc import Iterator

from calculations.units import Unit, find_unit
from certification.sheets.candidates import points_to
from certification.sheets.columns import BY_FIELD
from certification.sheets.fluids import Medium
from certification.sheets.headings import Vocabulary
from certification.sheets.media import names_other_medium
from certification.sheets.numbers import parse_number
from certification.sheets.options import IGNORE, ReadOptions
from certification.sheets.phrases import speaks_of_a_run, topics_of
from certification.sheets.problems import Question, quoted
from certification.sheets.sentences import pairs_in
from certification.sheets.table import Record, Table
from certification.sheets.words import words

_OF_UNITS = re.compile(
    r"\b(pressures|capacit(?:y|ies)|flows|flow rates|temperatures|areas|dimensions|readings|values|units)\b"
    r"(?: (?:are|is|all|given|shown|stated|recorded|expressed|measured|in))*:? (.+)",
    re.IGNORECASE,
)
_SCALED = re.compile(
    r"(?<![\d\"] )(?<![\w\"])[x×] ?1,?0{2,3}\b|\bin (?:thousands|hundreds)\b|\bmultiply\b", re.IGNORECASE
)
_FACTOR = re.compile(
    r"\b(?:(?:correction|meter|scale) factor|multiplier)\W{0,3}(?:of )?(?!1(?:\.0+)?(?![.\d]))\d"
    r"|\bnot (?:yet )?(?:been )?(?:applied|corrected)|\buncorrected\b",
    re.IGNORECASE,
)
_BASE = re.compile(
    r"(?:scf[mh]|standard|std\.?|base|reference|referred|corrected)\D{0,30}?(?:[\d.]+ ?psia?\D{1,8})?"
    r"(\d\d(?:\.\d+)?) ?(?:°|deg\.?)? ?([FC])\b",
    re.IGNORECASE,
)
_OTHER_MEASURES = re.compile(
    r"\b(?:imperial|imp\.? gal\w*|igpm|uk gal\w*|short tons?|long tons?|acfm|actual cubic)\b", re.IGNORECASE
)
_UNITS_CHECKED = (
    "set_pressure_psig",
    "flow_pressure_psig",
    "flow_pressure_psia",
    "capacity",
    "temperature_f",
    "area_in2",
)
_FLOWS = ("mass flow", "standard flow", "liquid flow")


def check_notices(table: Table, options: ReadOptions, vocabulary: Vocabulary, series: Medium | None) -> None:
    units = {
        one.unit for record in table.records[:200] for field in _UNITS_CHECKED for one in record.figures.get(field, ())
    }
    for place, text in table.texts:
        if place.endswith("conditional format"):
            _ask(table, options, f"A conditional format may strike through cells in {quoted(text)}.", text)
        elif why := next(_reasons(text, units), ""):
            _ask(table, options, f"{place[0].upper()}{place[1:]} says {quoted(text)}, which {why}.", text)
    remarks = {record.values["remarks"]: record for record in reversed(table.records) if "remarks" in record.values}
    for text, record in list(remarks.items())[-500:]:
        if "void" not in record.values and (name := next(_readings_in(text, record, vocabulary, series), "")):
            _ask(
                table,
                options,
                f"{record.place}: the remark {quoted(text)} gives {name}, which is not read there.",
                text,
            )


def _readings_in(remark: str, record: Record, vocabulary: Vocabulary, series: Medium | None) -> Iterator[str]:
    """The names of those that the run does not have in a cell of its own."""
    own = record.values.keys() - record.given.keys()
    for label, value, column in pairs_in(remark, vocabulary):
        number = parse_number(value)
        dimension = number.unit.dimension if number and number.unit else ""
        if column and column.units:
            fields = [column.field] if column.field not in ("blowdown", "overpressure") else []
        elif dimension == "pressure":
            fields = [field for field in ("back_pressure_psig", "barometer_psia") if points_to(words(label), field)]
        else:
            fields = ["temperature_f"] if dimension == "temperature" else []
        yield from (BY_FIELD[field].name for field in fields if field not in own)
    if series and "fluid" not in own and names_other_medium(remark, series):
        yield "another medium"


def _reasons(text: str, units: set[Unit]) -> Iterator[str]:
    topics = topics_of(text)
    of_a_run = speaks_of_a_run(text)
    if "void" in topics or ("doubtful" in topics and (of_a_run or text.startswith("*"))):
        yield "speaks of runs that may not count"
    if "chatter" in topics:
        yield "speaks of chatter"
    if "leakage" in topics and of_a_run:
        yield "speaks of leakage"
    if _OTHER_MEASURES.search(text):
        yield "speaks of another unit"
    if _SCALED.search(text) or _FACTOR.search(text):
        yield "speaks of a multiplier"
    if (stated := _OF_UNITS.search(text)) and any(_contradicts(unit, units) for unit in _units_in(stated[2])):
        yield "is not the unit in the headings"
    is_absolute = re.search(r"\bpressures\b(?: \w+){0,2} absolute\b", text, re.IGNORECASE)
    if is_absolute and not any(unit.reference == "absolute" for unit in units):
        yield "is not how the pressures were read"
    base = _BASE.search(text)
    if base and any(unit.name.startswith("SCF") for unit in units) and not _is_60_f(float(base[1]), base[2]):
        yield "is not the 60 °F to which an SCFM is referred"


def _is_60_f(degrees: float, scale: str) -> bool:
    return degrees == 60 if scale.upper() == "F" else 15.5 <= degrees <= 15.6


def _units_in(text: str) -> Iterator[Unit]:
    first = re.split(r"[,;]|\. | and ", text)[0].split()
    candidates = (find_unit(" ".join(first[:count]).rstrip(".")) for count in (3, 2, 1))
    yield from list(filter(None, candidates))[:1]


def _contradicts(stated: Unit, used: set[Unit]) -> bool:
    kinds = _FLOWS if stated.dimension in _FLOWS else (stated.dimension,)
    alike = [unit for unit in used if unit.dimension in kinds]

    def is_same(unit: Unit) -> bool:
        same_reference = not stated.reference or stated.reference == (unit.reference or "gauge")
        return (unit.dimension, unit.factor, unit.offset) == (
            stated.dimension,
            stated.factor,
            stated.offset,
        ) and same_reference

    return bool(alike) and not any(map(is_same, alike))


def _ask(table: Table, options: ReadOptions, finding: str, text: str) -> None:
    key = f"text:{text[:200]}"
    if options.answers.get(key) != IGNORE:
        advice = "If that bears on these runs, put it into their rows or headings and send the file again."
        table.ask(Question(key, f"{finding} {advice}", ((IGNORE, "It changes nothing"),)))
