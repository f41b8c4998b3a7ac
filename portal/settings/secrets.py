"""The installation's secrets: those that the operator gives, or else those that it makes for itself."""

import contextlib
import os
import secrets
import tempfile
from pathlib import Path

from certification.operations.secrets import Secret, Source
from certification.signing.formats import ROOTS_FILE
from portal import environment


def read_secret(secret: Secret, home: Path) -> tuple[str, Source]:
    given = environment.text(secret.variable)
    file = home / secret.file
    if not given:
        return stored_secret(file), Source.FILE
    if given.startswith("$") and not (home / secret.mark).exists():
        if not (home / ROOTS_FILE).exists():  # it has never started, so nothing rests on an earlier reading
            secret.mark_as_literal(home)
        elif named := environment.followed(secret.variable):
            return named, Source.NAMED_VARIABLE
        elif file.exists():
            return stored_secret(file), Source.FILE_DESPITE_VARIABLE
    return given, Source.VARIABLE


def stored_secret(path: Path) -> str:
    """Read the secret at ``path``, making it first if need be. Processes that race all get the same one."""
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
            draft.write(secrets.token_urlsafe(64))
            draft.flush()
            os.fsync(draft.fileno())
            with contextlib.suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_text().strip()
