from django.db import transaction
from django.shortcuts import get_object_or_404

from calculations.evaluation import evaluate
from calculations.evaluation.records import to_json
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict
from certification.common.records import lock
from certification.jobs import queue
from certification.testruns.actions.state import EVALUATE
from certification.testruns.models import Evaluation, Series
from certification.testruns.queries import workable_series


def evaluate_series(series_id: int) -> None:
    """Judge the series as it stands. If it changes meanwhile, the result is dropped: that change queued its own job."""
    series = Series.objects.get(pk=series_id)
    if series.current_evaluation:
        return
    basis, runs = series.as_basis(), [run.as_run() for run in series.runs.all()]
    result = evaluate(runs, basis)
    stored = {"basis": to_json(basis), "runs": to_json(runs), "result": to_json(result)}
    _keep(Evaluation(series_id=series_id, data_version=series.data_version, verdict=result.verdict.value, **stored))


@transaction.atomic
def _keep(evaluation: Evaluation) -> None:
    series = lock(Series.objects.all(), evaluation.series_id)
    if series.data_version != evaluation.data_version or series.current_evaluation:
        return
    evaluation.save()
    series.evaluation = evaluation
    series.save(update_fields=["evaluation"])
    trail.record(
        "series.evaluated", series, by=None, verdict=evaluation.get_verdict_display(), runs=len(evaluation.runs)
    )


def retry_evaluation(series_id: int, *, by: User) -> None:
    job = queue.latest(EVALUATE, get_object_or_404(workable_series(by), pk=series_id))
    if not job or not job.failed:
        raise Conflict("There is no failed evaluation to try again.")
    queue.retry(job.pk, by=by)
