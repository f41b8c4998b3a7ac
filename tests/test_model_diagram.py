"""The diagram in the manual shows the models as they are."""

import re
from pathlib import Path

from django.apps import apps

PAGE = Path(__file__).parent.parent / "docs" / "architecture.md"


def drawn_lines():
    (diagram,) = re.findall(r"```mermaid\nerDiagram\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)
    return {line.strip() for line in diagram.splitlines()}


def line_of(field):
    left = "|o" if field.one_to_one else "}o"
    right = "o{" if field.many_to_many else "o|" if field.null else "||"
    return f"{field.model.__name__} {left}--{right} {field.related_model.__name__} : {field.name}"


def links():
    fields = (field for model in apps.get_models() for field in model._meta.get_fields())
    return [field for field in fields if field.is_relation and field.concrete]


def test_every_line_is_a_link_between_models():
    assert drawn_lines() - set(map(line_of, links())) == set()


def test_every_link_between_the_models_shown_is_drawn():
    drawn = drawn_lines()
    shown = {name for line in drawn for name in line.split()[0:3:2]} - {"Organization"}
    between = {line_of(one) for one in links() if {one.model.__name__, one.related_model.__name__} <= shown}
    assert len(between) > 25
    assert between - drawn == set()
