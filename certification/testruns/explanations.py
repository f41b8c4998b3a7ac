"""The observer's explanations of the runs that do not count (PTC 25 4.7.7)."""

from dataclasses import dataclass

from calculations.editions import get_edition
from calculations.evaluation import results
from calculations.vocabulary import Severity
from calculations.working import Finding
from certification.testruns.models import Explanation, Run, Series


@dataclass(frozen=True)
class ExcludedRun:
    """A run that broke a test condition. One that was outside the band and replaced is not one of these."""

    record: Run
    errors: list[Finding]
    explanation: Explanation | None
    """The one that stands."""
    earlier: list[Explanation]

    @property
    def causes(self) -> list[str]:
        return [finding.message for finding in self.errors]


def excluded_runs(series: Series, outcome: results.Evaluation) -> list[ExcludedRun]:
    """``outcome`` is of the series' present data."""
    if all(run.standing != results.Standing.BROKE_CONDITION for run in outcome.runs):
        return []
    numbered = zip(series.runs.values_list("number", flat=True), outcome.runs, strict=False)
    excluded = {number: run for number, run in numbered if run.standing == results.Standing.BROKE_CONDITION}
    records = series.runs.filter(number__in=excluded).prefetch_related("explanations__given_by")
    found = []
    for record in records:
        findings = excluded[record.number].findings
        # Whoever explains a void run must see what it would have done to the series.
        shown = (Severity.ERROR, Severity.WARNING) if record.data.get("void") else (Severity.ERROR,)
        errors = [finding for finding in findings if finding.severity in shown]
        explanation = explanation_of(record, series)
        earlier = [one for one in record.explanations.all() if one != explanation]
        found.append(ExcludedRun(record, errors, explanation, earlier))
    return found


def explanation_of(run: Run, series: Series) -> Explanation | None:
    """The newest, unless the run has been corrected or another observer has been named since."""
    newest = max(run.explanations.all(), key=lambda one: one.pk, default=None)
    stands = newest and newest.readings == run.data and newest.given_by_id == series.observer_id
    return newest if stands else None


def unexplained(series: Series, outcome: results.Evaluation) -> list[str]:
    """A sentence for each explanation that is due. None is, once the observer has signed."""
    if series.frozen:
        return []
    clause = get_edition(series.edition).procedure_clauses.excluded_run
    return [
        f"{run.record} does not count, and is not explained. {series.observer}, the Authorized Observer, "
        f"explains it on the page of the series ({clause})."
        for run in excluded_runs(series, outcome)
        if run.explanation is None
    ]
