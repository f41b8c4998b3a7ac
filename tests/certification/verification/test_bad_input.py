import zlib

import pytest

from certification.signing import authority, isolation
from portal.commands.verify_report import main
from tests.factories.signing import document, signed


def test_the_page_says_what_is_wrong_with_an_upload(db, on_page):
    assert "has not signed any document yet" in on_page(b"%PDF-")
    authority.prepare()
    assert "file is empty" in on_page(b"")
    assert "not a PDF" in on_page(b"Serial,Size")
    assert "larger than 20 MB" in on_page(b"%PDF-" + bytes(21 * 2**20))
    assert "damaged" in on_page(document()[:2000])


def test_a_signed_document_of_an_unknown_kind_is_not_called_valid(world, by_command):
    answer = by_command(signed(document("first"), "first", world.engineer))
    assert (answer.status, answer.record["outcome"]) == (1, "unknown_format")


def test_a_small_file_that_takes_minutes_to_parse_is_given_up_on(db, monkeypatch):
    table = zlib.compress(b"\x01\x00\x09\x00" * 8_000_000)
    head = b"<</Type/XRef/Size 8000000/W[1 2 1]/Filter/FlateDecode/Length %d>>" % len(table)
    pdf = b"%PDF-1.7\n1 0 obj\n" + head + b"\nstream\n" + table + b"\nendstream\nendobj\nstartxref\n9\n%%EOF\n"
    monkeypatch.setattr(isolation, "MAX_SECONDS", 1)
    assert isolation.inspect_apart(pdf, authority.prepare().pem.encode()).problems == (isolation.TOO_HARD,)


def test_anyone_can_download_every_root(db, client):
    first, second = authority.prepare(), authority.replace_root()
    assert client.get("/verify/root.pem").text == second.pem + first.pem
    assert first.fingerprint in client.get("/verify/").text


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("missing.pdf", "missing.pdf cannot be read"),
        (".", "cannot be read"),
        ("a.pdf", "There is no root at"),
        ("a.pdf --trust a.pdf", "holds no certificate"),
        ("a.txt --trust a.pdf", "not a PDF"),
    ],
)
def test_the_command_answers_bad_input_with_a_sentence(arguments, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("RELIEFCERT_HOME", "empty")
    (tmp_path / "a.pdf").write_bytes(b"%PDF-1.7")
    (tmp_path / "a.txt").write_bytes(b"words")
    assert main(arguments.split()) == 2
    assert cause in capsys.readouterr().err
