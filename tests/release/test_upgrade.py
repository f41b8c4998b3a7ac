"""The release, taken from git's history, makes a database and a backup. Today's code must open both whole."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from calculations.editions import RULES_VERSION
from certification.verification import checking
from tests.harness.installation import child_environment
from tests.harness.processes import CHECKOUT, PATIENCE_SECONDS
from tests.release import files

MADE_BY_DJANGO = ("auth.Permission", "contenttypes.ContentType")
"""A backup leaves these out. Django makes them anew from the models, with other numbers."""


def run(tree, home, *arguments):
    environment = child_environment(home, PYTHONPATH=str(tree))
    options = {"capture_output": True, "text": True, "timeout": 3 * PATIENCE_SECONDS}
    done = subprocess.run([sys.executable, *arguments], cwd=tree, env=environment, **options)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-4000:]
    return done.stdout


@pytest.fixture(scope="module")
def folder(release, tmp_path_factory):
    """With the release's ``home``, its ``backup.zip``, and what they hold in ``story.json``."""
    made = tmp_path_factory.mktemp("release")
    run(release, made / "home", Path(__file__).parent / "inside" / "story.py", made)
    return made


def carry_on(folder, how):
    printed = run(CHECKOUT, folder / how, "-m", "tests.release.carry_on", folder, how)
    assert "stored files are intact" in printed
    return json.loads((folder / f"{how}.json").read_text())


def judged_again(before, after):
    """Today's rules add an evaluation of the same data to the undecided series, and to no other. Its id by series."""
    old = {row["id"]: row for row in before["testruns.Evaluation"]}
    (new,) = [row for row in after["testruns.Evaluation"] if row["id"] not in old]
    (series,) = [row for row in before["testruns.Series"] if row["id"] == new["series_id"]]
    assert [row["status"] for row in before["reports.Report"] if row["series_id"] == series["id"]] == ["submitted"]
    assert new["rules_version"] == RULES_VERSION
    for column in ("data_version", "verdict"):
        assert new[column] == old[series["evaluation_id"]][column]
    return {series["id"]: new["id"]}


def assert_whole(folder, how, found):
    story = json.loads((folder / "story.json").read_text())
    for label in ("register.Listing", "register.Term", "reports.Signature", "testruns.Run", "audit.Entry"):
        assert story["tables"][label]
    series = {row["id"]: row for row in story["tables"]["testruns.Series"]}
    for series_id, evaluation_id in judged_again(story["tables"], found["tables"]).items():
        series[series_id]["evaluation_id"] = evaluation_id
    for label, rows in story["tables"].items():
        if label in MADE_BY_DJANGO:
            continue
        # A later version may add columns and rows.
        kept = [{name: new[name] for name in old} for old, new in zip(rows, found["tables"][label], strict=False)]
        assert kept == rows, label
    for path in [folder / "home" / "keys" / "roots.pem", *map(Path, story["documents"])]:
        assert (folder / how / path.relative_to(folder / "home")).read_bytes() == path.read_bytes()


@pytest.fixture(autouse=True)
def _in_this_process(monkeypatch):
    monkeypatch.setattr(checking, "inspect_apart", files.inspect)


def test_the_database_is_upgraded_and_a_half_signed_report_can_be_finished(folder):
    shutil.copytree(folder / "home", folder / "upgrade")
    found = carry_on(folder, "upgrade")
    assert_whole(folder, "upgrade", found)
    roots = (folder / "home" / "keys" / "roots.pem").read_bytes()
    report, certificate = (checking.check(Path(path).read_bytes(), roots) for path in found["documents"])
    assert (report.outcome, certificate.outcome) == ("valid", "valid")
    assert certificate.data["figures"] == [result["figure"] for result in report.data["result"]["results"]]


def test_the_backup_is_restored(folder):
    run(CHECKOUT, folder / "restore", "manage.py", "restore", folder / "backup.zip")
    assert_whole(folder, "restore", carry_on(folder, "restore"))
