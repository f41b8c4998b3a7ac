import pytest
from django.urls import reverse

from certification.common.errors import Conflict
from certification.signing import certificates
from tests.factories.signing import document, inspected, signed


def post(client, route, certificate, **data):
    return client.post(reverse(f"signing:{route}", args=[certificate.pk]), data, follow=True)


def test_a_person_keeps_one_certificate_until_their_name_changes(signer):
    first = certificates.for_signing(signer)
    assert certificates.for_signing(signer) == first
    signer.name = "名" * 200
    assert certificates.for_signing(signer).name == signer.name
    first.refresh_from_db()
    assert (first.state, first.encrypted_key) == ("replaced", "")


def test_renewing_twice_issues_one_certificate(world, client_of):
    old, client = certificates.for_signing(world.engineer), client_of(world.engineer)
    assert "A new certificate was issued" in post(client, "renew", old).text
    assert "renewed already" in post(client, "renew", old).text
    assert world.engineer.certificates.count() == 2


def test_revocation_stops_signing_until_the_body_issues_another(world, client_of):
    pdf = signed(document("first", "second"), "first", world.engineer)
    certificate, own = world.engineer.certificates.get(), client_of(world.engineer)
    assert "in the future" in post(own, "revoke", certificate, reason="Lost", doubted_from="2999-01-01").text
    assert "The signatures made with it stand" in post(own, "revoke", certificate, reason="Lost").text
    with pytest.raises(Conflict, match="revoked"):
        signed(pdf, "second", world.engineer)
    assert post(own, "renew", certificate).status_code == 403
    post(client_of(world.administrator), "renew", certificate)
    assert inspected(signed(pdf, "second", world.engineer)).problems == ()


def test_only_its_holder_and_the_administrators_see_a_certificate(world, client_of):
    certificate, rival = certificates.for_signing(world.engineer), client_of(world.rival)
    for user, sees in ((world.engineer, True), (world.administrator, True), (world.rival, False)):
        assert (certificate.fingerprint[:16] in client_of(user).get(reverse("signing:certificates")).text) is sees
    assert rival.get(certificate.get_absolute_url()).status_code == 404
    assert post(rival, "renew", certificate).status_code == 404
    assert post(rival, "revoke", certificate, reason="Spite").status_code == 404
