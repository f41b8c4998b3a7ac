import re
import subprocess
import sys

import pytest

from calculations.errors import Refusal
from certification.signing import authority, verifying
from tests.factories.signing import carelessly, document, inspected, signed, with_page_changed


def flipped(pdf, place):
    return pdf[:place] + (b"1" if pdf[place : place + 1] == b"0" else b"0") + pdf[place + 1 :]


def test_a_changed_byte_is_found_anywhere_in_the_file(signer):
    pdf = signed(document("first"), "first", signer)
    envelope = re.search(rb"/Contents <(30[0-9A-F]+)>", pdf)
    places = [*range(10, len(pdf), len(pdf) // 15), *range(*envelope.span(1), 211), len(pdf) - 1]
    for place in places:
        found = inspected(flipped(pdf, place))
        assert found.problems and found.data is None, place


def test_hexadecimal_in_another_case_is_a_change(signer):
    pdf = signed(document("first"), "first", signer)
    lowered = re.sub(rb"(?<=/Contents <)30[0-9A-F]+", lambda match: match[0].lower(), pdf)
    assert "have been changed" in inspected(lowered).problems[0]


def test_nothing_may_follow_the_last_signature(signer):
    pdf = signed(document("first"), "first", signer)
    for longer in (pdf + b"\n", with_page_changed(pdf)):
        assert "added to the file after its last signature" in inspected(longer).problems[0]
    assert inspected(pdf + pdf).problems
    assert inspected(pdf + b"% a remark\n%%EOF\n").problems


def test_a_page_changed_between_two_signatures_is_found(signer):
    changed = with_page_changed(signed(document("first", "second"), "first", signer))
    with pytest.raises(Refusal, match="would not verify"):
        signed(changed, "second", signer)
    with carelessly():
        found = inspected(signed(changed, "second", signer))
    assert found.problems[0] == "The document was changed between two signatures."
    assert found.signatures[0].problem == "the document was changed after this signature."


def test_an_unsigned_document_is_not_verified(db):
    assert "no digital signature" in verifying.inspect(document("first"), []).problems[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "empty"), (b"Serial,Size", "not a PDF"), (b"%PDF-" + bytes(20 * 2**20), "20 MB")],
    ids=len,
)
def test_what_is_no_document_is_refused(content, cause):
    with pytest.raises(Refusal, match=cause):
        verifying.inspect(content, [])


@pytest.mark.parametrize("content", [b"", b"words", b"-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n"])
def test_a_bad_file_of_roots_is_refused(content):
    with pytest.raises(Refusal, match="no certificate"):
        verifying.load_roots(content)


def test_a_file_of_roots_is_read_as_windows_saves_it(db):
    root = authority.prepare()
    for encoding in ("utf-8-sig", "utf-16"):
        [found] = verifying.load_roots(root.pem.replace("\n", "\r\n").encode(encoding))
        assert found.sha256.hex() == root.fingerprint


def test_verifying_needs_no_django():
    program = "import sys, portal.commands.verify_report; sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
