"""What a worker process does when the doorbell rings, and when the scheduler calls for a sweep."""

import faulthandler
import time

from django.conf import settings
from django.utils import timezone

from certification.audit.chain import link_waiting
from certification.audit.models import Entry
from certification.jobs import broker, doorbell, queue, runner
from certification.jobs.models import Heartbeat

SHIFT_SECONDS = 2


def work() -> None:
    """Run due jobs for a short while, then ring again, so that a sweep or a shutdown never waits for a backlog."""
    end = time.monotonic() + SHIFT_SECONDS
    while _run_next_within_limit():
        if time.monotonic() > end:
            doorbell.ring()
            return


def sweep() -> None:
    """Make up for whatever was lost: a ring, a worker, or a process that died before linking its audit entry."""
    beat(Heartbeat.Role.SCHEDULER, "scheduler")
    if Entry.objects.filter(number=None).exists():
        link_waiting()
    queue.enqueue_daily()
    broker.forget_delivered()
    doorbell.ring(runner.due()[: doorbell.MOST_RINGS].count())


def beat(role: str, name: str) -> None:
    seen = Heartbeat(role=role, name=name, seen_at=timezone.now())
    Heartbeat.objects.bulk_create(
        [seen], update_conflicts=True, unique_fields=["role", "name"], update_fields=["seen_at"]
    )


def _run_next_within_limit() -> bool:
    """A job that hangs ends the process, with its stack in the log. The lease then runs out as after any crash."""
    faulthandler.dump_traceback_later(settings.JOB_LIMIT_SECONDS, exit=True, file=2)
    try:
        return runner.run_next()
    finally:
        faulthandler.cancel_dump_traceback_later()
