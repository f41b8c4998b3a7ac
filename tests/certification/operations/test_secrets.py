"""Secrets that begin with ``$``, and what a backup says about secrets."""

from io import StringIO
from zipfile import ZipFile

import pytest
from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP
from allauth.mfa.utils import decrypt
from django.core.management import CommandError, call_command
from django.urls import reverse

from certification.accounts.models import User
from certification.operations import installation, secrets
from certification.signing import authority, certificates
from certification.signing.formats import ROOTS_FILE
from certification.signing.models import Certificate
from portal.settings.secrets import read_secret
from tests.harness.installation import Installation, child_environment

pytestmark = pytest.mark.django_db(transaction=True)

PASSPHRASE, KEY = "RELIEFCERT_KEY_PASSPHRASE", "RELIEFCERT_SECRET_KEY"
GIVEN = {PASSPHRASE: "$Zq7 a fictional passphrase", KEY: "$Zq8 a fictional secret key"}
FILES = {PASSPHRASE: "keys/passphrase", KEY: "secret.key"}
LEFT_OUT = "comes from the environment and is not in the archive"


class Operator:
    """Each command reads the secrets again, as a new process would. Nothing that it says may hold a “Zq”."""

    def __init__(self, home, settings, caplog):
        self.home, self.settings, self.caplog = home, settings, caplog
        settings.HOME = home
        settings.SIGNING_ROOTS_FILE = home / ROOTS_FILE

    def do(self, action, variables):
        self.caplog.clear()
        with pytest.MonkeyPatch.context() as environment:
            for name, value in variables.items():
                environment.setenv(name, value)
            found = {secret: read_secret(secret, self.home) for secret in secrets.SECRETS}
            self.settings.SIGNING_PASSPHRASE = found[secrets.KEY_PASSPHRASE][0]
            self.settings.SECRET_KEY = found[secrets.SECRET_KEY][0]
            self.settings.SECRET_SOURCES = {secret: source for secret, (_, source) in found.items()}
            action()
        assert "Zq" not in self.caplog.text

    def run(self, *command, variables):
        output = StringIO()
        self.do(lambda: call_command(*command, stdout=output), variables)
        assert "Zq" not in output.getvalue()
        return output.getvalue()

    def install(self, variables):
        self.do(installation.prepare, variables)
        user = User.objects.create_user("signer@example.org", "Test Signer")
        certificates.for_signing(user)
        TOTP.activate(user, "FICTIONAL")
        self.codes = RecoveryCodes.activate(user).get_unused_codes()

    def start(self, variables):
        """Open every key. Gives the secrets in use, and the log."""
        self.do(installation.prepare, variables)
        assert len([authority.unlock(one) for one in Certificate.objects.all()]) == 2
        assert decrypt(Authenticator.objects.get(type="totp").data["secret"]) == "FICTIONAL"
        assert Authenticator.objects.get(type="recovery_codes").wrap().get_unused_codes() == self.codes
        return {PASSPHRASE: self.settings.SIGNING_PASSPHRASE, KEY: self.settings.SECRET_KEY}, self.caplog.text

    def back_up(self, variables):
        """Gives the secrets whose files the archive holds. What the command says must agree with that."""
        self.archive = self.home.parent / f"{len(list(self.home.parent.glob('*.zip')))}.zip"
        said = self.run("backup", self.archive, variables=variables)
        held = {name for name, file in FILES.items() if f"home/{file}" in ZipFile(self.archive).namelist()}
        assert {name for name, file in FILES.items() if f"holds {file}" in said} == held
        assert {name for name in FILES if f"{name} {LEFT_OUT}" in said} == set(FILES) - held
        return held


@pytest.fixture
def operator(tmp_path, settings, caplog):
    return Operator(tmp_path / "home", settings, caplog)


@pytest.fixture
def own(operator):
    """The secrets of a home that made its own, which is how release 0.1 left one that was given ``GIVEN``."""
    operator.install({})
    return {name: (operator.home / file).read_text() for name, file in FILES.items()}


