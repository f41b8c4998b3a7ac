import subprocess
from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from certification.common.errors import Unavailable
from tests.factories.signing import document, inspected, signed

CONFIGURATION = """
[tsa]
default_tsa = example
[example]
serial = serial
signer_cert = tsa.pem
signer_key = tsa.key
signer_digest = sha256
default_policy = 2.999.1
digests = sha256
ess_cert_id_alg = sha256
"""
MAKE = "req -x509 -newkey rsa:2048 -nodes -keyout tsa.key -out tsa.pem -subj /CN=Example -days 2"
USES = "-addext extendedKeyUsage=critical,timeStamping -addext keyUsage=digitalSignature"


@pytest.fixture
def time_stamp_authority(own_server, settings, tmp_path):
    """OpenSSL's RFC 3161 responder behind our own server."""

    def openssl(arguments):
        return subprocess.run(["openssl", *arguments.split()], cwd=tmp_path, capture_output=True, check=True).stdout

    def answer(query):
        (tmp_path / "query").write_bytes(query)
        return openssl("ts -reply -config tsa.cnf -queryfile query")

    (tmp_path / "tsa.cnf").write_text(CONFIGURATION)
    openssl(f"{MAKE} {USES}")
    own_server.answer, settings.TIME_STAMP_URL = answer, own_server.url


def test_a_time_stamp_is_added_and_outlives_its_authority(signer, time_stamp_authority):
    pdf = signed(document("first"), "first", signer)
    with time_machine.travel(timezone.now() + timedelta(days=3650)):
        found = inspected(pdf)
    assert found.problems == ()
    assert abs(found.signatures[0].time_stamp - timezone.now()) < timedelta(minutes=10)


@pytest.mark.parametrize("reply", [b"", b"not a time stamp"])
def test_nothing_is_signed_when_the_authority_fails(signer, own_server, settings, reply):
    settings.TIME_STAMP_URL, own_server.answer = own_server.url, lambda query: reply
    with pytest.raises(Unavailable, match="time-stamp authority"):
        signed(document("first"), "first", signer)


def test_nothing_is_signed_when_our_clock_is_far_from_the_authority(signer, time_stamp_authority):
    with time_machine.travel(timezone.now() + timedelta(hours=5)), pytest.raises(Unavailable, match="an hour apart"):
        signed(document("first"), "first", signer)
