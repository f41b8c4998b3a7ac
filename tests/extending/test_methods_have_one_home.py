"""Outside the methods and the editions, nothing asks which method it has: it asks the method's object."""

import ast
import re
from pathlib import Path

import pytest

from calculations.vocabulary import Method

ROOT = Path(__file__).parent.parent.parent
HOMES = ("calculations/methods/", "calculations/editions/")
LOOKUPS = {"filter", "exclude", "get", "Q"}
NAMES = "|".join(Method)
IN_A_TEMPLATE = re.compile(rf"""method(\.value)? +(==|!=|in|not in) +["'][^"']*\b({NAMES})\b""")


def is_member(node):
    """``Method.SLOPE`` or ``Method.SLOPE.value``"""
    return bool(re.fullmatch(r"(\w+\.)*Method\.[A-Z_]+(\.value)?", ast.unparse(node)))


def names_one(node):
    parts = [one for one in ast.walk(node) if isinstance(one, ast.Attribute | ast.Constant)]
    return any(is_member(one) or getattr(one, "value", None) in list(Method) for one in parts)


def is_branch(node):
    if isinstance(node, ast.Compare):
        sides = [node.left, *node.comparators]
        about_a_method = any(re.search(r"method\W*$", ast.unparse(side)) for side in sides)
        return any(map(is_member, sides)) or (about_a_method and any(map(names_one, sides)))
    if isinstance(node, ast.Tuple | ast.List | ast.Set):
        return any(map(is_member, node.elts))
    if isinstance(node, ast.Dict):
        return any(is_member(one) for one in [*node.keys, *node.values] if one)
    if isinstance(node, ast.MatchValue):
        return is_member(node.value)
    if isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2] in LOOKUPS:
        return any("method" in (one.arg or "") and names_one(one.value) for one in node.keywords)
    return False


def branches(source):
    if not re.search("method", source, re.IGNORECASE):
        return []
    return [node.lineno for node in ast.walk(ast.parse(source)) if is_branch(node)]


@pytest.mark.parametrize(
    "source",
    [
        "series.method == Method.SLOPE",
        "kind is not Method.SLOPE",
        "series.method in ('slope', 'log-line')",
        "basis['method'] != 'production'",
        "DISKS = (Method.ONE_SIZE, Method.THREE_SIZE)",
        "NAMES = {Method.SLOPE: 'Slope'}",
        "rows.filter(method=Method.ONE_SIZE.value)",
        "Q(series__method='production')",
        "match method:\n case Method.SLOPE: pass",
    ],
)
def test_a_branch_is_noticed(source):
    assert branches(source)


def test_making_a_figure_of_a_given_method_is_no_branch():
    assert not branches("CertifiedFigure(method=Method.COEFFICIENT, value=0.5)")


def test_no_code_compares_or_lists_methods():
    paths = [path for folder in ("calculations", "certification", "portal") for path in (ROOT / folder).rglob("*.py")]
    sources = {path.relative_to(ROOT).as_posix(): path.read_text("utf-8") for path in paths}
    outside = {name: text for name, text in sources.items() if not name.startswith(HOMES) and "migrations" not in name}
    assert len(outside) > 300
    assert [f"{name}:{line}" for name, text in outside.items() for line in branches(text)] == []


def test_no_template_compares_methods():
    assert IN_A_TEMPLATE.search('{% if series.method != "production" %}')
    templates = list((ROOT / "templates").rglob("*.*"))
    assert len(templates) > 100
    assert [path.name for path in templates if IN_A_TEMPLATE.search(path.read_text("utf-8"))] == []
