"""Which of the installation's secrets go into a backup."""

from pathlib import Path

from django.conf import settings

from certification.operations.secrets import KEY_PASSPHRASE, SECRETS, Secret
from certification.signing import authority


def left_out() -> list[Secret]:
    """The secrets that the archive will not hold, and that the operator must therefore keep."""
    return [secret for secret in SECRETS if not _is_kept_in_file(secret)]


def key_files(without: list[Secret]) -> list[Path]:
    """The file of a secret that is left out stays out too: it may be a forgotten copy of that very secret."""
    unwanted = {settings.HOME / secret.file for secret in without}
    found = (*settings.HOME.glob("secret.key"), *sorted(settings.HOME.glob("keys/*")))
    return [path for path in found if path.is_file() and path.suffix != ".part" and path not in unwanted]


def _is_kept_in_file(secret: Secret) -> bool:
    is_file = settings.SECRET_SOURCES[secret].is_file
    if secret != KEY_PASSPHRASE or not authority.has_root():
        return is_file
    # The backup may be run with other settings than the portal, so the root key is asked which passphrase is real.
    if authority.opens_root(settings.SIGNING_PASSPHRASE):
        return is_file
    file = settings.HOME / secret.file
    return file.is_file() and authority.opens_root(file.read_text().strip())
