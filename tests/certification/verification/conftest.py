import html
import json
from dataclasses import dataclass

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from certification.signing import authority, verifying
from certification.verification import checking
from portal.commands.verify_report import main


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    """A process for each check is slow. The test of the real command, and the browser's, still use one."""
    monkeypatch.setattr(checking, "inspect_apart", _inspect)


def _inspect(pdf, roots):
    verifying.require_pdf(pdf)
    return verifying.inspect(pdf, verifying.load_roots(roots))


@pytest.fixture
def on_page(client):
    """What the page says to a visitor who uploads these bytes."""

    def upload(content):
        response = client.post("/verify/", {"file": SimpleUploadedFile("document.pdf", content)})
        assert response.status_code == 200
        return html.unescape(response.text)

    return upload


@dataclass
class Answer:
    status: int
    record: dict


@pytest.fixture
def by_command(tmp_path, capsys):
    def run(content):
        (tmp_path / "document.pdf").write_bytes(content)
        (tmp_path / "root.pem").write_bytes(authority.roots_pem())
        capsys.readouterr()
        status = main([str(tmp_path / "document.pdf"), "--trust", str(tmp_path / "root.pem"), "--json"])
        return Answer(status, json.loads(capsys.readouterr().out))

    return run
