"""Clear away what is of no further use. The records and their trail are never touched."""

from datetime import timedelta

from django.core.management import call_command
from django.db.models import Exists, OuterRef
from django.utils import timezone

from certification.jobs.models import Heartbeat, Job, Mail

KEEP = timedelta(days=30)


def tidy() -> None:
    now = timezone.now()
    old = Job.objects.filter(finished_at__lt=now - KEEP)
    # A finished job stays while it hides an earlier failure of the same work, which would else be the latest again.
    earlier = Job.objects.filter(name=OuterRef("name"), subject=OuterRef("subject"), pk__lt=OuterRef("pk"))
    old.filter(~Exists(earlier.filter(status=Job.Status.FAILED)), status=Job.Status.DONE).delete()
    Mail.objects.filter(sent_at__lt=now - KEEP).exclude(body="", html="").update(body="", html="")
    Heartbeat.objects.filter(seen_at__lt=now - timedelta(days=1)).delete()
    call_command("clearsessions")
