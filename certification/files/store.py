"""Write and read the file store."""

import hashlib
import os
import re
import tempfile
from io import BytesIO
from pathlib import Path

from django.conf import settings
from django.http import FileResponse

from certification.common.errors import Unavailable
from certification.files.models import StoredFile


def store(data: bytes, name: str) -> StoredFile:
    """Put the bytes on disk before the row exists, so that no row ever points at nothing."""
    name = "".join(character for character in name if character.isprintable())[-255:] or "file"
    digest = hashlib.sha256(data).hexdigest()
    suffix = re.search(r"\.[a-z0-9]{1,5}$", name.lower())
    file = StoredFile(name=name, sha256=digest, size=len(data))
    file.path = f"{digest[:2]}/{digest}{suffix[0] if suffix else ''}"
    try:
        write_durably(location(file), data)
    except OSError as error:
        raise Unavailable(f"The file store cannot be written ({error.strerror}). Nothing was saved.") from error
    file.save()
    return file


def read(file: StoredFile) -> bytes:
    try:
        data = location(file).read_bytes()
    except OSError as error:
        raise Unavailable(f"The stored file “{file.name}” cannot be read ({error.strerror}).") from error
    if hashlib.sha256(data).hexdigest() != file.sha256:
        raise Unavailable(f"The stored file “{file.name}” has been altered: it no longer matches its hash.")
    return data


def download(file: StoredFile) -> FileResponse:
    """Always as an attachment, so that nothing a user sent runs in our pages. Check who asks first."""
    kind = "application/pdf" if file.path.endswith(".pdf") else "application/octet-stream"
    return FileResponse(BytesIO(read(file)), as_attachment=True, filename=file.name, content_type=kind)


def is_writable() -> bool:
    try:
        Path(settings.FILES_ROOT).mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=settings.FILES_ROOT, buffering=0) as probe:
            probe.write(b"probe")
    except OSError:
        return False
    return True


def location(file: StoredFile) -> Path:
    return Path(settings.FILES_ROOT) / file.path


def write_durably(target: Path, data: bytes) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=target.parent, suffix=".part", delete=False) as draft:
        draft.write(data)
        draft.flush()
        os.fsync(draft.fileno())
    Path(draft.name).replace(target)
