import html
import json
from dataclasses import dataclass

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from certification.signing import authority
from portal.commands.verify_report import main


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
