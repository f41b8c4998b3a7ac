"""Queue mail. A message is a row, so it is sent only if the caller's transaction commits, and is never lost."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.conf import settings
from django.db import transaction
from django.template.loader import render_to_string

from certification.accounts.models import User
from certification.audit.details import text
from certification.jobs import queue
from certification.jobs.models import Job, Mail

DELIVER = "jobs.deliver_mail"
_BATCH = 500

Recipients = Iterable[User | str] | User | str


@dataclass(frozen=True)
class Letter:
    to: Recipients
    subject: str
    body: str
    link: str = ""
    """A path in the portal."""
    html: str | None = None
    """Markup that is already escaped, to show in place of the body."""
    secret: bool = False


def send_mail(to: Recipients, *, subject: str, body: str, link: str = "") -> list[Mail]:
    """Each recipient gets a message of their own."""
    return send_many([Letter(to, subject, body, link)])


def send_secret_link(to: Recipients, *, subject: str, body: str, link: str) -> list[Mail]:
    """For a link that lets its holder in. The message's text is erased as soon as it is sent."""
    return send_many([Letter(to, subject, body, link, secret=True)])


def send_many(letters: Iterable[Letter]) -> list[Mail]:
    """As ``send_mail``, in a few queries for hundreds of letters."""
    return post([mail for letter in letters for mail in _copies(letter)])


@transaction.atomic(savepoint=False)
def post(mails: list[Mail]) -> list[Mail]:
    for mail in mails:
        mail.subject = " ".join(text(mail.subject).split())[:300]
        mail.recipient, mail.body, mail.html = text(mail.recipient), text(mail.body), text(mail.html)
    _queue(Mail.objects.bulk_create(mails, _BATCH))
    return mails


@transaction.atomic
def release_kept() -> None:
    """Queue what was kept in the outbox while no mail server was set."""
    if settings.MAIL_DELIVERY_BACKEND:
        jobs = Job.objects.filter(name=DELIVER).exclude(status=Job.Status.DONE)
        in_hand = set(jobs.values_list("subject", flat=True))
        kept = [mail for mail in Mail.objects.filter(sent_at=None).only("pk") if queue.reference(mail) not in in_hand]
        _queue(kept)


def _queue(mails: list[Mail]) -> None:
    queue.enqueue_many(DELIVER, [(mail, {"mail_id": mail.pk}) for mail in mails])


def _copies(letter: Letter) -> Iterator[Mail]:
    address = settings.SITE_URL + letter.link if letter.link and letter.link.startswith("/") else letter.link
    body = f"{letter.body.rstrip()}\n\n{address}\n" if address else letter.body
    html = render_to_string("jobs/mail.html", {"letter": letter, "address": address})
    for recipient in _addresses(letter.to):
        yield Mail(recipient=recipient, subject=letter.subject, body=body, html=html, secret=letter.secret)


def _addresses(to: Recipients) -> list[str]:
    people = [to] if isinstance(to, User | str) else to
    addresses = (one if isinstance(one, str) else one.email for one in people if getattr(one, "is_active", True))
    return sorted({address.strip().lower() for address in addresses} - {""})
