from certification.jobs.registry import job
from certification.renewals import actions
from certification.testruns.picks import FOLLOW_SAMPLES


@job("renewals.mark", daily=True, priority=1)
def mark_renewals() -> None:
    actions.follow_all()


@job(FOLLOW_SAMPLES)
def follow(series_id: int) -> None:
    actions.follow_series(series_id)
