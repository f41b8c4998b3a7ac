"""What import-linter cannot see: an app that reaches up to a later layer's status through a relation or a string."""

import re
import tomllib
from pathlib import Path

import pytest
from django.apps import apps

from certification.register.status import Status

ROOT = Path(__file__).parent.parent
STATUS_FIELDS = ("status", "outcome", "state")


def heights():
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"]
    (layers,) = [one["layers"] for one in contracts if one.get("containers") == ["certification"]]
    return {app.strip(): height for height, layer in enumerate(reversed(layers)) for app in layer.split("|")}


HEIGHTS = heights()


def statuses(model):
    return {value for field in model._meta.fields if field.name in STATUS_FIELDS for value, _ in field.choices or ()}


def reaching_up(app, text):
    """The places where the text compares or looks up the status of a model of a higher layer."""
    models = [model for model in apps.get_models() if model._meta.app_label in HEIGHTS and statuses(model)]
    higher = [model for model in models if HEIGHTS[model._meta.app_label] > HEIGHTS[app]]
    within_reach = [model for model in models if model not in higher]
    values = set().union(*map(statuses, higher)) - set().union(*map(statuses, within_reach))
    if HEIGHTS[app] >= HEIGHTS["register"]:
        values -= set(Status.values)  # the register's own, which no model stores
    relations = {field.related_query_name() for model in higher for field in model._meta.fields if field.is_relation}
    status = "|".join(STATUS_FIELDS)
    through_relation = rf"\b(?:\w+__)?(?:{any_of(relations)})(?:__|\.)(?:{status})(?![a-z])(?!\|)"
    by_value = rf"""(?:{status})(?:__in)?\s*(?:==?|!=|in)\s*[(\[]?["'](?:{any_of(values)})["']"""
    as_constant = rf"""^\w+ = ["'](?:{any_of(values)})["']"""
    return re.findall("|".join([through_relation, by_value, as_constant]), text, re.MULTILINE)


def any_of(words):
    return "|".join(map(re.escape, words)) or "(?!)"


def test_no_app_names_the_status_of_a_higher_one():
    found = {}
    for app in HEIGHTS:
        for path in [*(ROOT / "certification" / app).rglob("*.py"), *(ROOT / "templates" / app).rglob("*.html")]:
            if "migrations" not in path.parts and (places := reaching_up(app, path.read_text("utf-8"))):
                found[str(path.relative_to(ROOT))] = places
    assert found == {}


@pytest.mark.parametrize(
    ("app", "text"),
    [
        ("designs", "Q(review__status=NEEDED)"),
        ("testruns", "runs.exclude(series__reports__status__in=VOID)"),
        ("testruns", '_REJECTED = "rejected"'),
        ("testruns", '{% if report.status != "rejected" %}'),
    ],
)
def test_the_search_finds_each_way_of_doing_so(app, text):
    assert reaching_up(app, text)
    assert not reaching_up("reviews", text)
