from certification.jobs.registry import job
from certification.renewals import actions


@job("renewals.mark", daily=True, priority=1)
def mark_renewals() -> None:
    actions.mark_renewals()
