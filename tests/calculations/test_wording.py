"""Findings and steps are codes with quantities, and the catalog has the words."""

import ast
import re
from pathlib import Path

import pytest

from calculations.evaluation import evaluate
from calculations.evaluation.records import evaluation_from_json, to_json
from calculations.wording import Amount, catalog, say, worded
from calculations.working import Finding, Quantity
from tests.factories.honest import PROGRAMMES

ROOT = Path(__file__).parents[2]
SOURCES = [
    ast.parse(path.read_text("utf-8"))
    for package in ("calculations", "certification")
    for path in (ROOT / package).rglob("*.py")
    if "catalog" not in path.parts or package == "certification"
]
OFFERED_TO_NEW_METHODS = {"formula"}
PUT_TOGETHER = ("standard-given-", "standard-wanted-")


def calls(*names):
    for node in (node for tree in SOURCES for node in ast.walk(tree) if isinstance(node, ast.Call)):
        called = getattr(node.func, "attr", getattr(node.func, "id", ""))
        first = node.args[0] if called in names and node.args else None
        if isinstance(first, ast.Constant) and re.fullmatch(r"[a-z0-9-]+", str(first.value)):
            yield first.value


def test_every_code_that_is_used_is_in_the_catalog():
    assert len(set(calls("say"))) > 100
    assert set(calls("say")) - catalog.phrases().keys() == set()
    assert set(calls("step", "show")) - catalog.lines().keys() == set()


def test_every_code_of_the_catalog_is_used():
    constants = {node.value for tree in SOURCES for node in ast.walk(tree) if isinstance(node, ast.Constant)}
    unused = {*catalog.phrases(), *catalog.lines()} - constants - OFFERED_TO_NEW_METHODS
    assert {code for code in unused if not code.startswith(PUT_TOGETHER)} == set()


def test_no_phrase_has_a_figure_of_its_own_in_us_units():
    """It would stay in them for a reader of metric units."""
    figure = re.compile(r"\d ?(psi[ag]?|°F|in²|lb/hr|gpm|SCFM)\b")
    assert {code: text for code, text in catalog.phrases().items() if figure.search(text)} == {}


@pytest.mark.parametrize("programme", PROGRAMMES.values(), ids=PROGRAMMES)
def test_every_finding_and_step_has_a_code_that_survives_storing(programme):
    spoilt = programme.run("X", 1, opening_pressure_psig=30, reseat_pressure_psig=None)
    stored = evaluation_from_json(to_json(evaluate([*programme.runs(), spoilt], programme.on)))
    steps = [step for part in (*stored.runs, *stored.results) for step in part.working]
    assert steps and stored.findings
    assert all(step.code in catalog.lines() for step in steps)
    for finding in stored.findings:
        assert finding.code in catalog.phrases()
        assert "psig" not in worded(finding, metric=True)


def test_a_phrase_within_a_phrase_keeps_its_quantities():
    phrase = say("does-not-count", cause=say("blowdown-too-long", blowdown=14.5038, most=5))
    assert Quantity("cause.blowdown", 14.5038, "psi") in phrase.quantities
    assert phrase.worded() == "The blowdown was 14.5038 psi, over the 5 psi allowed. The run does not count."
    assert phrase.worded(metric=True).startswith("The blowdown was 1 bar, over the 0.344738 bar allowed.")


def test_a_difference_of_temperature_is_converted_as_one():
    assert "10 °C of superheat" in say("steam-too-hot", superheat=18, most=9).worded(metric=True)


def test_an_amount_brings_its_own_unit():
    short = say("under-stamped-capacity", flowed=Amount(100, "gpm"), stamped=Amount(110, "gpm"))
    assert short.worded(metric=True) == "It flowed 378.54 L/min, under its stamped capacity of 416.395 L/min."


def test_a_users_braces_stay_text():
    assert say("made-good", serials="{0} {x.y}").worded() == "Made good by {0} {x.y}."


def test_a_missing_quantity_is_a_programming_error():
    with pytest.raises(TypeError, match="takes"):
        say("made-good")


@pytest.mark.parametrize("code", ["", "of-a-later-release"])
def test_a_finding_without_a_known_code_keeps_its_text(code):
    assert worded(Finding("", "note", "At 100 psig.", code=code), metric=True) == "At 100 psig."
