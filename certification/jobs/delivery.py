"""Hand a message to the mail server."""

from email.utils import parseaddr

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import EmailMultiAlternatives, get_connection
from django.core.validators import validate_email
from django.utils import timezone

from calculations.errors import Refusal
from certification.common.errors import Unavailable
from certification.jobs.models import Mail


def deliver(mail_id: int) -> None:
    """With no mail server set, the message stays in the outbox.

    A crash just after the server took the message sends it again, under the same Message-ID.
    """
    mail = Mail.objects.get(pk=mail_id)
    if mail.sent_at or not settings.MAIL_DELIVERY_BACKEND:
        return
    try:
        validate_email(mail.recipient)
        _message(mail).send()
    except ValidationError as error:
        raise Refusal(f"“{mail.recipient}” is not a mail address.") from error
    except OSError as error:
        raise Unavailable(f"The mail server did not take the message ({error}).") from error
    erased = {"body": "", "html": ""} if mail.secret else {}
    Mail.objects.filter(pk=mail_id).update(sent_at=timezone.now(), **erased)


def _message(mail: Mail) -> EmailMultiAlternatives:
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    return EmailMultiAlternatives(
        mail.subject,
        mail.body,
        to=[mail.recipient],
        headers={"Message-ID": f"<{mail.message_id}@{domain}>", "Auto-Submitted": "auto-generated"},
        alternatives=[(mail.html, "text/html")] if mail.html else [],
        connection=get_connection(settings.MAIL_DELIVERY_BACKEND),
    )
