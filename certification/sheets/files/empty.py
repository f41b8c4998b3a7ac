"""Formatting on empty cells, which may run to a million rows. It is cut out before the XML is parsed."""

import re
import zlib
from collections.abc import Callable, Iterable, Iterator

from certification.sheets.files.package import PIECE

_XLSX_ROW = re.compile(rb"<(?:\w+:)?row ")
_XLSX_NUMBERED = re.compile(rb"[^<>]*? r=")
_XLSX_CONTENT = (b"v>", b"is>", b"f>", b"f ")
# The cell after them must state its own place, or it would move up into theirs.
_XLSX_EMPTY_CELLS = re.compile(rb'(?:<c r="[^<>]*(?:/>|></c>))+(?=<c r=|</row>)')
_ODS_ROW = re.compile(rb"<table:table-row[ >]")
_ODS_CONTENT = (b"value", b":p>", b":p ", b"formula", b":table>", b"-group", b"-rows>")
_ODS_REPEATS = re.compile(rb"""number-rows-repeated=["'](\d{1,9})""")
_SAMPLE_BYTES = 64 * 1024 * 1024


def thinned_xlsx(pieces: Iterable[bytes]) -> Iterator[bytes]:
    def shortened(rows: bytes, following: bytes) -> bytes:
        return b"" if _XLSX_NUMBERED.match(following, 1) and not _holds(rows, _XLSX_CONTENT) else rows

    for piece in _by_rows(pieces, _XLSX_ROW, shortened):
        worth_it = piece.count(b"<c ") > 2 * (piece.count(b"</v>") + piece.count(b"</is>"))
        yield _XLSX_EMPTY_CELLS.sub(b"", piece) if worth_it else piece


def thinned_ods(pieces: Iterable[bytes]) -> Iterator[bytes]:
    def shortened(rows: bytes, _: bytes) -> bytes:
        if _holds(rows, _ODS_CONTENT):
            return rows
        count = rows.count(b"<table:table-row") + sum(int(repeats) - 1 for repeats in _ODS_REPEATS.findall(rows))
        return b'<table:table-row table:number-rows-repeated="%d"/>' % count

    return _by_rows(pieces, _ODS_ROW, shortened)


def is_mostly_empty(data: bytes) -> bool:
    """Of a workbook that is too large to be read. Only its start may be at hand, so the zip's index is not used."""
    unpacked = kept = 0
    for header in re.finditer(rb"PK\x03\x04.{22}(..)(..)[\w/]{0,40}sheet\d{0,3}\.xml(?!\.)", data, re.DOTALL):
        start = header.start() + 30 + sum(int.from_bytes(length, "little") for length in header.groups())
        pieces = list(_inflated(memoryview(data)[start:], _SAMPLE_BYTES - unpacked))
        unpacked += sum(map(len, pieces)) + PIECE
        kept += sum(map(len, thinned_xlsx(pieces))) + PIECE
        if unpacked >= _SAMPLE_BYTES:
            break
    return kept < unpacked / 2 and unpacked > 2 * len(data)


def _inflated(packed: memoryview, most: int) -> Iterator[bytes]:
    inflater, step = zlib.decompressobj(-zlib.MAX_WBITS), PIECE // 8
    for start in range(0, len(packed), step):
        try:
            piece = inflater.decompress(packed[start : start + step], most)
        except zlib.error:
            return
        yield piece
        most -= len(piece)
        if inflater.eof or most <= 0:
            return


def _holds(rows: bytes, signs: tuple[bytes, ...]) -> bool:
    return any(sign[:1] in rows and sign in rows for sign in signs)  # One byte is found many times sooner than two.


def _by_rows(
    pieces: Iterable[bytes], row: re.Pattern[bytes], shortened: Callable[[bytes, bytes], bytes]
) -> Iterator[bytes]:
    """Pass the whole rows in each piece through ``shortened``, which is also shown what follows them."""
    rest = b""
    for piece in pieces:
        text, rest = rest + piece, b""
        first = row.search(text)
        if first and (last := text.rfind(first[0])) > first.start():
            rest = text[last:]
            text = text[: first.start()] + shortened(text[first.start() : last], rest)
        yield text
    yield rest
