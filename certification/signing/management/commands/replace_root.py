import os
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from calculations.errors import Refusal
from certification.signing import authority, keys


class Command(BaseCommand):
    help = "Sign under a new root from now on: a fresh one, or the body's own. Earlier documents still verify."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--certificate", type=Path, metavar="ROOT.pem", help="the body's own CA certificate")
        parser.add_argument(
            "--key",
            type=Path,
            metavar="KEY.pem",
            help="its RSA key; a passphrase goes in RELIEFCERT_ROOT_KEY_PASSPHRASE",
        )

    def handle(self, *args: Any, certificate: Path | None, key: Path | None, **options: Any) -> None:
        try:
            root = authority.replace_root(_supplied(certificate, key))
        except Refusal as refusal:
            raise CommandError(str(refusal), returncode=2) from refusal
        self.stdout.write(f"The root is now “{root.name}”, SHA-256 {root.fingerprint}.")


def _supplied(certificate: Path | None, key: Path | None) -> keys.Identity | None:
    if not certificate and not key:
        return None
    if not certificate or not key:
        raise Refusal("Give both --certificate and --key, or neither.")
    passphrase = os.environ.get("RELIEFCERT_ROOT_KEY_PASSPHRASE", "")
    try:
        return keys.load(certificate.read_bytes(), key.read_bytes(), passphrase)
    except OSError as error:
        raise Refusal(f"{error.filename} cannot be read: {error.strerror}.") from error
