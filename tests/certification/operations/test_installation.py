import pytest
from django.core.exceptions import ImproperlyConfigured

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.operations import installation
from certification.operations.models import Demonstration
from certification.organizations.actions.admission import create_administrator


def test_the_demo_refuses_real_records_even_before_anyone_has_joined(db, settings):
    create_administrator(body_name="Example Certifying Body", name="First", email="first@example.org")
    settings.DEMO = True
    with pytest.raises(Refusal, match="holds real records"):
        installation.prepare()
    assert not Demonstration.objects.exists()


def test_what_began_as_a_demo_never_serves_real_records(db, settings):
    settings.DEMO = True
    installation.prepare()
    settings.DEMO = False
    for start in (installation.prepare, installation.require_ready):
        with pytest.raises(Refusal, match="example records"):
            start()


def test_an_interrupted_loading_leaves_no_examples(db, monkeypatch):
    def interrupted(command):
        User.objects.create_user("first@example.org", "First")
        raise KeyboardInterrupt

    monkeypatch.setattr(installation, "call_command", interrupted)
    with pytest.raises(KeyboardInterrupt):
        installation.load_examples()
    assert not User.objects.exists() and not installation.has_examples()


def test_a_wrong_passphrase_stops_the_start(db, settings):
    installation.prepare()
    settings.SIGNING_PASSPHRASE = "not the one that the key was stored under"
    with pytest.raises(ImproperlyConfigured, match="cannot be opened"):
        installation.prepare()
