"""From PostgreSQL, while it is being written to, to SQLite, and from there to PostgreSQL again."""

import json
from zipfile import ZipFile

import pytest
from django.db import connection, transaction

from certification.audit import trail
from tests.factories import reports
from tests.factories.organizations import PASSWORD
from tests.harness.installation import Installation, child_environment

AWKWARD = {
    "text": "Größe 弁 \x00 \ud800",
    "figures": [1e22, -0.0, 1e-7, 2.0, 0.1 + 0.2, float("inf")],
    "b": {},
    "a": None,
}


def succeeds(installation, *command):
    done = installation.run(*command)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def rows(archive):
    with ZipFile(archive) as opened:
        tables = [name for name in opened.namelist() if name.startswith("database/")]
        return {name: [json.loads(line) for line in opened.open(name)] for name in tables}


@pytest.mark.real_signatures
def test_a_restored_installation_has_every_row_and_verifies_and_signs(installation, world, postgres, tmp_path):
    report = reports.countersigned(world)
    unsigned = reports.rendered(world)
    trail.record("organization.changed", world.maker, by=None, **AWKWARD)
    head = trail.head()
    with transaction.atomic():
        trail.record("organization.changed", world.maker, by=None)
        succeeds(installation, "backup", tmp_path / "first.zip")

    embedded = Installation(child_environment(tmp_path / "embedded"))
    succeeds(embedded, "restore", tmp_path / "first.zip")
    succeeds(embedded, "backup", tmp_path / "second.zip")
    assert rows(tmp_path / "second.zip") == rows(tmp_path / "first.zip")

    database = f"restored_{connection.settings_dict['NAME']}"
    postgres.execute(f"CREATE DATABASE {database}")
    moved = Installation(child_environment(tmp_path / "moved", DATABASE_URL=postgres.url(database)))
    succeeds(moved, "restore", tmp_path / "second.zip")
    report.refresh_from_db()
    pdf = tmp_path / "moved/files" / report.file.path
    assert f"Head: {head.number}:{head.digest}" in succeeds(moved, "check_records", pdf)
    succeeds(moved, "verify_report", pdf)

    observer = f"User.objects.get(pk={world.observer.pk})"
    signing = f"sign_report({unsigned.pk}, by={observer}, password={PASSWORD!r})"
    succeeds(moved, "shell", "-c", f"from certification.reports.actions import sign_report; {signing}")

    again = moved.run("restore", tmp_path / "first.zip")
    assert again.returncode == 2 and "in use already" in again.stderr
