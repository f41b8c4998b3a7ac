from certification.jobs.registry import job
from certification.organizations.actions.departures import TELL_OF_STALLS
from certification.reminders import stalls, sweep


@job(sweep.SWEEP, daily=True, priority=5)
def send_reminders() -> None:
    sweep.sweep()


@job(TELL_OF_STALLS, daily=True, priority=5)
def tell_of_stalls() -> None:
    stalls.tell_of_stalls()
