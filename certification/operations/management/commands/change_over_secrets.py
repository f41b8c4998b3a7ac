from typing import Any

from django.conf import settings

from certification.operations.changeover import change_over
from certification.operations.management.base import OperatorCommand
from certification.operations.secrets import KEY_PASSPHRASE, SECRET_KEY, notices

_AFTERWARDS = {
    KEY_PASSPHRASE: "Earlier backups still hold the keys with their old passphrase. Destroy them or keep them safe.",
    SECRET_KEY: "Everyone must log in again, and links to reset a password no longer work.",
}


class Command(OperatorCommand):
    help = "Start to use a passphrase or secret key that begins with “$”. Stop the portal first."

    def handle(self, *args: Any, **options: Any) -> None:
        changed = change_over()
        for secret in changed:
            self.stdout.write(f"{secret.variable} is now in use, and {secret.file} is deleted. {_AFTERWARDS[secret]}")
        left = notices({secret: source for secret, source in settings.SECRET_SOURCES.items() if secret not in changed})
        for notice in left:
            self.stdout.write(notice)
        if not changed and not left:
            self.stdout.write("There is nothing to change over.")
