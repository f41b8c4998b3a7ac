"""Queue work, and ask how it stands."""

from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.db.models import Model
from django.utils import timezone

from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict
from certification.common.records import lock
from certification.jobs import doorbell, runner
from certification.jobs.models import Job
from certification.jobs.registry import KINDS


def enqueue(name: str, /, subject: Model | None = None, **arguments: Any) -> Job:
    """The job exists if and only if the caller's transaction commits."""
    return enqueue_many(name, [(subject, arguments)])[0]


def enqueue_many(name: str, work: Iterable[tuple[Model | None, dict[str, Any]]]) -> list[Job]:
    jobs = Job.objects.bulk_create([_new(name, subject=reference(one), arguments=arguments) for one, arguments in work])
    transaction.on_commit(lambda: doorbell.ring(len(jobs)))
    return jobs


def enqueue_daily() -> None:
    """Queue those of today's daily jobs that have not been queued yet."""
    today = timezone.localdate()
    daily = {name for name, kind in KINDS.items() if kind.daily}
    missing = daily - set(Job.objects.filter(name__in=daily, day=today).values_list("name", flat=True))
    Job.objects.bulk_create([_new(name, day=today) for name in sorted(missing)], ignore_conflicts=True)


def latest(name: str, subject: Model | None) -> Job | None:
    return Job.objects.filter(name=name, subject=reference(subject)).order_by("-pk").first()


@transaction.atomic
def retry(job_id: int, *, by: User) -> Job:
    """Give a failed job a fresh set of attempts. The caller checks that this user may."""
    job = lock(Job.objects.all(), job_id)
    if not job.failed:
        raise Conflict("This work has not failed, or someone has started it again already.")
    trail.record("job.retried", job, by=by, error=job.error)
    job.status, job.error, job.due_at, job.finished_at = Job.Status.QUEUED, "", timezone.now(), None
    job.last_attempt = job.attempts + (KINDS[job.name].attempts if job.name in KINDS else 1)
    job.save()
    transaction.on_commit(doorbell.ring)
    return job


def drain() -> int:
    """Run every due job in this process, those that they queue included, and say how many there were."""
    count = 0
    while runner.run_next():
        count += 1
    return count


def reference(subject: Model | None) -> str:
    return "" if subject is None else f"{subject._meta.label_lower}:{subject.pk}"


def _new(name: str, **fields: Any) -> Job:
    return Job(name=name, priority=KINDS[name].priority, last_attempt=KINDS[name].attempts, **fields)
