"""A real SMTP server on this machine."""

from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller

from tests.harness.processes import free_port, wait_until


class MailServer:
    """``messages`` holds what it took. While ``refusing`` is set, it takes nothing."""

    def __init__(self):
        self.messages = []
        self.refusing = False
        self.port = free_port()
        self.url = f"smtp://127.0.0.1:{self.port}"
        self._controller = Controller(self, "127.0.0.1", self.port, server_hostname="localhost", ready_timeout=60)
        self._controller.start()

    async def handle_DATA(self, server, session, envelope):
        if self.refusing:
            return "451 Try again later"
        self.messages.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"

    def to(self, recipient, subject=""):
        """The messages to a user or an address that have these words in their subject."""
        address = getattr(recipient, "email", recipient)
        return [one for one in self.messages if one["To"] == address and subject.lower() in one["Subject"].lower()]

    def wait_for(self, recipient, subject=""):
        return wait_until(lambda: self.to(recipient, subject), f"mail to {recipient} about “{subject}”")[-1]

    def close(self):
        self._controller.stop()


@pytest.fixture(scope="session")
def mail_server():
    server = MailServer()
    yield server
    server.close()


@pytest.fixture
def smtp(mail_server, settings):
    """The server, empty, with this process's mail going to it."""
    mail_server.messages.clear()
    mail_server.refusing = False
    settings.MAIL_DELIVERY_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", mail_server.port
    return mail_server
