from io import BytesIO

import pytest
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.fields import enumerate_sig_fields
from weasyprint.urls import FatalURLFetchingError

from tests.factories.signing import document


def test_a_field_lies_on_its_box(db):
    pdf = document("first", body='<p>One</p><div class="new-page"></div>')
    reader = PdfFileReader(BytesIO(pdf))
    [(name, _, field)] = enumerate_sig_fields(reader)
    assert name == "first"
    assert field.get_object().raw_get("/P").idnum == reader.find_page_for_modification(1)[0].idnum
    # A Letter page is 792 pt high; the margins are 16 mm (45 pt) and 20 mm (57 pt), and the box 220 by 66 pt.
    assert list(field.get_object()["/Rect"]) == [45, 792 - 57 - 66, 45 + 220, 792 - 57]


def test_a_document_without_data_needs_no_database():
    reader = PdfFileReader(BytesIO(document(data=None)))
    assert "/AcroForm" not in reader.root


@pytest.mark.parametrize(
    "tag", ['<img src="{}">', '<link rel="stylesheet" href="{}">', '<link rel="attachment" href="{}">']
)
def test_only_static_files_are_read(tag, tmp_path, own_server):
    (private := tmp_path / "private.css").write_text("p {}")
    for address in (private.as_uri(), own_server.url, f"/static/..%2f..%2f..{private}", "/reports/1/"):
        with pytest.raises(FatalURLFetchingError):
            document(body=tag.format(address), data=None)
    assert own_server.requests == []
