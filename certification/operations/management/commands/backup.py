from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings

from certification.operations.backups.writing import write_backup
from certification.operations.management.base import OperatorCommand
from certification.operations.secrets import SECRETS, notices


class Command(OperatorCommand):
    help = "Write the database, the stored files and the keys to one archive. The portal may keep running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("archive", type=Path, help="a new file, or a folder for a file named by date and time")

    def handle(self, *args: Any, **options: Any) -> None:
        path, manifest, missing = write_backup(options["archive"])
        self.stdout.write(f"Wrote {path}: {manifest.summary}. It holds keys, so keep it as you would a password.")
        for secret in SECRETS:
            name = secret.variable
            if name in manifest.secrets_left_out:
                self.stdout.write(f"{name} comes from the environment and is not in the archive. Keep it as well.")
            else:
                self.stdout.write(f"The archive holds {secret.file}, which stands in for {name}.")
        for notice in notices(settings.SECRET_SOURCES):
            self.stdout.write(notice)
        self.fail_on(missing)
