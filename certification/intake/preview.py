"""How a pending sheet is understood, and what recording it would do. No verdict is part of it."""

from dataclasses import dataclass, field, replace
from datetime import date

from calculations.wording.gathering import gathered_sentences
from certification.intake.models import PendingSheet
from certification.intake.origins import Borrowed, borrowed, from_elsewhere
from certification.intake.outlook import Outlook, outlook_for
from certification.intake.reading import rows_of, scan_for
from certification.intake.resending import Choice, choices_in
from certification.sheets import Question, ReadOptions, SheetError
from certification.sheets.columns import BY_FIELD
from certification.sheets.problems import MOST_PROBLEMS_LISTED, by_cause
from certification.sheets.table import Record, Table

MOST_ROWS_SHOWN = 100
_FATES = {Choice.CORRECT: "corrects run {}", Choice.ADD: "", Choice.LEAVE: "left out"}


@dataclass(frozen=True)
class ShownCell:
    text: str = ""
    value: float | None = None
    unit: str = ""
    """With ``value``: the converted figure, where that is not what was entered."""
    origin: str = ""
    from_elsewhere: bool = False


@dataclass(frozen=True)
class ShownRow:
    place: str
    fate: str
    """Empty for a new run."""
    void: bool
    cells: list[ShownCell]


@dataclass
class Preview:
    table: Table
    problems: list[str] = field(default_factory=list)
    outlook: Outlook = field(default_factory=Outlook)
    answered: list[Question] = field(default_factory=list)
    """The questions about this file's own contents that have their answers."""

    @property
    def questions(self) -> list[Question]:
        return list(self.table.questions.values())

    @property
    def ready(self) -> bool:
        return not self.problems and not self.questions

    @property
    def fresh(self) -> set[str]:
        """The places of the runs that are not yet on record."""
        return {new.run.place for new in self.outlook.fresh}

    @property
    def fields(self) -> list[str]:
        used = {name for record in self.table.records[:MOST_ROWS_SHOWN] for name in record.values}
        return [name for name in BY_FIELD if name in used]

    @property
    def labels(self) -> list[str]:
        return [BY_FIELD[name].name for name in self.fields]

    @property
    def borrowed(self) -> list[Borrowed]:
        return borrowed(self.table.records)

    @property
    def rows(self) -> list[ShownRow]:
        fields = self.fields
        fates = dict.fromkeys(self.fresh, "")
        fates |= {one.place: _FATES[one.choice].format(one.record.number) for one in self.outlook.changed}
        return [
            ShownRow(
                record.place,
                fates.get(record.place, "on record" if self.ready else ""),
                bool(record.values.get("void")),
                [_cell(record, name) for name in fields],
            )
            for record in self.table.records[:MOST_ROWS_SHOWN]
        ]


def preview_of(pending: PendingSheet) -> Preview:
    table = _scanned(pending, pending.options)
    preview = Preview(table, [str(problem) for problem in by_cause(table.problems)], answered=_answered(pending))
    if preview.ready:
        choices = choices_in(pending.answers)
        preview.outlook = outlook_for(pending.series, rows_of(table), pending.sender, choices, pending.sha256)
        preview.problems = gathered_sentences(preview.outlook.problems, [record.place for record in table.records])
    if (unlisted := len(preview.problems) - MOST_PROBLEMS_LISTED) > 0:
        preview.problems[MOST_PROBLEMS_LISTED:] = [f"There are {unlisted:,} more problems."]
    return preview


def _scanned(pending: PendingSheet, options: ReadOptions) -> Table:
    try:
        return scan_for(pending.series, bytes(pending.content), options)
    except SheetError as refusal:
        return Table(problems=list(refusal.faults), questions={one.key: one for one in refusal.questions})


def _answered(pending: PendingSheet) -> list[Question]:
    """The file is read once more without these answers, so that each stays in sight and can be changed."""
    options = pending.options
    if not options.answers:
        return []
    asked = _scanned(pending, replace(options, answers={})).questions
    return [question for key, question in asked.items() if key in options.answers]


def _cell(record: Record, name: str) -> ShownCell:
    if name not in record.values:
        return ShownCell()
    origin = record.origins.get(name, "")
    return replace(_value(record, name), origin=origin, from_elsewhere=bool(from_elsewhere(record, name)))


def _value(record: Record, name: str) -> ShownCell:
    value = record.values[name]
    if isinstance(value, date):
        return ShownCell(f"{value.day} {value:%b %Y}")
    if isinstance(value, bool):
        return ShownCell("yes" if value else "no")
    if isinstance(value, tuple):
        in_us_units = f"{', '.join(f'{each:.7g}' for each in value)} {BY_FIELD[name].unit}"
        return ShownCell(record.entered.get(name) or in_us_units)
    if not isinstance(value, float):
        return ShownCell(str(value or ""))
    figure = record.figures[name][0] if record.figures.get(name) else None
    text = record.entered.get(name, "")
    unit = figure.us_unit if figure else BY_FIELD[name].unit
    return (
        ShownCell(text) if text.replace(".0 ", " ") == f"{value:.15g} {unit}".strip() else ShownCell(text, value, unit)
    )
