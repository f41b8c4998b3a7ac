"""Tell xlsx from ods, and turn the many ways of being damaged into one message."""

import struct
import zipfile
import zlib
from xml.etree.ElementTree import ParseError

from certification.sheets.cells import Worksheet
from certification.sheets.files import SAVE_AS
from certification.sheets.files.ods import read_ods
from certification.sheets.files.package import Package
from certification.sheets.files.xlsx import read_xlsx
from certification.sheets.problems import SheetError

_DAMAGE = (zipfile.BadZipFile, zlib.error, struct.error, ParseError, EOFError, OSError)
_NONSENSE = (ValueError, LookupError, OverflowError, RuntimeError)


def read_zipped(data: bytes) -> list[Worksheet]:
    try:
        package = Package(data)
        if "xl/workbook.xml" in package:
            return read_xlsx(package)
        if "mimetype" in package and b"opendocument.spreadsheet" in package.read("mimetype"):
            return read_ods(package)
    except SheetError:
        raise
    except (*_DAMAGE, *_NONSENSE) as error:
        raise SheetError("The workbook is damaged, cut short or protected by a password. Save it again.") from error
    kinds = {"xl/workbook.bin": "a binary workbook (xlsb)", "word/document.xml": "a Word document"}
    kind = next((kind for part, kind in kinds.items() if part in package), "a zip archive with no workbook of its own")
    raise SheetError(f"The file is {kind}. {SAVE_AS}")
