"""Files of text: a table with delimiters, a web page, Excel's XML, or a file of LabVIEW."""

import re
from collections.abc import Callable, Sequence

from certification.sheets.cells import Worksheet
from certification.sheets.files import SAVE_AS, labview
from certification.sheets.files.delimited import read_delimited
from certification.sheets.files.encodings import declared_in, decode
from certification.sheets.problems import SheetError

_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|!--|html|head|meta|body)", re.IGNORECASE)
_TABLE = re.compile(r"<table[\s>]", re.IGNORECASE)
_WEB_ARCHIVE = re.compile(r"^Content-Type: *multipart/related", re.IGNORECASE | re.MULTILINE)


def read_text(data: bytes, encoding: str, headings_in: Callable[[Sequence[str]], int]) -> list[Worksheet]:
    text, guessed = decode(data, declared_in(data) or encoding)
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    if "\x00" in text:
        raise SheetError(f"The file holds binary data, not a spreadsheet. {SAVE_AS}")
    sheets = _read(text, headings_in)
    for sheet in sheets:
        sheet.guessed_encodings = guessed
    return sheets


def _read(text: str, headings_in: Callable[[Sequence[str]], int]) -> list[Worksheet]:
    start = text[:5000]
    if start.startswith(labview.SIGNATURE):
        return [labview.read_labview(text)]
    if _WEB_ARCHIVE.search(start):
        raise SheetError(f"The file is a web archive (mht), not a spreadsheet. {SAVE_AS}")
    if re.search(r"<(?:\w+:)?Workbook\s[^<>]*urn:schemas-microsoft-com:office:spreadsheet", start):
        from certification.sheets.files.xml2003 import read_xml2003

        return read_xml2003(text)
    if start.lstrip().startswith("<?xml") and "<html" not in start.lower() and not _TABLE.search(start):
        raise SheetError(f"The file is XML of a kind that is not read. {SAVE_AS}")
    if _is_webpage(text, headings_in):
        from certification.sheets.files.webpage import read_webpage

        return [read_webpage(text)]
    return [read_delimited(text, headings_in)]


def _is_webpage(text: str, headings_in: Callable[[Sequence[str]], int]) -> bool:
    """It may begin with anything but a header of delimited text, under which a remark could quote some HTML."""
    if _MARKUP.match(text):
        return True
    if not (table := _TABLE.search(text)):
        return False
    lines = text[: min(table.start(), 20_000)].partition("<")[0].splitlines()
    return all(headings_in(re.split(r'[,;\t|"]', line)[:256]) < 3 for line in lines)
