"""How a pending sheet is understood, and what recording it would do. No verdict is part of it."""

from dataclasses import dataclass, field
from datetime import date

from calculations.errors import Refusal
from certification.intake.models import PendingSheet
from certification.intake.queries import size_names
from certification.sheets import Question, SheetError
from certification.sheets.columns import BY_FIELD
from certification.sheets.problems import MOST_PROBLEMS_LISTED
from certification.sheets.runs import run_of, scan_runs
from certification.sheets.table import Record, Table
from certification.testruns.actions import NewRun, unseen_runs

MOST_ROWS_SHOWN = 100


@dataclass(frozen=True)
class ShownCell:
    text: str = ""
    value: float | None = None
    unit: str = ""
    """With ``value``: the converted figure, where that is not what was entered."""


@dataclass
class Preview:
    table: Table
    problems: list[str] = field(default_factory=list)
    fresh: set[str] = field(default_factory=set)
    """The places of the runs that are not yet on record."""

    @property
    def questions(self) -> list[Question]:
        return list(self.table.questions.values())

    @property
    def ready(self) -> bool:
        return not self.problems and not self.questions

    @property
    def fields(self) -> list[str]:
        used = {name for record in self.table.records[:MOST_ROWS_SHOWN] for name in record.values}
        return [name for name in BY_FIELD if name in used]

    @property
    def labels(self) -> list[str]:
        return [BY_FIELD[name].name for name in self.fields]

    @property
    def rows(self) -> list[tuple[str, bool, list[ShownCell]]]:
        fields = self.fields
        return [
            (record.place, record.place in self.fresh, [_cell(record, name) for name in fields])
            for record in self.table.records[:MOST_ROWS_SHOWN]
        ]


def preview_of(pending: PendingSheet) -> Preview:
    try:
        table = scan_runs(bytes(pending.content), pending.options, size_names(pending.series))
    except SheetError as refusal:
        table = Table(problems=list(refusal.faults), questions={one.key: one for one in refusal.questions})
    preview = Preview(table, [str(problem) for problem in table.problems])
    if preview.ready:
        try:
            fresh = unseen_runs(pending.series, [NewRun(run_of(record)) for record in table.records])
            preview.fresh = {new.run.place for new in fresh}
        except Refusal as refusal:
            preview.problems = list(refusal.problems)
    if (unlisted := len(preview.problems) - MOST_PROBLEMS_LISTED) > 0:
        preview.problems[MOST_PROBLEMS_LISTED:] = [f"There are {unlisted:,} more problems."]
    return preview


def _cell(record: Record, name: str) -> ShownCell:
    value = record.values.get(name)
    if isinstance(value, date):
        return ShownCell(f"{value.day} {value:%b %Y}")
    if isinstance(value, bool):
        return ShownCell("yes" if value else "no")
    if not isinstance(value, float):
        return ShownCell(str(value or ""))
    figure = record.figures[name][0] if name in record.figures else None
    text = record.entered.get(name, "")
    unit = figure.us_unit if figure else BY_FIELD[name].unit
    return (
        ShownCell(text) if text.replace(".0 ", " ") == f"{value:.15g} {unit}".strip() else ShownCell(text, value, unit)
    )
