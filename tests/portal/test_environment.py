"""Every setting is read as it is written."""

import os
import runpy
from pathlib import Path

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import connection

from portal.settings.home import read_home
from tests.harness.installation import connected_to

SETTINGS = Path(__file__).parents[2] / "portal" / "settings"


@pytest.fixture
def read(monkeypatch, tmp_path):
    def read(module, **variables):
        for name, value in ({"RELIEFCERT_HOME": str(tmp_path), "OTHER": "7"} | variables).items():
            monkeypatch.setenv(name, value)
        return runpy.run_path(str(SETTINGS / f"{module}.py"))

    return read


@pytest.mark.parametrize("value", ["$OTHER", "$names-nothing", "$$", r"\$OTHER"])
@pytest.mark.parametrize(
    ("module", "variable", "setting"),
    [
        ("__init__", "RELIEFCERT_SECRET_KEY", "SECRET_KEY"),
        ("__init__", "RELIEFCERT_KEY_PASSPHRASE", "SIGNING_PASSPHRASE"),
        ("work", "RELIEFCERT_QUEUE", "CELERY_TASK_DEFAULT_QUEUE"),
        ("work", "RELIEFCERT_MAIL_FROM", "DEFAULT_FROM_EMAIL"),
    ],
)
def test_text_is_kept_as_it_is(read, module, variable, setting, value):
    assert read(module, **{variable: value})[setting] == value


def test_a_password_in_an_address_may_begin_with_a_dollar(read):
    assert read("work", EMAIL_URL="smtp://me:$OTHER@mail.example.org")["EMAIL_HOST_PASSWORD"] == "$OTHER"
    databases = read("__init__", DATABASE_URL="postgres://me:$OTHER@db.example.org/name")["DATABASES"]
    assert databases["default"]["PASSWORD"] == "$OTHER"


@pytest.mark.parametrize(
    ("module", "variable"),
    [
        ("__init__", "DATABASE_URL"),
        ("__init__", "RELIEFCERT_TSA_URL"),
        ("__init__", "RELIEFCERT_TERM_YEARS"),
        ("work", "EMAIL_URL"),
        ("work", "REDIS_URL"),
        ("work", "RELIEFCERT_JOB_LEASE"),
        ("web", "RELIEFCERT_URL"),
        ("api", "RELIEFCERT_API_LIMIT"),
    ],
)
def test_a_name_in_place_of_an_address_or_number_is_refused_and_not_repeated(read, module, variable):
    with pytest.raises(ImproperlyConfigured, match=rf"{variable} must be .* exactly as it is written") as refusal:
        read(module, **{variable: "$OTHER"})
    assert "OTHER" not in str(refusal.value)


def test_a_home_that_was_found_through_a_name_is_not_replaced_by_an_empty_one(monkeypatch, tmp_path):
    (tmp_path / "keys").mkdir()
    (tmp_path / "keys" / "roots.pem").touch()
    monkeypatch.setattr(os, "environ", {"RELIEFCERT_HOME": "$DATA", "DATA": str(tmp_path)})
    with pytest.raises(ImproperlyConfigured, match=f"Set RELIEFCERT_HOME to {tmp_path}"):
        read_home()


def test_the_harness_connects_to_sqlite_as_the_portal_does(django_db_blocker, tmp_path):
    with (
        django_db_blocker.unblock(),
        connected_to(f"sqlite:///{tmp_path}/other.sqlite3"),
        connection.cursor() as cursor,
    ):
        assert cursor.execute("PRAGMA journal_mode").fetchone() == ("wal",)
        assert cursor.execute("PRAGMA busy_timeout").fetchone() == (30_000,)
        assert connection.transaction_mode == "IMMEDIATE"
