import subprocess
from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from certification.audit import trail
from certification.common.errors import Conflict
from certification.signing import documents
from certification.signing.models import Certificate
from tests.factories.organizations import person
from tests.factories.signing import DATA, document, inspected, signed


def test_two_people_sign_the_same_bytes_in_turn(signer):
    other = person("other")
    other.name = "Ζωή 山田 Şahin"
    blank = document("first", "second")
    once = signed(blank, "first", signer)
    twice = signed(once, "second", other)

    found = inspected(twice)
    assert twice.startswith(once) and once.startswith(blank)
    assert found.problems == ()
    assert [(one.field, one.name) for one in found.signatures] == [("first", "Test Signer"), ("second", other.name)]
    assert (found.signatures[0].statement.role, found.signatures[0].statement.meaning) == (
        "Witness",
        "I saw it: all of it.",
    )
    assert len({one.fingerprint for one in found.signatures}) == 2
    assert found.data.items() >= DATA.items()
    assert twice.count(b"/ETSI.CAdES.detached") == 2


def test_the_stamp_shows_a_name_as_text(signer, tmp_path):
    signer.name = "Ζωή <b>Şahin</b>"
    (path := tmp_path / "signed.pdf").write_bytes(signed(document("first"), "first", signer))
    assert signer.name in subprocess.run(["pdftotext", path, "-"], capture_output=True, text=True).stdout


def test_document_and_signature_carry_the_head_of_the_audit_trail(signer):
    trail.record("example.made", signer, by=signer)
    at_rendering, blank = trail.head(), document("first")
    found = inspected(signed(blank, "first", signer))
    statement = found.signatures[0].statement
    assert found.data["audit"] == {"number": at_rendering.number, "digest": at_rendering.digest}
    assert (statement.audit_number, statement.audit_digest) == (trail.head().number, trail.head().digest)


def test_the_seal_is_in_the_name_of_the_body(world):
    found = inspected(documents.seal(document("seal")))
    assert found.problems == ()
    assert found.signatures[0].name == "Example Certifying Body"


def test_a_place_is_signed_only_once(signer):
    pdf = signed(document("first", "second"), "first", signer)
    for field in ("first", "unknown"):
        with pytest.raises(Conflict, match="no open place"):
            signed(pdf, field, signer)


def test_a_signature_outlives_its_certificate_and_the_next_gets_a_new_one(signer):
    pdf = signed(document("first", "second"), "first", signer)
    with time_machine.travel(timezone.now() + timedelta(days=365 * 20)):
        assert Certificate.objects.get(user=signer).state == "expired"
        found = inspected(signed(pdf, "second", signer))
    assert found.problems == ()
    assert found.signatures[0].fingerprint != found.signatures[1].fingerprint
