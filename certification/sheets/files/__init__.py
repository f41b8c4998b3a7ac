"""Bytes into worksheets. The kind of file is told from its content."""

from collections.abc import Callable, Sequence

from certification.sheets import limits
from certification.sheets.cells import Worksheet
from certification.sheets.files.delimited import read_delimited
from certification.sheets.problems import SheetError

SAVE_AS = "Save the sheet as CSV, xlsx, xls or ods."
_OTHER_KINDS = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"\x1f\x8b": "a compressed archive",
    b"7z\xbc\xaf": "a compressed archive",
    b"Rar!": "a compressed archive",
    b"{\\rtf": "a text document",
}


def read_worksheets(data: bytes, encoding: str, headings_in: Callable[[Sequence[str]], int]) -> list[Worksheet]:
    """``headings_in`` counts the known headings in a row, which shows a text file's delimiter."""
    if len(data) > limits.MOST_BYTES:
        raise SheetError(limits.TOO_LARGE)
    for signature, kind in _OTHER_KINDS.items():
        if data.startswith(signature):
            raise SheetError(f"The file is {kind}, not a spreadsheet. {SAVE_AS}")
    if data.startswith(b"PK\x03\x04"):
        from certification.sheets.files.zipped import read_zipped

        return read_zipped(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        from certification.sheets.files.xls import read_xls

        return read_xls(data)
    return [read_delimited(data, encoding, headings_in)]
