"""How the background work stands."""

from typing import Any

from django.db.models import Count, Min, Q, QuerySet

from certification.accounts.models import User
from certification.jobs.mail import DELIVER
from certification.jobs.models import UNFINISHED, Heartbeat, Job, Mail
from certification.jobs.registry import KINDS


def queue_by_name() -> QuerySet[Job, Any]:
    counts = {status: Count("pk", filter=Q(status=status)) for status in ("queued", "running")}
    return Job.objects.filter(UNFINISHED).values("name").annotate(**counts, since=Min("created_at")).order_by("name")


def failed_jobs() -> QuerySet[Job]:
    return Job.objects.filter(status=Job.Status.FAILED).order_by("-finished_at", "-pk")


def with_mail(jobs: list[Job]) -> list[tuple[Job, Mail | None]]:
    """Each job, with the message that it was to send."""
    ids = {job.pk: job.arguments["mail_id"] for job in jobs if job.name == DELIVER}
    mails = Mail.objects.only("recipient", "subject").in_bulk(ids.values())
    return [(job, mails.get(ids.get(job.pk))) for job in jobs]


def last_daily_jobs() -> list[tuple[str, Job | None]]:
    names = sorted(name for name, kind in KINDS.items() if kind.daily)
    return [(name, Job.objects.filter(name=name, day__isnull=False).order_by("day").last()) for name in names]


def heartbeats(role: str) -> list[Heartbeat]:
    return list(Heartbeat.objects.filter(role=role).order_by("-seen_at")[:50])


def mail_of(user: User) -> QuerySet[Mail]:
    return Mail.objects.filter(recipient=user.email.lower()).order_by("-pk")


def mail_to_newcomers() -> QuerySet[Mail]:
    """Applicants and invited people have no account yet, so they cannot open an outbox of their own."""
    return Mail.objects.exclude(recipient__in=User.objects.values("email")).order_by("-pk")
