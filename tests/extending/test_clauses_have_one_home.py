"""Outside the editions, no string or template holds a clause number. Docstrings and comments may."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent
CLAUSE = re.compile(r"\b(?:(?:UG|PG|HG|HLW|PVG|NB)-\d\d|PTC 25 \d|Appendix 11)")


def clauses_in(source):
    nodes = list(ast.walk(ast.parse(source)))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    strings = [node.value for node in nodes if isinstance(node, ast.Constant) and node not in docstrings]
    return [text for text in strings if isinstance(text, str) and CLAUSE.search(text)]


def test_a_clause_is_noticed_in_a_message_but_not_in_a_docstring():
    assert clauses_in('"""See PG-69."""\nraise Refusal(f"{size} is too small (UG-131).")') == [
        " is too small (UG-131)."
    ]


def test_no_string_outside_the_editions_cites_a_clause():
    paths = [path for folder in ("calculations", "certification", "portal") for path in (ROOT / folder).rglob("*.py")]
    paths = [path for path in paths if path.parent != ROOT / "calculations" / "editions"]
    sources = {path.relative_to(ROOT).as_posix(): path.read_text("utf-8") for path in paths}
    assert len(sources) > 300
    assert [(name, one) for name, text in sources.items() if CLAUSE.search(text) for one in clauses_in(text)] == []


def test_no_template_cites_a_clause():
    templates = list((ROOT / "templates").rglob("*.*"))
    assert len(templates) > 100
    assert [path.name for path in templates if CLAUSE.search(path.read_text("utf-8"))] == []
