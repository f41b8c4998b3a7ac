"""What backup and restore refuse. The round trip is among the tests of faults."""

import json
from zipfile import ZipFile

import pytest
from django.core.management import CommandError, call_command

from certification.files.store import location, store
from certification.signing import authority
from tests.harness.installation import Installation, child_environment

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def archive(world, tmp_path):
    authority.prepare()
    call_command("backup", tmp_path)
    return next(tmp_path.glob("reliefcert-*.zip"))


def refusal(*command):
    with pytest.raises(CommandError) as failure:
        call_command(*command)
    assert failure.value.returncode == 2
    return str(failure.value)


def rewritten(archive, **manifest):
    with ZipFile(archive) as source, ZipFile(archive.with_name("rewritten.zip"), "w") as target:
        for name in source.namelist():
            data = source.read(name)
            target.writestr(name, json.dumps(json.loads(data) | manifest) if name == "manifest.json" else data)
    return archive.with_name("rewritten.zip")


def test_an_archive_is_private_and_replaces_nothing(archive):
    assert archive.stat().st_mode & 0o077 == 0
    assert "exists already" in refusal("backup", archive)
    assert "does not exist" in refusal("backup", archive.parent / "nowhere" / "backup.zip")
    assert "in use already" in refusal("restore", archive)


def test_a_later_or_damaged_archive_is_refused(archive):
    assert "later ReliefCert" in refusal("restore", rewritten(archive, version=2))
    assert "later ReliefCert" in refusal("restore", rewritten(archive, migrations=[["audit", "0999_future"]]))
    assert "not a ReliefCert backup" in refusal("restore", rewritten(archive, format="other"))
    (copy := rewritten(archive)).write_bytes(copy.read_bytes().replace(b"Valve Works", b"Valve Worms"))
    assert "damaged at" in refusal("restore", copy)
    copy.write_bytes(archive.read_bytes()[:-100])
    assert "cut short" in refusal("restore", copy)


def test_a_lost_file_is_reported_and_the_rest_is_kept(tmp_path, capsys):
    location(lost := store(b"lost", "lost.csv")).unlink()
    kept = store(b"kept", "kept.csv")
    with pytest.raises(CommandError, match="1 fault"):
        call_command("backup", tmp_path / "backup.zip")
    assert lost.path in capsys.readouterr().out
    assert ZipFile(tmp_path / "backup.zip").read(f"home/files/{kept.path}") == b"kept"


@pytest.mark.slow
def test_another_installations_keys_are_never_replaced(archive, tmp_path):
    (keys := tmp_path / "other/keys").mkdir(parents=True)
    (keys / "roots.pem").write_text("theirs")
    done = Installation(child_environment(keys.parent)).run("restore", archive)
    assert done.returncode == 2 and "keys of another installation" in done.stderr
    assert (keys / "roots.pem").read_text() == "theirs"


@pytest.mark.slow
def test_a_backup_of_an_earlier_version_is_brought_up_to_date(archive, tmp_path):
    manifest = json.loads(ZipFile(archive).read("manifest.json"))
    migrations = [one for one in manifest["migrations"] if one[0] != "operations"]
    rows = {label: count for label, count in manifest["rows"].items() if not label.startswith("operations.")}
    restored = Installation(child_environment(tmp_path / "restored"))
    done = restored.run("restore", rewritten(archive, migrations=migrations, rows=rows))
    assert done.returncode == 0, done.stderr
    assert restored.run("migrate", "--check").returncode == 0
