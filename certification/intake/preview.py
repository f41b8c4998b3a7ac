"""How a pending sheet is understood, and what recording it would do. No verdict is part of it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from calculations.errors import Refusal
from calculations.evaluation import check_run, report_blockers
from calculations.working import Finding
from certification.intake.completing import Completion, completions
from certification.intake.models import PendingSheet
from certification.intake.queries import size_names
from certification.sheets import Question, SheetError
from certification.sheets.columns import BY_FIELD
from certification.sheets.problems import MOST_PROBLEMS_LISTED
from certification.sheets.runs import run_of, scan_runs
from certification.sheets.table import Record, Table
from certification.testruns.actions import NewRun, unseen_runs
from certification.testruns.models import Series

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
    completions: list[Completion] = field(default_factory=list)
    """These come first: the file's new runs are looked at once there are none."""
    lacking: list[tuple[Finding, list[str]]] = field(default_factory=list)
    """Each missing reading that would stop the signatures, with the places of the new runs that lack it."""
    unobserved: list[str] = field(default_factory=list)
    """A sentence for each missing reading without which no report is made at all."""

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
            rows = [NewRun(run_of(record)) for record in table.records]
            preview.completions = completions(pending.series, rows)
            if not preview.completions:
                fresh = unseen_runs(pending.series, rows)
                preview.fresh = {new.run.place for new in fresh}
                preview.lacking = _lacking(pending.series, fresh)
                preview.unobserved = _unobserved(pending.series, fresh)
        except Refusal as refusal:
            preview.problems = list(refusal.problems)
    if (unlisted := len(preview.problems) - MOST_PROBLEMS_LISTED) > 0:
        preview.problems[MOST_PROBLEMS_LISTED:] = [f"There are {unlisted:,} more problems."]
    return preview


def _lacking(series: Series, rows: Sequence[NewRun]) -> list[tuple[Finding, list[str]]]:
    basis = series.as_basis()
    places: dict[Finding, list[str]] = defaultdict(list)
    for row in rows:
        for finding in check_run(row.run, basis).findings:
            if finding.code == "stops-signatures":
                places[replace(finding, serial=None)].append(row.run.place)
    return list(places.items())


def _unobserved(series: Series, rows: Sequence[NewRun]) -> list[str]:
    basis = series.as_basis()
    of_series = report_blockers([], basis)
    return [one for one in report_blockers([row.run for row in rows], basis) if one not in of_series]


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
