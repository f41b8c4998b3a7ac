from certification.jobs.registry import job
from certification.testruns import actions
from certification.testruns.actions.state import EVALUATE


@job(EVALUATE)
def evaluate(series_id: int) -> None:
    actions.evaluate_series(series_id)
