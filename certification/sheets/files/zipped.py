"""Tell xlsx from ods, and a damaged file from one that is only locked, unusual or of another kind."""

from certification.sheets.cells import Worksheet
from certification.sheets.files import DAMAGED, PASSWORD, SAVE_AS, UNUSUAL
from certification.sheets.files.ods import read_ods
from certification.sheets.files.package import DAMAGE, NONSENSE, Package
from certification.sheets.files.xlsx import read_xlsx, workbook_part
from certification.sheets.problems import SheetError

_OTHER_KINDS = {
    "xl/workbook.bin": "a binary workbook (xlsb)",
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a presentation",
    "Index/Document.iwa": "a document of Apple's Numbers or Pages",
    "content.xml": "an OpenDocument file, but no spreadsheet",
}


def read_zipped(data: bytes) -> list[Worksheet]:
    try:
        return _read(Package(data))
    except SheetError:
        raise
    except DAMAGE as error:
        raise SheetError(DAMAGED) from error
    except NONSENSE as error:
        raise SheetError(UNUSUAL) from error


def _read(package: Package) -> list[Worksheet]:
    manifest = package.start_of("META-INF/manifest.xml")
    if b"encryption-data" in manifest:
        raise SheetError(PASSWORD)
    if b"opendocument.spreadsheet" in (package.start_of("mimetype") or manifest):
        return read_ods(package)
    kind = next((kind for part, kind in _OTHER_KINDS.items() if part in package), "")
    if not kind and (part := workbook_part(package)):
        if sheets := read_xlsx(package, part):
            return sheets
        raise SheetError(f"The file holds no worksheet. {SAVE_AS}")
    raise SheetError(f"The file is {kind or 'a zip archive with no workbook of its own'}. {SAVE_AS}")
