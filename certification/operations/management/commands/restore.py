from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from certification.audit.chain import Head
from certification.operations import integrity
from certification.operations.backups.restoring import restore_backup
from certification.operations.management.base import OperatorCommand


class Command(OperatorCommand):
    help = "Fill an empty installation from a backup, on SQLite or PostgreSQL, and check the records."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("archive", type=Path, help="a file that “backup” wrote")

    def handle(self, *args: Any, **options: Any) -> None:
        manifest = restore_backup(options["archive"])
        self.stdout.write(f"Restored the backup of {manifest.made_at}: {manifest.summary}.")
        for name in manifest.secrets_left_out:
            self.stdout.write(f"Before you start the portal, set {name} to the value that it had then.")
        self.fail_on(integrity.problems([Head(manifest.audit_number, manifest.audit_digest)]))
        self.stdout.write("The audit trail and every stored file are intact.")
