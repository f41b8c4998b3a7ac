import hashlib
import json
import subprocess
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.urls import reverse

from certification.files.store import location, read
from certification.register.actions.certificates import issue_certificate
from certification.signing import authority, verifying
from tests.factories import register, reviews


@pytest.fixture
def certification(world):
    return reviews.certified(world)


@pytest.mark.real_documents
def test_the_certificate_is_sealed_public_and_holds_no_test_data(world, certification, client):
    listing = certification.current
    pdf = client.get(reverse("directory:certificate", args=[listing.uid])).getvalue()
    inspection = verifying.inspect(pdf, verifying.load_roots(authority.roots_pem()))
    data = inspection.data
    assert not inspection.problems
    assert [data[name] for name in ("format", "version", "uid", "number")] == [
        "reliefcert-certificate",
        1,
        str(listing.uid),
        "RC-00001",
    ]
    assert [figure["value"] for figure in data["figures"]] == [0.855]
    assert data["reports"][0]["sha256"] == hashlib.sha256(read(listing.reports.get().file)).hexdigest()
    text = subprocess.run(["pdftotext", location(listing.certificate), "-"], capture_output=True, text=True).stdout
    assert "K = 0.855" in text
    assert data["audit"]["digest"] in text
    for private in ("V-101", world.laboratory.name, world.observer.name, "D-EX-100", "0.95"):
        assert private not in text + json.dumps(data)
    issue_certificate(listing.pk)
    assert certification.listings.get().certificate == listing.certificate


def test_the_whole_file_matches_its_manifest_and_an_assembler_gets_only_its_part(world, certification, client_of):
    register.permission(certification, world.assembler_company)
    address = reverse("register:file", args=[certification.pk])
    whole, part = (
        ZipFile(BytesIO(client_of(user).get(address).getvalue())) for user in (world.engineer, world.assembler)
    )
    sums = {name: digest for digest, name in map(str.split, whole.read("SHA256SUMS").decode().splitlines())}
    assert sums == {name: hashlib.sha256(whole.read(name)).hexdigest() for name in whole.namelist()[:-1]}
    assert {name.split("/")[0] for name in whole.namelist() if "/" in name} == {"certificates", "drawings", "reports"}
    assert {name.split("/")[0] for name in part.namelist() if "/" in name} == {"certificates"}
    assert client_of(world.rival).get(address).status_code == 404