def test_a_new_installation_uses_them_as_written_and_no_backup_holds_them(operator):
    variables = GIVEN | {GIVEN[KEY][1:]: "the value of a variable that happens to have that name"}
    operator.install(variables)
    assert operator.start(variables) == (GIVEN, "")
    assert not any((operator.home / file).exists() for file in FILES.values())
    assert operator.back_up(variables) == set()


def test_an_installation_with_secrets_of_its_own_starts_is_told_and_changes_over(operator, own):
    in_use, log = operator.start(GIVEN)
    assert in_use == own and log.count("reliefcert change_over_secrets") == 2
    assert operator.back_up(GIVEN) == set(FILES)
    with pytest.raises(CommandError, match="at least 20 characters"):
        operator.run("change_over_secrets", variables=GIVEN | {KEY: "$Zq9"})
    assert operator.start(GIVEN)[0] == own

    assert operator.run("change_over_secrets", variables=GIVEN).count("is now in use") == 2
    assert operator.start(GIVEN) == (GIVEN, "")
    assert operator.back_up(GIVEN) == set()
    assert "nothing to change" in operator.run("change_over_secrets", variables=GIVEN)


@pytest.mark.parametrize("changed_over", [False, True])
def test_a_backup_from_before_or_after_the_changeover_is_restored(operator, own, tmp_path, changed_over):
    if changed_over:
        operator.run("change_over_secrets", variables=GIVEN)
    operator.back_up(GIVEN)
    restored = Installation(child_environment(tmp_path / "restored"))
    # Restored with the variables, a new home is marked as taking them as written. Without, it makes its own secrets.
    done = restored.run("restore", operator.archive, **({} if changed_over else GIVEN))
    assert done.returncode == 0 and (f"set {PASSPHRASE}" in done.stdout) == changed_over
    done = restored.run("prepare", **GIVEN)
    assert done.returncode == 0 and ("change_over_secrets" in done.stderr) != changed_over


def test_a_changeover_that_stopped_after_the_database_can_be_run_again(operator, own, monkeypatch):
    def disk_full(*arguments):
        raise OSError("No space left on device")

    with monkeypatch.context() as patch, pytest.raises(CommandError, match="No space"):
        patch.setattr(secrets.Secret, "mark_as_literal", disk_full)
        operator.run("change_over_secrets", variables=GIVEN)
    operator.run("change_over_secrets", variables=GIVEN)
    assert operator.start(GIVEN) == (GIVEN, "")


def test_an_installation_that_used_named_variables_starts_is_told_and_changes_over(operator):
    values = {PASSPHRASE: "Zq the value of the first variable", KEY: "Zq the value of the second variable"}
    named = {PASSPHRASE: "$Zq_FIRST", "Zq_FIRST": values[PASSPHRASE], KEY: "$Zq_SECOND", "Zq_SECOND": values[KEY]}
    operator.install(values)
    in_use, log = operator.start(named)
    assert in_use == values and log.count("to that value itself") == 2
    assert operator.back_up(named) == set()
    assert operator.start(values) == (values, "")


def test_a_backup_holds_the_passphrase_only_if_the_keys_depend_on_its_file(operator, own):
    assert operator.back_up(own) == set()  # the files were copied to the variables and never deleted
    assert operator.back_up({PASSPHRASE: "not the passphrase of these keys"}) == set(FILES)
    (operator.home / FILES[PASSPHRASE]).unlink()
    assert operator.back_up({}) == {KEY}  # run without the variable, it has made a file that opens nothing


def test_the_status_page_says_how_to_change_over(world, client_of, settings):
    settings.SECRET_SOURCES = {secrets.SECRET_KEY: secrets.Source.FILE_DESPITE_VARIABLE}
    assert "change_over_secrets" in client_of(world.administrator).get(reverse("operations:status")).text
