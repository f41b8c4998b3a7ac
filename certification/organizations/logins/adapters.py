"""What allauth asks of the portal."""

import hashlib
from base64 import urlsafe_b64encode
from functools import cache
from typing import Any
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from allauth.mfa.adapter import DefaultMFAAdapter
from cryptography.fernet import Fernet, InvalidToken
from django.conf import settings
from django.db import transaction
from django.http import HttpRequest
from django.urls import reverse

from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Unavailable
from certification.jobs.mail import send_mail, send_secret_link

_NOTICES = {
    "password_changed": ("password.changed", "Your password was changed"),
    "password_reset": ("password.reset", "Your password was reset"),
    "password_set": ("password.set", "Your password was set"),
    "totp_activated": ("authenticator.added", "Two-factor login was turned on"),
    "totp_deactivated": ("authenticator.removed", "Two-factor login was turned off"),
    "recovery_codes_generated": ("recovery_codes.replaced", "Your recovery codes were replaced"),
}
_KEYS_KEPT = "Any API tokens and calendar address that you have still work."


class AccountAdapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """Failed logins count for the address in lower case, which is how the account is looked up.

        allauth's own key includes the Host header, which a client can spell in many ways.
        """
        return f"login:{credentials.get('email', '').lower()}"

    def add_message(
        self, request: HttpRequest, level: int, message_template: str | None = None, *args: Any, **kwargs: Any
    ) -> None:
        if message_template != "account/messages/logged_in.txt":
            super().add_message(request, level, message_template, *args, **kwargs)

    def send_password_reset_mail(self, user: User, email: str, context: dict[str, Any]) -> None:
        """The link is built on the portal's own address, whatever host the request named."""
        hours = settings.PASSWORD_RESET_TIMEOUT // 3600
        body = (
            f"Follow this link within {hours} hours to choose a new password. That also ends your API tokens and "
            "calendar address. If you did not ask for it, do nothing."
        )
        link = urlsplit(context["password_reset_url"]).path
        send_secret_link(user, subject="Reset your ReliefCert password", body=body, link=link)

    def send_notification_mail(self, template_prefix: str, user: User, context: Any = None, email: Any = None) -> None:
        if notice := _NOTICES.get(template_prefix.rpartition("/")[2]):
            action, what = notice
            keys = getattr(self.request, "ended_keys", _KEYS_KEPT) if action.startswith("password.") else ""
            notify(user, action, what, keys)


@transaction.atomic
def notify(user: User, action: str, what: str, more: str = "") -> None:
    trail.record(action, user, by=user)
    body = f"{what} on ReliefCert. If this was not you, reset your password and tell your administrator.\n\n{more}"
    send_mail(user, subject=what, body=body.strip(), link=reverse("accounts:profile"))


class TwoFactorAdapter(DefaultMFAAdapter):
    def get_totp_issuer(self) -> str:
        """The host tells two installations apart in an authenticator app."""
        return f"ReliefCert {urlsplit(settings.SITE_URL).hostname}"

    def encrypt(self, text: str) -> str:
        return cipher(settings.SIGNING_PASSPHRASE).encrypt(text.encode()).decode()

    def decrypt(self, encrypted_text: str) -> str:
        try:
            return cipher(settings.SIGNING_PASSPHRASE).decrypt(encrypted_text).decode()
        except InvalidToken as error:
            raise Unavailable("Your authenticator cannot be read. Ask the portal's operator to reset it.") from error


@cache
def cipher(passphrase: str) -> Fernet:
    """From the passphrase of the signing keys, since that is the one secret that is checked at every start."""
    key = hashlib.pbkdf2_hmac("sha256", passphrase.encode(), b"reliefcert authenticators", 200_000)
    return Fernet(urlsafe_b64encode(key))
