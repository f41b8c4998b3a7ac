"""The print headers and text boxes of an xls worksheet, from the records that xlrd makes nothing of."""

import struct
from contextlib import suppress

from xlrd.biffh import XL_CONTINUE, XL_EOF, XL_OBJ, XL_TXO, unpack_string, unpack_unicode

from certification.sheets.files.margins import FOOTER, HEADER, TEXT_BOX, Margin, sections

_PLACES = {0x14: HEADER, 0x15: FOOTER}
_OTHER_PAGES, _CHART, _VIEW, _END_OF_VIEW = 0x89C, 0x809, 0x1AA, 0x1AB
RECORDS = frozenset((*_PLACES, _OTHER_PAGES, _CHART, XL_EOF, _VIEW, _END_OF_VIEW, XL_OBJ, XL_TXO, XL_CONTINUE))
_SHAPES = (1, 2, 3, 4, 6, 9, 30)
"""The kinds of object that are drawn. The others are comments, buttons and the like."""


class Margins:
    """Is shown a worksheet's records in their order."""

    def __init__(self, version: int, encoding: str) -> None:
        self.unicode, self.encoding = version >= 80, encoding
        self.begin()

    def begin(self) -> None:
        self.found: list[Margin] = []
        self.in_shape = False
        self._depth = self._awaited = 0
        self._text = b""

    def add(self, kind: int, data: bytes) -> None:
        if kind in (_CHART, _VIEW):  # Each has print headers of its own.
            self._depth += 1
        elif kind in (XL_EOF, _END_OF_VIEW):
            self._depth -= 1
        elif self._depth <= 0:
            with suppress(struct.error, ValueError, LookupError):
                self._read(kind, data)

    def _read(self, kind: int, data: bytes) -> None:
        if kind in _PLACES and data:
            coded = unpack_unicode(data, 0) if self.unicode else unpack_string(data, 0, self.encoding)
            self.found += sections(_PLACES[kind], coded)
        elif kind == _OTHER_PAGES and not any(data[12:28]):  # Otherwise it names a custom view.
            self._read_other_pages(data)
        elif kind == XL_OBJ:
            self.in_shape, self._awaited = self.unicode and data[4] in _SHAPES, 0
        elif kind == XL_TXO and self.in_shape:
            self._text, (self._awaited,) = b"", struct.unpack_from("<H", data, 10)
        elif kind == XL_CONTINUE and self._awaited:
            wide = data[1:] if data[0] & 1 else data[1:].decode("latin-1").encode("utf-16-le")
            self._text += wide
            if len(self._text) >= 2 * self._awaited:
                self.found.append((TEXT_BOX, self._text[: 2 * self._awaited].decode("utf-16-le", "replace")))
                self._awaited = 0

    def _read_other_pages(self, data: bytes) -> None:
        switches, *lengths = struct.unpack_from("<5H", data, 28)
        position = 38
        for length, place, switch in zip(lengths, (HEADER, FOOTER) * 2, (1, 1, 2, 2), strict=True):
            if length:
                if switches & switch:
                    self.found += sections(place, unpack_unicode(data, position))
                position += 3 + length * (2 if data[position + 2] & 1 else 1)
