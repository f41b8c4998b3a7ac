"""Which failures of samples stand, whatever has happened to the runs or to the listing since."""

from dataclasses import replace

from calculations.errors import Refusal
from calculations.evaluation import evaluate
from calculations.evaluation.results import Standing
from certification.renewals.models import Outcome, ProductionTest
from certification.renewals.samples import judged_runs, listed_figures, outdated
from certification.testruns.models import Evaluation


def standing_failures(test: ProductionTest, evaluation: Evaluation) -> list[str]:
    """The serials of the samples that failed and were not made good, less those that pass what is listed now."""
    failed = list(evaluation.outcome.outliers)
    if not failed or not outdated(test):
        return failed
    passing = _passing_as_listed(test, evaluation)
    return [serial for serial in failed if serial not in passing]


def ever_failed(test: ProductionTest, *, settled_too: bool = False) -> set[str]:
    """In any verdict since a reviewer last decided on the runs."""
    verdicts = test.series.evaluations.filter(data_version__gte=0 if settled_too else test.settled_version)
    return {serial for serials in verdicts.values_list("result__outliers", flat=True) for serial in serials}


def corrected_away(test: ProductionTest, evaluation: Evaluation, *, settled_too: bool = False) -> list[str]:
    """The samples that had failed before a run was corrected."""
    failed = {run.serial for run in evaluation.outcome.runs if run.standing in (Standing.FAILED, Standing.REPLACED)}
    return sorted(ever_failed(test, settled_too=settled_too) - failed)


def against_cancelling(test: ProductionTest, evaluation: Evaluation | None) -> str:
    """Why cancelling would leave a failure behind."""
    if evaluation is None:
        return ""
    if standing_failures(test, evaluation):
        also = " It does not pass what is listed now either." if outdated(test) else ""
        return (
            f"A sample has failed, so this test cannot be cancelled.{also} Pick further samples or record the failure."
        )
    if serials := _unattested(test, evaluation):
        return (
            f"{', '.join(serials)} had failed before a run was corrected, so this test cannot be cancelled until the "
            "observer has signed the corrected runs. If they are not signed, record the failure."
        )
    return ""


def awaits_decision(test: ProductionTest, evaluation: Evaluation) -> bool:
    """Whether there is a failure that a reviewer could record."""
    if test.outcome == Outcome.FAILED:
        return test.unconfirmed and test.unremedied
    if test.outcome == Outcome.CANCELLED:
        return False
    return bool(evaluation.outcome.outliers or (test.outcome == Outcome.OPEN and _unattested(test, evaluation)))


def _unattested(test: ProductionTest, evaluation: Evaluation) -> list[str]:
    """A series is frozen by its observer's signature."""
    return [] if test.series.frozen else corrected_away(test, evaluation)


def _passing_as_listed(test: ProductionTest, evaluation: Evaluation) -> set[str]:
    """A sample that today's listing cannot judge has not passed it."""
    certification = test.permission.certification
    passing = set()
    for run, standing in judged_runs(evaluation):
        if standing != Standing.FAILED:
            continue
        try:
            listed = {"certified": tuple(listed_figures(certification)), "design": certification.current.as_design()}
            basis = replace(test.series.as_basis(), **listed)  # type: ignore[arg-type]
            if evaluate([replace(run, replaces=None)], basis).runs[0].standing == Standing.COUNTS:
                passing.add(run.serial)
        except Refusal:
            continue
    return passing


def voided_samples(test: ProductionTest) -> dict[str, str]:
    """The serial of each sample that has a void run, with the laboratory's mark."""
    runs = test.series.runs.values_list("data", flat=True)
    return {run["serial"]: run["void"] for run in runs if run.get("void")}
