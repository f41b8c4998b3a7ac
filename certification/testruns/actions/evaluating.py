from django.db import transaction
from django.shortcuts import get_object_or_404

from calculations.errors import Refusal
from calculations.evaluation import evaluate
from calculations.evaluation.records import differences, to_json
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict
from certification.common.records import lock
from certification.jobs import queue
from certification.testruns import picks
from certification.testruns.actions.state import EVALUATE, changed
from certification.testruns.explanations import unexplained
from certification.testruns.models import Evaluation, Series
from certification.testruns.queries import workable_series


def evaluate_series(series_id: int) -> None:
    """Judge the series as it stands. If it changes meanwhile, the result is dropped: that change queued its own job."""
    series = Series.objects.get(pk=series_id)
    if not series.current_evaluation and series.runs.exists():
        _keep(_judged(series))


def evaluate_again(series: Series) -> None:
    """Replace the current evaluation if today's rules would not write it. The caller holds the lock.

    Under newer rules, and in a frozen series, the data keeps its version: a report that is confirmed stays current.
    """
    stored = series.current_evaluation
    if stored is None:
        return
    try:
        fresh = _judged(series)
    except Refusal:
        _outdate(series)  # its job then fails, and shows the causes on the page of the series
        return
    differs = _stops(stored) != _stops(fresh) or differences(stored.result, fresh.outcome)
    if stored.rules_version < fresh.rules_version or (differs and series.frozen):
        _store(fresh, series)
    elif differs:
        _outdate(series)


def _stops(evaluation: Evaluation) -> tuple[bool, int]:
    """Sentences are not compared, since an upgrade may reword them."""
    return evaluation.provisional, len(evaluation.outcome.blockers)


def _outdate(series: Series) -> None:
    changed(series)
    trail.record("series.outdated_by_corrected_rules", series, by=None)


def _judged(series: Series) -> Evaluation:
    basis = series.as_basis()
    runs = [run.as_run() for run in series.runs.all()]
    result = evaluate(runs, basis)
    return Evaluation(
        series_id=series.pk,
        data_version=series.data_version,
        rules_version=result.rules_version,
        verdict=result.verdict.value,
        provisional=bool(result.blockers or unexplained(series, result)),
        basis=to_json(basis),
        runs=to_json(runs),
        result=to_json(result),
    )


@transaction.atomic
def _keep(evaluation: Evaluation) -> None:
    series = lock(Series.objects.all(), evaluation.series_id)
    if series.data_version == evaluation.data_version and not series.current_evaluation:
        _store(evaluation, series)


def _store(evaluation: Evaluation, series: Series) -> None:
    evaluation.save()
    series.evaluation = evaluation
    series.save(update_fields=["evaluation"])
    details = {"runs": len(evaluation.runs), "rules_version": evaluation.rules_version}
    trail.record("series.evaluated", series, by=None, verdict=evaluation.shown_verdict.label, **details)
    picks.announce(series)


def retry_evaluation(series_id: int, *, by: User) -> None:
    job = queue.latest(EVALUATE, get_object_or_404(workable_series(by), pk=series_id))
    if not job or not job.failed:
        raise Conflict("There is no failed evaluation to try again.")
    queue.retry(job.pk, by=by)
