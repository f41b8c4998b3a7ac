"""All that can be read in an answer, whatever kind of file it is."""

import csv
import re
from functools import lru_cache
from io import BytesIO, StringIO
from zipfile import ZipFile

from pypdf import PdfReader

from tests.factories.organizations import PDF


def text_of(content):
    if content.startswith(b"PK"):
        with ZipFile(BytesIO(content)) as archive:
            return "\n".join(f"{name}\n{text_of(archive.read(name))}" for name in archive.namelist())
    if content.startswith(b"%PDF") and not content.startswith(PDF):
        return _of_pdf(content)
    return content.decode(errors="replace")


def printed(pdf):
    """Without white space, since a line can break anywhere."""
    return "".join("".join(page.extract_text() for page in PdfReader(BytesIO(pdf)).pages).split())


@lru_cache(maxsize=20)
def _of_pdf(pdf):
    reader = PdfReader(BytesIO(pdf))
    attached = [text_of(data) for versions in reader.attachments.values() for data in versions]
    return "\n".join([printed(pdf), str(reader.metadata), str(reader.outline), *attached, pdf.decode("latin-1")])


def has_formula(content, media_type):
    if "spreadsheetml" in media_type:
        return bool(re.search(r"<f>[^<]*&lt;", text_of(content)))
    cells = csv.reader(StringIO(content.decode("utf-8-sig"))) if "csv" in media_type else ()
    return any(cell.startswith("=") for row in cells for cell in row)
