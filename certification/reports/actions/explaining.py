from collections.abc import Mapping

from django.db import transaction

from calculations.errors import Refusal
from calculations.evaluation import evaluate
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import required
from certification.organizations.roles import require
from certification.reports.actions.preparing import queue_remaking
from certification.testruns.actions.state import changed, lock_editable
from certification.testruns.explanations import ExcludedRun, excluded_runs, unexplained
from certification.testruns.models import Series
from certification.testruns.queries import observes


@transaction.atomic
def explain_runs(series_id: int, texts: Mapping[int, str], *, by: User) -> Series:
    """Give or correct the observer's explanations, by the number of each run. All or none.

    Once every run is explained, a report that waits for the observer is made afresh, since it prints them.
    """
    series = lock_editable(series_id, by)
    require(observes(by, series), "the Authorized Observer of this series")
    # Judged here, so that one explanation need not wait for the evaluation that the last one asked for.
    outcome = evaluate([run.as_run() for run in series.runs.all()], series.as_basis())
    excluded = {run.record.number: run for run in excluded_runs(series, outcome)}
    if others := sorted(texts.keys() - excluded.keys()):
        raise Refusal(*(f"Run {number} broke no test condition, so there is nothing to explain." for number in others))
    given = [_explain(series, excluded[number], text, by) for number, text in sorted(texts.items())]
    if any(given):
        changed(series)
        if not unexplained(series, outcome):
            queue_remaking(series)
    return series


def _explain(series: Series, run: ExcludedRun, text: str, by: User) -> bool:
    """False if that is what stands already."""
    text = required(text, f"an explanation of run {run.record.number}")
    if run.explanation and run.explanation.text == text:
        return False
    before = run.record.explanations.last()
    run.record.explanations.create(text=text, readings=run.record.data, given_by=by)
    details = {"run": str(run.record), "explanation": text, "in_place_of": before.text if before else ""}
    trail.record("series.run_explained", series, by=by, **details)
    return True
