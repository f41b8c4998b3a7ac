"""The XML parts inside an xlsx or ods file, held to the limits."""

import io
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from certification.sheets import limits
from certification.sheets.problems import SheetError


class Package:
    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._parts = {info.filename.replace("\\", "/").lower(): info for info in self._archive.infolist()}
        self._bytes = self._tags = 0

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def read(self, name: str) -> bytes:
        info = self._parts[name.lower()]
        self._bytes += info.file_size
        if self._bytes > limits.MOST_UNPACKED_BYTES:
            megabytes = limits.MOST_UNPACKED_BYTES // 1024**2
            raise SheetError(f"The workbook unpacks to more than {megabytes} MB, which is the limit.")
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile("only deflate can be unpacked a piece at a time")
        with self._archive.open(info) as part:
            return part.read(info.file_size)

    def elements(self, name: str) -> Iterator[tuple[str, Element]]:
        """Each element as it ends, with its name less the namespace."""
        content = self.read(name)
        self._tags += content.count(b"<")
        if self._tags > limits.MOST_XML_TAGS:
            raise SheetError(f"The workbook has more than {limits.MOST_XML_TAGS:,} XML tags, which is the limit.")
        if b"<!DOCTYPE" in content or b"\x00" in content[:4]:
            raise ValueError("spreadsheet programs write UTF-8, and declare no entities")
        for _, element in ElementTree.iterparse(io.BytesIO(content)):
            yield local(element.tag), element


@lru_cache(maxsize=1024)
def local(tag: str) -> str:
    return tag.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local(name): value for name, value in element.items()}
