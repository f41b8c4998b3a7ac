import re
from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path
from typing import Any

from calculations.errors import Refusal
from certification.audit.chain import Head, head
from certification.audit.models import Entry
from certification.files.models import StoredFile
from certification.operations import installation, integrity
from certification.operations.management.base import OperatorCommand
from certification.signing import authority, formats, verifying


class Command(OperatorCommand):
    help = "Check the audit trail's chain and the hash of every stored file, and name whatever was altered."

    def add_arguments(self, parser: ArgumentParser) -> None:
        about = "a signed report or certificate, whose head the trail must hold"
        parser.add_argument("documents", nargs="*", type=Path, metavar="PDF", help=about)
        about = "a head that was noted earlier, which the trail must hold"
        parser.add_argument("--head", type=_head, action="append", default=[], metavar="NUMBER:DIGEST", help=about)

    def handle(self, *args: Any, **options: Any) -> None:
        installation.require_table(Entry)
        last, files = head(), StoredFile.objects.count()
        self.fail_on(integrity.problems([*options["head"], *map(_head_in, options["documents"])]))
        self.stdout.write(f"All {last.number} audit entries and {files} stored files are intact.")
        self.stdout.write(f"Head: {last.number}:{last.digest}")


def _head(text: str) -> Head:
    if not (match := re.fullmatch(r"(\d{1,18}):([0-9a-f]{64})", text.strip().lower())):
        raise ArgumentTypeError(f"“{text}” is not an entry's number, a colon and its digest of 64 characters")
    return Head(int(match[1]), match[2])


def _head_in(document: Path) -> Head:
    found = verifying.inspect(document.read_bytes(), verifying.load_roots(authority.roots_pem()))
    if found.problems:
        raise Refusal(f"{document} gives no head that can be trusted.", *found.problems)
    pinned = formats.audit_head(found.data or {})
    if pinned is None:
        raise Refusal(
            f"The signatures of {document} hold, but this version of the portal cannot read its data. "
            "Check it with a later version, or leave it out."
        )
    return Head(*pinned)
