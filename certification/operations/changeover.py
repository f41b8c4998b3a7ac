"""Change over from the secrets that an installation made for itself to those that its operator gave."""

import os

from allauth.mfa.models import Authenticator
from cryptography.fernet import InvalidToken
from django.conf import settings
from django.db import transaction

from calculations.errors import Refusal
from certification.audit import trail
from certification.operations import installation
from certification.operations.secrets import KEY_PASSPHRASE, Secret, Source
from certification.organizations.logins.adapters import cipher
from certification.signing import authority
from certification.signing.models import Certificate

_ENCRYPTED = ("secret", "seed")
"""The keys of an authenticator's data under which allauth keeps a secret."""


def change_over() -> list[Secret]:
    """Gives the secrets that were changed. If it is interrupted, it can be run again."""
    installation.require_ready()
    waiting = [secret for secret, source in settings.SECRET_SOURCES.items() if source == Source.FILE_DESPITE_VARIABLE]
    for secret in waiting:
        if len(os.environ[secret.variable]) < authority.MIN_PASSPHRASE_LENGTH:
            raise Refusal(
                f"{secret.variable} needs at least {authority.MIN_PASSPHRASE_LENGTH} characters. Give a longer value "
                f"that also begins with “$”, or remove the variable and keep {secret.file}. Nothing was changed."
            )
    for secret in waiting:
        if secret == KEY_PASSPHRASE:
            _encrypt_again(settings.SIGNING_PASSPHRASE, os.environ[secret.variable])
        secret.mark_as_literal(settings.HOME)
        (settings.HOME / secret.file).unlink()
    return waiting


@transaction.atomic
def _encrypt_again(old: str, new: str) -> None:
    if authority.opens_root(new):  # an earlier run got this far
        return
    for certificate in Certificate.objects.select_for_update(no_key=True).exclude(encrypted_key=""):
        certificate.encrypted_key = authority.unlock(certificate).encrypted_key(new)
        certificate.save()
    for authenticator in Authenticator.objects.select_for_update():
        for name in authenticator.data.keys() & _ENCRYPTED:
            try:
                plain = cipher(old).decrypt(authenticator.data[name])
            except InvalidToken:  # it was unreadable before, and its owner needs ``reset_two_factor`` either way
                continue
            authenticator.data[name] = cipher(new).encrypt(plain).decode()
        authenticator.save()
    trail.record("root.passphrase_changed", authority.current_root(), by=None)
