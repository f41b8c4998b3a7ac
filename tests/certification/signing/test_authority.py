import subprocess

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, call_command

from certification.signing import authority, verifying
from certification.signing.models import Certificate
from tests.factories.signing import document, inspected, signed


def openssl_root(folder, name, *options):
    certificate, key = folder / f"{name}.pem", folder / f"{name}.key"
    command = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-passout", "pass:secret", "-subj", f"/CN={name}"]
    subprocess.run([*command, "-out", certificate, "-keyout", key, *options], check=True, capture_output=True)
    return certificate, key


def test_the_root_is_made_once_and_published(db, settings):
    root = authority.prepare()
    assert authority.prepare() == root
    assert settings.SIGNING_ROOTS_FILE.read_text() == root.pem


def test_keys_are_stored_encrypted(signer):
    signed(document("first"), "first", signer)
    headings = [key.splitlines()[0] for key in Certificate.objects.values_list("encrypted_key", flat=True)]
    assert headings == ["-----BEGIN ENCRYPTED PRIVATE KEY-----"] * 2


@pytest.mark.parametrize(("passphrase", "cause"), [("another passphrase altogether", "restore"), ("short", "at least")])
def test_a_bad_passphrase_fails_at_start_up(db, settings, passphrase, cause):
    authority.prepare()
    settings.SIGNING_PASSPHRASE = passphrase
    with pytest.raises(ImproperlyConfigured, match=cause):
        authority.prepare()


def test_a_document_begun_under_one_root_is_finished_under_the_next(signer):
    begun = signed(document("first", "second"), "first", signer)
    call_command("replace_root")
    finished = signed(begun, "second", signer)
    assert inspected(begun).problems == inspected(finished).problems == ()
    only_the_new = verifying.load_roots(authority.current_root().pem.encode())
    trusted = [not one.problem for one in verifying.inspect(finished, only_the_new).signatures]
    assert trusted == [False, True]
    assert Certificate.objects.exclude(encrypted_key="").count() == 2


def test_the_body_supplies_its_own_root(signer, tmp_path, monkeypatch):
    certificate, key = openssl_root(tmp_path, "Example")
    monkeypatch.setenv("RELIEFCERT_ROOT_KEY_PASSPHRASE", "secret")
    call_command("replace_root", certificate=certificate, key=key)
    pdf = signed(document("first"), "first", signer)
    assert verifying.inspect(pdf, verifying.load_roots(certificate.read_bytes())).problems == ()
    with pytest.raises(CommandError, match="used that certificate already"):
        call_command("replace_root", certificate=certificate, key=key)


def test_an_unfit_root_is_refused(db, tmp_path, monkeypatch):
    certificate, key = openssl_root(tmp_path, "Leaf", "-addext", "basicConstraints=CA:FALSE")
    other, _ = openssl_root(tmp_path, "Other")
    with pytest.raises(CommandError, match="passphrase is wrong"):
        call_command("replace_root", certificate=certificate, key=key)
    monkeypatch.setenv("RELIEFCERT_ROOT_KEY_PASSPHRASE", "secret")
    for given, cause in {
        certificate: "may not issue",
        other: "does not belong",
        key: "not in PEM",
        tmp_path / "missing": "cannot be read",
        None: "Give both",
    }.items():
        with pytest.raises(CommandError, match=cause):
            call_command("replace_root", certificate=given, key=key)
    assert not Certificate.objects.exists()
