"""Mistakes that no other test would show, since they fail only in silence or on another machine."""

import ast
import re
import sys
from importlib.metadata import packages_distributions
from pathlib import Path

from django.urls import get_resolver

ROOT = Path(__file__).parent.parent
OWN = ("calculations", "certification", "portal")


def imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]


def test_the_product_imports_nothing_that_only_the_tests_install():
    pinned = set(re.findall(r"^([\w.-]+)==", (ROOT / "requirements.txt").read_text(), re.MULTILINE))
    modules = {name for package in OWN for path in (ROOT / package).rglob("*.py") for name in imported(path)}
    installed = {
        module
        for module, distributions in packages_distributions().items()
        if pinned & {re.sub(r"[_.]", "-", name.lower()) for name in distributions}
    }
    assert "django" in modules
    assert modules - installed - set(OWN) - sys.stdlib_module_names == set()


def has_route(name):
    *namespaces, last = name.split(":")
    resolver = get_resolver()
    for namespace in namespaces:
        resolver = resolver.namespace_dict[namespace][1]
    return last in resolver.reverse_dict


def test_every_route_that_a_template_names_exists():
    """``{% url … as name %}`` gives an empty address for a route that does not."""
    text = "".join(path.read_text("utf-8") for path in (ROOT / "templates").rglob("*.html"))
    names = set(re.findall(r"""(?:\{% url |route=)["']([\w:]+)["']""", text))
    assert len(names) > 50
    assert [name for name in sorted(names) if not has_route(name)] == []
