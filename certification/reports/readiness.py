"""Whether a report can still be signed as it stands."""

from calculations.evaluation import evaluate, records
from certification.reports.models import Report
from certification.testruns.models import Evaluation
from certification.testruns.readiness import blockers


def obstacles(report: Report) -> list[str]:
    """Everything that stops the next signature, each with what to do."""
    if report.is_stale:
        return ["The data of the series has changed since this report was made. Prepare a new report from the series."]
    if not still_holds(report.evaluation):
        remedy = "Start a new revision" if report.series.frozen else "Prepare a new report from the series"
        if report.evaluation.predates_fill_in:
            return [f"With the figures since filled in on the design, these runs give another result. {remedy}."]
        return [f"The portal's rules have been corrected, and now give another result for these runs. {remedy}."]
    return blockers(report.series)


def still_holds(evaluation: Evaluation) -> bool:
    """False once an upgrade has changed a verdict or a figure."""
    runs = [records.run_from_json(run) for run in evaluation.runs]
    return not records.differences(evaluation.result, evaluate(runs, evaluation.series.as_basis()))
