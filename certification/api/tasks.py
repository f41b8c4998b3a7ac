from certification.api.core.idempotency import forget_old_receipts
from certification.jobs.registry import job


@job("api.tidy", daily=True, priority=9)
def tidy() -> None:
    forget_old_receipts()
