"""The manual's tables of clauses name only code and tests that exist."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
FOLDERS = re.compile(r"Code is under `(.+?)`, and tests under `(.+?)`")


def references(page):
    """Each (folder, reference) of the Code and Test columns, in the sections that say where their files are."""
    for section in (ROOT / "docs" / page).read_text("utf-8").split("\n## "):
        if folders := FOLDERS.search(section):
            rows = [line.split("|")[3:5] for line in section.splitlines() if line.count("|") == 5]
            for row in rows[2:]:
                for folder, cell in zip(folders.groups(), row, strict=True):
                    yield from ((folder, name) for name in re.findall("`(.+?)`", cell) or ["(nothing named)"])


def exists(folder, reference):
    file, _, name = reference.partition("::")
    path = ROOT / folder / file
    return path.exists() and (not name or f"\ndef {name}(" in path.read_text("utf-8"))


@pytest.mark.parametrize("page", ["clauses.md", "ratings.md"])
def test_the_named_code_and_tests_exist(page):
    named = list(references(page))
    assert len(named) > 30
    assert [reference for reference in named if not exists(*reference)] == []
