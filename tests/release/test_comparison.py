"""The comparison with the release must notice what it is there to notice."""

import shutil

import pytest

from tests.release import history
from tests.release.compare import judging
from tests.release.compare.command import compare, make_cases
from tests.release.compare.designs import SECTIONS_OF

CASES = [case for case in make_cases(24, seed=1) if case["kind"] == "sheet"]


def found_in(old, new):
    return [place for place, _ in judging.differences(old, new)]


def test_every_change_but_a_new_key_is_a_difference():
    old = {"runs": [{"value": 0.81, "clause": "UG-131", "counts": True}]}
    assert found_in(old, {"runs": [old["runs"][0] | {"code": "new"}], "signable": True}) == []
    changed = {"runs": [{"value": 0.8100000001, "clause": "UG-132", "counts": True}]}
    assert found_in(old, changed) == [".runs[0].value", ".runs[0].clause"]
    assert found_in(old, {"runs": []}) == found_in(old, {}) == [".runs"]


def sheet(certified, blockers=(), verdict="acceptable"):
    result = {"verdict": verdict, "results": [{"label": "All", "certified": certified, "exponent": None}], "runs": []}
    return {"evaluate": {"value": result}, "signing_blockers": {"value": list(blockers)}, "command": {"lines": []}}


@pytest.mark.parametrize(
    ("old", "new", "disk", "better"),
    [
        (sheet(0.8), sheet(0.81), False, True),
        (sheet(0.8), sheet(0.79), False, False),
        (sheet(0.8), sheet(0.79), True, True),
        (sheet(0.8), sheet(0.81), True, False),
        (sheet(0.8), sheet(0.9, ["No k."]), False, False),
        (sheet(0.8, ["No k."]), sheet(0.7), False, True),
        (sheet(None, verdict="refused"), sheet(0.7), False, True),
    ],
)
def test_only_a_better_signable_figure_is_an_advantage(old, new, disk, better):
    assert any(judging.advantages({"kind": "sheet", "lower_is_better": disk}, old, new)) == better


@pytest.mark.parametrize(
    ("old", "new", "better"),
    [
        ({"capacity": 100.0}, {"capacity": 101.0}, True),
        ({"capacity": 100.0}, {"capacity": 99.0}, False),
        ({"capacity": 100.0}, {"refusal": ["No."]}, False),
        ({"refusal": ["No."]}, {"capacity": 1.0}, True),
        ({"value": {"required": 10.0}}, {"value": {"required": 9.0}}, True),
        ({"capacity": 100.0}, {"crash": "KeyError"}, True),
    ],
)
def test_only_a_better_rating_or_a_crash_is_reported(old, new, better):
    assert any(judging.advantages({"kind": "rate"}, {"rate": old}, {"rate": new})) == better


def test_a_tree_that_derates_less_is_found_out(release, tmp_path):
    for package in ("calculations", "certification", "portal"):
        shutil.copytree(release / package, tmp_path / package)
    edition = tmp_path / "calculations" / "editions" / "a99.py"
    edition.write_text(edition.read_text().replace("derating=0.9,", "derating=0.95,"))
    counts, found = compare(CASES, history.RELEASE, no_better=True, tree=tmp_path)
    assert set(counts) == set(SECTIONS_OF)
    assert set(found) == {"sheet.evaluate", "sheet.command"}


def test_a_commit_that_history_lacks_is_named():
    with pytest.raises(history.MissingCommit, match="does not have the commit 0000000"):
        history.tree_of("0000000")
