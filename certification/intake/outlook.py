"""What recording some rows would do to a series. The upload page and the API both show it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from calculations.errors import Refusal
from calculations.evaluation import report_blockers
from calculations.wording.gathering import Gathered, gathered_findings, gathered_sentences
from certification.accounts.models import User
from certification.intake.cautions import cautions, row_findings
from certification.intake.resending import ChangedRow, Choice, sent_again
from certification.testruns.actions import NewRun, unseen_runs
from certification.testruns.actions.resending import check_corrections
from certification.testruns.actions.runs import MAX_RUNS
from certification.testruns.models import Series
from certification.testruns.queries import acting_for
from certification.testruns.voiding import check_voiding


@dataclass
class Outlook:
    changed: list[ChangedRow] = field(default_factory=list)
    fresh: list[NewRun] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    """What stops the recording, row by row."""
    cautions: list[str] = field(default_factory=list)
    findings: list[Gathered] = field(default_factory=list)
    """Of the rows alone, with places for serials."""
    lacking: list[Gathered] = field(default_factory=list)
    """The missing readings that would stop the signatures."""
    unobserved: list[str] = field(default_factory=list)
    """The missing readings without which no report is made at all."""

    @property
    def corrections(self) -> list[ChangedRow]:
        return [one for one in self.changed if one.choice == Choice.CORRECT]

    @property
    def warnings(self) -> list[str]:
        """All that does not stop the recording, in sentences."""
        findings = (one.in_one() for one in (*self.findings, *self.lacking))
        return [*self.cautions, *(f"{one.serial}: {one.message}" for one in findings), *self.unobserved]


def outlook_for(
    series: Series, rows: Sequence[NewRun], reader: User, choices: Mapping[str, Choice] | None, sha256: str = ""
) -> Outlook:
    """With None for ``choices``, no row corrects a run: each that is not on record is added."""
    again = sent_again(series, rows, choices or {})
    outlook = Outlook(again.changed)
    corrections = [] if choices is None else again.corrections
    try:
        if corrections:
            outlook.fresh = again.unseen
            for one in corrections:
                names = [difference.field for difference in one.differences]
                check_voiding(one.record, one.row.run, names, acting_for(reader, series))
            check_corrections(series, {one.record.pk: one.row for one in corrections}, again.unseen)
        else:
            outlook.fresh = unseen_runs(series, rows if choices is None else again.others)
    except Refusal as refusal:
        outlook.problems = list(refusal.problems)
        outlook.cautions = cautions(series, again.unseen[:MAX_RUNS], reader, sha256)
        return outlook
    coming = [*(one.row for one in corrections), *outlook.fresh]
    outlook.cautions = cautions(series, coming, reader, sha256)
    _check_each(outlook, series, coming)
    return outlook


def _check_each(outlook: Outlook, series: Series, rows: Sequence[NewRun]) -> None:
    basis = series.as_basis()
    places = [row.run.place for row in rows]
    findings = [one for one in row_findings(series, rows) if one.code != "not-recorded"]  # ``unobserved`` says it.
    outlook.lacking = gathered_findings(one for one in findings if one.code == "stops-signatures")
    outlook.findings = gathered_findings(one for one in findings if one.code != "stops-signatures")
    of_series = report_blockers([], basis)
    of_rows = (one for one in report_blockers([row.run for row in rows], basis) if one not in of_series)
    outlook.unobserved = gathered_sentences(of_rows, places)
