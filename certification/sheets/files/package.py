"""The XML parts inside an xlsx or ods file, held to the limits."""

import io
import posixpath
import re
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import Any
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from certification.sheets import limits
from certification.sheets.files import PASSWORD
from certification.sheets.problems import SheetError

DAMAGE = (zipfile.BadZipFile, zlib.error, struct.error, ParseError, EOFError, OSError)
NONSENSE = (ValueError, LookupError, OverflowError, RuntimeError)
_ESCAPE = re.compile("_x(00[0-9A-Fa-f]{2})_")
PIECE = 128 * 1024
_MOUTHFUL = 4096
"""Fed so little at a time, the parser is twice as quick: elements are gone before the garbage collector sees them."""
Thinning = Callable[[Iterable[bytes]], Iterator[bytes]]
_DOCTYPES = tuple("<!DOCTYPE".encode(encoding) for encoding in ("utf-8", "utf-16-le", "utf-16-be"))


class Package:
    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._parts = {_key(info.filename): info for info in self._archive.infolist()}
        self._unpacked = self._parsed = self._tags = 0

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._parts

    def start_of(self, name: str) -> bytes:
        return next(self._pieces(name), b"") if name in self else b""

    def elements(self, name: str, *wanted: str, thinned: Thinning = iter) -> Iterator[tuple[str, Element]]:
        """Each wanted element as it ends, with its name less the namespace."""
        return elements(self._counted(thinned(self._pieces(name))), *wanted)

    def links(self, name: str) -> list[tuple[str, str, str]]:
        """The kind, id and name of each part that this one refers to. The package itself has no name."""
        folder, file = posixpath.split(name)
        if (listing := posixpath.join(folder, "_rels", f"{file}.rels")) not in self:
            return []
        found = (link for _, link in self.elements(listing, "Relationship"))
        return [
            (link.get("Type", "").rpartition("/")[2], link.get("Id", ""), _resolved(folder, link.get("Target", "")))
            for link in found
        ]

    def _pieces(self, name: str) -> Iterator[bytes]:
        if name not in self:
            raise zipfile.BadZipFile("a part is missing")
        info = self._parts[_key(name)]
        if info.flag_bits & 1:
            raise SheetError(PASSWORD)
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # No other unpacks piece by piece.
            raise SheetError("The workbook is packed in a way that spreadsheet programs do not use. Save it again.")
        with self._archive.open(info) as part:
            while piece := part.read(PIECE):
                self._unpacked += len(piece)
                if self._unpacked - self._parsed > limits.MOST_EMPTY_BYTES:
                    raise SheetError(f"The workbook is too large when it is unpacked. {limits.EMPTY_FORMATTING}")
                yield piece

    def _counted(self, pieces: Iterable[bytes]) -> Iterator[bytes]:
        for piece in pieces:
            self._parsed += len(piece)
            self._tags += piece.count(b"<")
            if self._parsed > limits.MOST_UNPACKED_BYTES:
                megabytes = limits.MOST_UNPACKED_BYTES // 1024**2
                raise SheetError(f"The workbook unpacks to more than {megabytes} MB, which is the limit.")
            if self._tags > limits.MOST_XML_TAGS:
                raise SheetError(f"The workbook has more than {limits.MOST_XML_TAGS:,} XML tags, which is the limit.")
            yield piece


def elements(pieces: Iterable[bytes], *wanted: str) -> Iterator[tuple[str, Element]]:
    """Of any XML. An element is emptied once the caller has had it, so that memory stays small."""
    parser: Any = XMLPullParser()
    before, begun, busy, names = b"", False, False, frozenset(wanted)
    for piece in pieces:
        if not begun and any(doctype in before[-20:] + piece for doctype in _DOCTYPES):
            raise SheetError(
                "The workbook's XML has a DOCTYPE, which spreadsheet programs do not write. Save it again."
            )
        text, before = piece if before else piece.lstrip(), piece or before
        # The parser goes through an unfinished tag again at each feed, so one without end gets whole pieces.
        step = _MOUTHFUL if busy else len(text) + 1
        busy = False
        for start in range(0, len(text), step):
            parser.feed(text[start : start + step])
            for _, element in parser.read_events():
                begun = busy = True
                if (name := local(element.tag)) in names:
                    yield name, element
                    element.clear()
    parser.close()


def _key(name: str) -> str:
    return unquote(name).replace("\\", "/").lstrip("/").lower()


def _resolved(folder: str, target: str) -> str:
    return posixpath.normpath(posixpath.join("/", folder, target.replace("\\", "/"))).lstrip("/")


@lru_cache(maxsize=1024)
def local(tag: str) -> str:
    return tag.rpartition("}")[2]


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def attributes(element: Element) -> dict[str, str]:
    return {local(name): value for name, value in element.items()}


def children(element: Element, name: str) -> list[Element]:
    return [child for child in element if local(child.tag) == name]
