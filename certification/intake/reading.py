"""A sheet as it is read for one series."""

from collections.abc import Mapping

from calculations.vocabulary import Fluid
from certification.intake.queries import size_names
from certification.sheets import ReadOptions
from certification.sheets.marks import remark_key
from certification.sheets.phrases import topics_of
from certification.sheets.placing import stands_around
from certification.sheets.reader import Rows
from certification.sheets.runs import run_of, scan_runs
from certification.sheets.table import Table
from certification.testruns.actions import NewRun
from certification.testruns.models import Run, Series

_HABITS = ("decimal", "date_order", "encoding", "column:", "unit:")


def scan_for(series: Series, source: bytes | Rows, options: ReadOptions) -> Table:
    return scan_runs(source, options, size_names(series), fluid=Fluid(series.fluid), gas=series.gas or None)


def scan_correction(run: Run, row: Mapping[str, object], options: ReadOptions) -> Table:
    """The person has Chatter and Void before them, so only a new remark on chatter needs an answer there."""
    table = scan_for(run.series, [row], options)
    remarks = [record.values["remarks"] for record in table.records if "remarks" in record.values]
    is_answered = any("chatter" in record.values for record in table.records)
    for remark in remarks:
        if is_answered or remark == run.data.get("remarks") or "chatter" not in topics_of(remark):
            table.questions.pop(remark_key(remark), None)
    return table


def rows_of(table: Table) -> list[NewRun]:
    """Of a table that has no problem and no open question."""
    return [NewRun(run_of(record), record.entered) for record in table.records]


def lasting(answers: Mapping[str, str]) -> dict[str, str]:
    """The answers that tell a laboratory's habits. Any other is about one file, and would be a guess for the next."""
    habits = {key: value for key, value in answers.items() if key.startswith(_HABITS)}
    return {key: value for key, value in habits.items() if not stands_around(key)}
