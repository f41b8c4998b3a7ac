"""Every kind has all its parts. One that lacks a required method cannot even be registered."""

import re
from pathlib import Path

import pytest
from django.db.models import Model

from certification.amendments.kind import Kind
from certification.amendments.registry import kinds, register

ROOT = Path(__file__).parents[3]
each_kind = pytest.mark.parametrize("kind", kinds(), ids=lambda kind: kind.key)


@each_kind
def test_it_has_its_words_and_a_page(kind):
    assert re.fullmatch(r"[a-z][a-z-]{2,39}", kind.key)
    assert all([kind.label, kind.title, kind.help, kind.proposers])
    assert issubclass(kind.model, Model)
    assert hasattr(kind.page_model, "get_absolute_url"), "Name the record whose page shows it in `within`."


@each_kind
def test_the_table_of_mistakes_names_its_button(kind):
    assert kind.label in (ROOT / "docs" / "mistakes.md").read_text("utf-8")


def test_every_query_for_proposers_and_buttons_runs(world):
    for kind in kinds():
        found = kind.records(world.reviewer).filter(kind.offered, **{kind.within or "pk": 0})
        assert (found.model, list(found)) == (kind.model, [])


def test_a_kind_without_a_method_is_refused():
    class Half(Kind):
        key = "half"

    with pytest.raises(TypeError, match="apply"):
        register(Half)
