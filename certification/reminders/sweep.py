"""The daily sweep. First every notice is written down, then each person's are sent as one digest.

Both halves can run twice or at once: a notice is unique, and is marked as sent in the transaction that queues its mail.
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import islice

from django.conf import settings
from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone

from certification.accounts.models import User
from certification.jobs.mail import Letter, send_many
from certification.organizations.models import Organization
from certification.organizations.roles import memberships
from certification.reminders.dues import Due
from certification.reminders.models import Notice
from certification.reminders.queries import REMEMBERED
from certification.reminders.scales import Stage, current_stage
from certification.reminders.sources import SOURCES

SWEEP = "reminders.sweep"
LONGEST_DIGEST = 100
_AHEAD = timedelta(days=367)
_BATCH = 500


class Audience:
    """Who hears of what, read once."""

    def __init__(self) -> None:
        self.members: dict[int, set[int]] = defaultdict(set)
        self.body: set[int] = set()
        self.reviewers: set[int] = set()
        rows = memberships().values_list("user", "organization", "organization__kind", "is_signer")
        for user, organization, kind, is_signer in rows.iterator():
            self.members[organization].add(user)
            if kind == Organization.Kind.BODY:
                self.body.add(user)
                self.reviewers.update([user] * is_signer)

    def of(self, due: Due, stage: Stage) -> set[int]:
        if due.people:
            first = due.people()
        elif due.organization_id is not None:
            first = self.members[due.organization_id]
        else:
            first = {due.assignee_id} if due.assignee_id in self.reviewers else self.reviewers
        return first | self.body if stage.to_body else first


def sweep() -> int:
    """Returns the number of digests that this call queued."""
    today = timezone.localdate()
    Notice.objects.filter(sent=False, found_on__lt=today).delete()  # left by a crash, and perhaps no longer true
    Notice.objects.filter(due_on__lt=today - 2 * REMEMBERED).delete()
    notices = _notices(today)
    while batch := list(islice(notices, _BATCH)):
        Notice.objects.bulk_create(batch, ignore_conflicts=True)
    people = list(Notice.objects.filter(sent=False).values_list("user", flat=True).distinct())
    return sum(_send_digest(user_id, today) for user_id in people)


def _notices(today: date) -> Iterator[Notice]:
    audience = Audience()
    for source in SOURCES:
        for due in source.between(today, today - REMEMBERED, today + _AHEAD):
            if stage := current_stage(source.scale, due.due_on, today):
                key, text = f"{due.key}:{due.due_on}:{stage.name}", _sentence(due, today)
                for user_id in sorted(audience.of(due, stage)):
                    yield Notice(user_id=user_id, key=key, due_on=due.due_on, text=text, link=due.link, found_on=today)


def _sentence(due: Due, today: date) -> str:
    ahead, past = ("ends", "ended") if due.organization_id else ("is due", "was due")
    return f"{due.title} {ahead if today <= due.due_on else past} on {due.due_on}, {due.when(today)}. {due.advice}"


@transaction.atomic
def _send_digest(user_id: int, today: date) -> bool:
    user = User.objects.select_for_update(no_key=True).get(pk=user_id)
    waiting = Notice.objects.filter(user=user, sent=False)
    shown = list(waiting.order_by("due_on", "pk")[:LONGEST_DIGEST])
    if not shown:
        return False
    count = waiting.update(sent=True)
    context = {"notices": shown, "more": count - len(shown), "site": settings.SITE_URL}
    body, html = (render_to_string(f"reminders/digest.{kind}", context) for kind in ("txt", "html"))
    subject = f"{count:,} reminder{'s' * (count > 1)} from ReliefCert, {today}"
    send_many([Letter(user, subject, body, reverse("reminders:list"), html)])
    return True
