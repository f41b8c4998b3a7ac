"""Claim a job, run it under a lease, and note how it ended."""

import logging
import time
from datetime import datetime, timedelta

from django.conf import settings
from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone

from calculations.errors import Refusal
from certification.audit.details import text
from certification.common.errors import Unavailable
from certification.jobs.models import UNFINISHED, Job
from certification.jobs.pulse import every
from certification.jobs.registry import KINDS

logger = logging.getLogger(__name__)

UNEXPECTED = "An unexpected error stopped the work. The portal's log has the details."
ABANDONED = "The worker stopped before the work was done."
LONGEST_WAIT_SECONDS = 3600


def due() -> QuerySet[Job]:
    """Those whose turn has come, and those whose worker has let the lease run out."""
    return Job.objects.filter(UNFINISHED, due_at__lte=timezone.now())


def run_next() -> bool:
    """False if nothing is due."""
    while job := due().order_by("priority", "due_at", "pk").first():
        if job.attempts >= job.last_attempt:
            _finish(job, Job.Status.FAILED, ABANDONED)
        elif _claim(job):
            _run(job)
            return True
    return False


def _claim(job: Job) -> bool:
    unclaimed = due().filter(pk=job.pk, attempts=job.attempts)
    job.attempts += 1
    return bool(unclaimed.update(status=Job.Status.RUNNING, attempts=job.attempts, due_at=_lease_end()))


def _run(job: Job) -> None:
    started = time.monotonic()
    about = {"job": job.pk, "job_name": job.name, "attempt": job.attempts}
    try:
        with every(settings.JOB_LEASE_SECONDS / 3, lambda: _renew(job)):
            KINDS[job.name].run(**job.arguments)
    except Unavailable as error:
        logger.warning("Job put off: %s", error, extra=about)
        _put_off(job, str(error))
    except Refusal as refusal:
        logger.warning("Job refused: %s", refusal, extra=about)
        _finish(job, Job.Status.FAILED, str(refusal))
    except Exception:
        logger.exception("Job broke", extra=about)
        _put_off(job, UNEXPECTED)
    else:
        _finish(job, Job.Status.DONE)
        logger.info("Job done", extra=about | {"seconds": round(time.monotonic() - started, 3)})


def _put_off(job: Job, error: str) -> None:
    if not connection.in_atomic_block:
        connection.close()  # a lost connection may be the very reason
    if job.attempts >= job.last_attempt:
        _finish(job, Job.Status.FAILED, error)
        return
    failures = max(0, KINDS[job.name].attempts - (job.last_attempt - job.attempts) - 1) if job.name in KINDS else 0
    wait = timedelta(seconds=min(settings.JOB_RETRY_SECONDS * 4**failures, LONGEST_WAIT_SECONDS))
    _held(job).update(status=Job.Status.QUEUED, error=text(error), due_at=timezone.now() + wait)


def _finish(job: Job, status: str, error: str = "") -> None:
    _held(job).update(status=status, error=text(error), finished_at=timezone.now())


def _renew(job: Job) -> None:
    _held(job).filter(status=Job.Status.RUNNING).update(due_at=_lease_end())


def _held(job: Job) -> QuerySet[Job]:
    """Empty once another worker has taken the job over."""
    return Job.objects.filter(UNFINISHED, pk=job.pk, attempts=job.attempts)


def _lease_end() -> datetime:
    return timezone.now() + timedelta(seconds=settings.JOB_LEASE_SECONDS)
