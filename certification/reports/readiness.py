"""Whether a report can still be signed as it stands."""

from calculations.errors import Refusal
from calculations.evaluation import evaluate, records, results
from certification.reports.models import Report
from certification.testruns.explanations import unexplained
from certification.testruns.models import Evaluation
from certification.testruns.readiness import blockers

_CORRECTED = "The portal's rules have been corrected, and now give another result for these runs."
_FILLED_IN = "With the figures since filled in on the design, these runs give another result."


def obstacles(report: Report) -> list[str]:
    """Everything that stops the next signature, each with what to do."""
    changed = f"The data of the series has changed since this report was made. {_way_forward(report)}"
    if report.is_stale and not report.unconfirmed:
        return [changed]
    if problems := list(dict.fromkeys([*blockers(report.series), *objections(report)])):
        return problems
    if report.is_stale:
        return [changed]
    if report.provisional:
        return [f"This report is marked as provisional, though its cause is gone. {_way_forward(report)}"]
    return []


def objections(report: Report) -> list[str]:
    """What today's rules hold against the report's result, whichever version of them it was made under."""
    series = report.series
    try:
        today = judged_today(report.evaluation)
    except Refusal as refusal:
        return [
            f"The portal's rules have been corrected, and now refuse this data. {_way_forward(report)}",
            *refusal.problems,
        ]
    if records.differences(report.evaluation.result, today):
        cause = _FILLED_IN if report.evaluation.predates_fill_in else _CORRECTED
        return [f"{cause} {_way_forward(report)}"]
    found = [*unexplained(series, today), *today.blockers]
    if today.blockers:
        found.append(f"Put this right by correcting the runs or completing the design. {_way_forward(report)}")
    return found


def judged_today(evaluation: Evaluation) -> results.Evaluation:
    """Raises a ``Refusal`` if today's rules take one of its runs for an input error."""
    runs = [records.run_from_json(run) for run in evaluation.runs]
    return evaluate(runs, evaluation.series.as_basis())


def _way_forward(report: Report) -> str:
    series = report.series
    if series.frozen:
        return f"Start a new revision: {series.owner} or the laboratory can, from the page of the series."
    return "Prepare a new report from the series."
