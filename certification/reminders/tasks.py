from certification.jobs.registry import job
from certification.reminders import sweep


@job(sweep.SWEEP, daily=True, priority=5)
def send_reminders() -> None:
    sweep.sweep()
