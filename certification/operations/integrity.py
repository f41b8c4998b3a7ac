"""Check the audit trail and every stored file. Time grows with their size, and memory does not."""

import hashlib
from collections.abc import Iterable, Iterator
from pathlib import PurePosixPath

from certification.audit import checking
from certification.audit.chain import Head
from certification.files.models import StoredFile
from certification.files.store import location


def problems(known_heads: Iterable[Head] = ()) -> Iterator[str]:
    yield from checking.problems(known_heads)
    for file in StoredFile.objects.order_by("pk").iterator(2000):
        if fault := _fault(file):
            yield f"Stored file {file.pk} (“{file.name}”, at {file.path}) {fault}."


def _fault(file: StoredFile) -> str:
    try:
        with location(file).open("rb") as content:
            digest = hashlib.file_digest(content, "sha256").hexdigest()
    except FileNotFoundError:
        return "is missing"
    except OSError as error:
        return f"cannot be read ({error.strerror})"
    return "" if digest == file.sha256 == PurePosixPath(file.path).stem else "was altered: it does not match its hash"
