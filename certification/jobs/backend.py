"""Django's own mail, such as a password reset, goes through the same outbox."""

from collections.abc import Sequence

from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend

from certification.jobs.mail import post
from certification.jobs.models import Mail


class OutboxBackend(BaseEmailBackend):
    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        post([_copy(message, address) for message in email_messages for address in message.recipients()])
        return len(email_messages)


def _copy(message: EmailMessage, address: str) -> Mail:
    html = next((content for content, kind in getattr(message, "alternatives", ()) if kind == "text/html"), "")
    return Mail(recipient=address.lower(), subject=str(message.subject), body=str(message.body), html=html)
