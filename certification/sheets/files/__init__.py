"""Bytes into worksheets. The kind of file is told from its content."""

from collections.abc import Callable, Sequence

from certification.sheets import limits
from certification.sheets.cells import Worksheet
from certification.sheets.problems import SheetError

SAVE_AS = "Save the sheet as CSV, xlsx, xls or ods."
DAMAGED = "The workbook is damaged or cut short. Save it again."
PASSWORD = "The workbook is protected by a password. Save a copy without one."
UNUSUAL = (
    "The workbook is written in a way that cannot be read here. Open it in a spreadsheet program and save it again."
)
_XLS = (
    b"\xd0\xcf\x11\xe0",
    b"\x09\x00\x04\x00",
    b"\x09\x02\x06\x00",
    b"\x09\x04\x06\x00",
    b"\x09\x08\x08\x00",
    b"\x09\x08\x10\x00",
)
"""The container of Office, and the bare workbooks that some instruments still write."""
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
        raise SheetError(why_too_large(data))
    for signature, kind in _OTHER_KINDS.items():
        if data.startswith(signature):
            raise SheetError(f"The file is {kind}, not a spreadsheet. {SAVE_AS}")
    if data.startswith(b"PK\x03\x04"):
        from certification.sheets.files.zipped import read_zipped

        return read_zipped(data)
    if data.startswith(_XLS):
        from certification.sheets.files.xls import read_xls

        return read_xls(data)
    from certification.sheets.files.text import read_text

    return read_text(data, encoding, headings_in)


def why_too_large(start: bytes) -> str:
    """The sentence for a file over the limit, from as much of it as the limit allows."""
    from certification.sheets.files.empty import is_mostly_empty

    return f"{limits.TOO_LARGE} {limits.EMPTY_FORMATTING}" if is_mostly_empty(start) else limits.TOO_LARGE
