"""Drawings and certificates that users upload."""

from typing import NamedTuple

from django.core.files import File

from calculations.errors import Refusal
from certification.files.models import StoredFile
from certification.files.store import store

MAX_DOCUMENT_BYTES = 20 * 1024 * 1024
DOCUMENT_HELP = "PDF, PNG, JPEG or TIFF, up to 20 MB."
_SUFFIXES_BY_START = {
    b"%PDF-": (".pdf",),
    b"\x89PNG\r\n\x1a\n": (".png",),
    b"\xff\xd8\xff": (".jpg", ".jpeg"),
    b"II*\x00": (".tif", ".tiff"),
    b"MM\x00*": (".tif", ".tiff"),
}


class Document(NamedTuple):
    """An upload as an action takes it: ``store_document(*document)``."""

    data: bytes
    name: str


def uploaded(file: File | None) -> Document | None:
    """Reads no more than it takes to tell that a file is too large."""
    return Document(file.read(MAX_DOCUMENT_BYTES + 1), file.name or "") if file else None


def store_document(data: bytes, name: str) -> StoredFile:
    """Keep a document, under a name that ends as its content says."""
    if len(data) > MAX_DOCUMENT_BYTES:
        raise Refusal(f"“{name}” is too large. Send {DOCUMENT_HELP}")
    for start, suffixes in _SUFFIXES_BY_START.items():
        if data.startswith(start):
            return store(data, name if name.lower().endswith(suffixes) else name + suffixes[0])
    raise Refusal(f"“{name}” is not a kind of file that can be kept. Send {DOCUMENT_HELP}")
