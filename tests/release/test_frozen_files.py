"""What the release signed must verify for ever. Never make these files again to get a test to pass."""

import json
from datetime import UTC, datetime

import pytest
import time_machine

from calculations.evaluation import records, signing_blockers
from certification.verification import checking
from certification.verification.checking import Outcome
from portal.commands.verify_report import main
from tests.release import files
from tests.release.compare.designs import SECTIONS_OF


@pytest.mark.parametrize("year", [2027, 2099])
@pytest.mark.parametrize(("document", "signers", "recomputes"), [("report", 3, True), ("certificate", 1, None)])
def test_a_document_verifies_long_after_its_root_has_expired(monkeypatch, capsys, year, document, signers, recomputes):
    monkeypatch.setattr(checking, "inspect_apart", files.inspect)
    with time_machine.travel(datetime(year, 6, 1, tzinfo=UTC)):
        status = main([str(files.FROZEN / f"{document}.pdf"), "--trust", str(files.FROZEN / "root.pem"), "--json"])
    answer = json.loads(capsys.readouterr().out)
    assert (status, answer["outcome"], answer["problems"]) == (0, "valid", [])
    assert len(answer["signatures"]) == signers
    assert answer["recomputes"] is recomputes


def test_the_report_and_its_certificate_give_the_figure_that_the_runs_earned():
    report = files.inspected("report").data
    assert report == files.report_data("coefficient")
    assert report["result"]["results"][0]["certified"] == 0.81  # 0.9 × 0.9005, rounded down
    assert files.inspected("certificate").data["figures"][0]["value"] == 0.81


def test_each_released_method_has_a_report():
    assert {files.report_data(name)["basis"]["method"] for name in files.HONEST} == set(SECTIONS_OF)


@pytest.mark.parametrize("name", files.HONEST)
def test_an_honest_report_recomputes_and_could_still_be_signed(name):
    data = files.report_data(name)
    check = files.checked(data)
    assert (check.outcome, check.problems, check.recomputes) == (Outcome.VALID, (), True)
    runs = [records.run_from_json(run) for run in data["runs"]]
    assert signing_blockers(runs, records.basis_from_json(data["basis"])) == ()


def test_a_report_whose_figure_the_corrected_rules_lower_says_so():
    found = files.checked(files.report_data("overstated-later-disks"))
    assert found.outcome == Outcome.RULES_CORRECTED
    assert "stored 0.5, recomputed 3.0" in found.problems[0]


def test_a_report_that_could_not_be_signed_today_is_genuine_with_a_caution():
    found = files.checked(files.report_data("overstated-gas-without-k"))
    assert found.outcome == Outcome.VALID
    assert any("specific heat ratio k is not recorded" in caution for caution in found.cautions)


def test_no_private_key_is_frozen():
    assert [path.name for path in files.FROZEN.iterdir() if b"PRIVATE KEY" in path.read_bytes()] == []
