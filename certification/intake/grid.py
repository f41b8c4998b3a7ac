"""The entry grid: its columns, the draft that the browser sends, and the check of each run in it."""

import json
from dataclasses import dataclass, replace
from typing import Any

from calculations.errors import Refusal
from calculations.evaluation import RunResult, check_run
from calculations.rounding import readable
from calculations.units import for_display, in_section
from calculations.vocabulary import Fluid, Severity
from certification.intake.queries import size_names
from certification.intake.reading import scan_for
from certification.sheets import Kind, ReadOptions
from certification.sheets.blanks import columns_for
from certification.sheets.columns import BY_FIELD, COLUMNS, RunColumn
from certification.sheets.marks import remark_key
from certification.sheets.options import OF_ONE_FILE
from certification.sheets.runs import run_of
from certification.sheets.sources import units_for
from certification.sheets.table import Record, Table
from certification.testruns.actions import NewRun, unseen_runs
from certification.testruns.actions.runs import MAX_RUNS
from certification.testruns.models import Series

_FROM_THE_DESIGN = {"area_in2", "seat_diameter_in", "seat_angle_deg", "fluid", "gas"}


@dataclass(frozen=True)
class Draft:
    rows: list[dict[str, str]]
    options: ReadOptions


def grid_columns(series: Series, metric: bool) -> list[dict[str, Any]]:
    """The usual columns first. The others are shown on request."""
    measured = set() if series.procedure.certifies else {"area_in2"}  # of a sample disk
    usual = [c for c in columns_for(series.as_basis()) if not c.raw and c.field not in _FROM_THE_DESIGN - measured]
    usual += [BY_FIELD[name] for name in ("remarks", "void") if BY_FIELD[name] not in usual]
    others = [column for column in COLUMNS if column.field not in {one.field for one in usual}]
    sizes = size_names(series)
    return [_described(column, sizes, metric) | {"extra": column in others} for column in (*usual, *others)]


def _described(column: RunColumn, sizes: list[str], metric: bool) -> dict[str, Any]:
    hints = ["yes", "no"] if column.kind is Kind.YES_NO else [*dict.fromkeys(map(str, (column.choices or {}).values()))]
    return {
        "field": column.field,
        "name": column.name,
        "numeric": column.kind is Kind.NUMBER,
        "unit": for_display(0, column.unit, metric)[1],
        "units": units_for(column),
        "hints": sizes if column.field == "size" else hints,
    }


def parse_draft(text: str) -> Draft:
    try:
        sent = json.loads(text)
        rows = [_texts(row) for row in sent["rows"]]
        options = ReadOptions(units=_texts(sent["units"])).answered(_texts(sent["answers"]))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise Refusal("The grid did not arrive whole. Reload the page: your draft is kept.") from None
    if len(rows) > MAX_RUNS:
        raise Refusal(f"A series holds at most {MAX_RUNS} runs.")
    empty = dict.fromkeys((column.field for column in COLUMNS if column.required), "")
    return Draft([empty | row for row in rows], options)


def _texts(sent: Any) -> dict[str, str]:
    return {name: text.strip() for name, text in sent.items()}


def check_draft(series: Series, draft: Draft, metric: bool) -> dict[str, Any]:
    """For each row that holds something, by its number: how it stands. And what concerns the whole grid."""
    table = scan_for(series, draft.rows, draft.options)
    faults = {record.place: [p for p in table.problems if p.place == record.place] for record in table.records}
    sound = [record for record in table.records if not faults[record.place] and "" not in record.unread.values()]
    refusals, fresh = _as_a_series(series, sound)
    rows = {}
    for record in table.records:
        place = record.place
        problems = [
            text for text in (*map(str, faults[place]), *refusals) if text.startswith((f"{place},", f"{place}:"))
        ]
        if problems or record not in sound:
            state = _state("bad", "Cannot be recorded yet", problems)
        elif remark_key(record.values.get("remarks", "")) in table.questions and "void" not in record.values:
            state = _state("warn", "Answer the question below")
        else:
            state = _checked(series, record, metric) if place in fresh else _state("plain", "Already on record")
        rows[place.split()[-1]] = state | {"fields": [problem.field for problem in faults[place]]}
    general = [text for text in refusals if not text.startswith("Row ")]
    of_form = [question.text for key, question in table.questions.items() if not key.startswith(OF_ONE_FILE)]
    void = tuple(f"{record.place} is void" for record in table.records if "void" in record.values)  # Its row says so.
    return {
        "rows": rows,
        "general": [*of_form, *general, *(note for note in table.notes if not note.startswith(void))],
        "questions": _questions(series, draft, table),
    }


def _questions(series: Series, draft: Draft, table: Table) -> list[dict[str, Any]]:
    """About what the rows say. Those that have an answer stay in sight, so that it can be changed."""
    asked = table.questions
    if answers := draft.options.answers:
        without = scan_for(series, draft.rows, replace(draft.options, answers={})).questions
        asked = {key: one for key, one in without.items() if key in answers or key in asked} | asked
    return [
        {"key": key, "text": question.text, "choices": question.choices}
        for key, question in asked.items()
        if key.startswith(OF_ONE_FILE)
    ]


def _as_a_series(series: Series, records: list[Record]) -> tuple[tuple[str, ...], set[str]]:
    try:
        return (), {new.run.place for new in unseen_runs(series, [NewRun(run_of(record)) for record in records])}
    except Refusal as refusal:
        return refusal.problems, {record.place for record in records}


def _checked(series: Series, record: Record, metric: bool) -> dict[str, Any]:
    try:
        result = check_run(run_of(record), series.as_basis())
    except Refusal as refusal:
        return _state("bad", "Cannot be recorded yet", list(refusal.problems))
    messages = [f"{finding.message} ({finding.clause})" for finding in result.findings]
    severities = {finding.severity for finding in result.findings}
    if Severity.ERROR in severities:
        return _state("warn", "Fails" if result.counts else "Does not count", messages)
    return _state(
        "warn" if Severity.WARNING in severities else "good", f"Counts{_value(result, series, metric)}", messages
    )


def _value(result: RunResult, series: Series, metric: bool) -> str:
    if result.value is None:
        return ""
    value, unit = for_display(*in_section(result.value, result.unit, series.revision.design.section), metric)
    procedure = series.procedure
    symbol = "" if procedure.value_unit(Fluid(series.fluid)) else f"{procedure.run_symbol} "  # A ratio needs its name.
    return f": {symbol}{readable(value, 4)} {unit}".rstrip()


def _state(tone: str, summary: str, messages: list[str] | None = None) -> dict[str, Any]:
    return {"tone": tone, "summary": summary, "messages": messages or []}
