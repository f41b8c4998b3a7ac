"""A made-up edition of the Code, and fixtures that add an edition for the length of one test."""

import re
from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from enum import Enum

import pytest

from calculations import editions
from calculations.editions.a99 import A99
from calculations.editions.checklists import CheckPoint
from calculations.editions.model import Limit
from calculations.vocabulary import Method, Section

CLAUSE_OF_1998 = re.compile(r"\b(?:(?:UG|PG|HG|HLW|PVG|PFT|PEB|NB|A)-\d+|PTC 25|Appendix 11|Table 11-1|54\.15-\d+)")
"""The start of any clause number that the 1998 edition cites."""


def renumbered(data):
    """The same data with every clause under another number: UG-131(e) becomes ZZ-UG131(e)."""
    if isinstance(data, Enum):
        return data
    if isinstance(data, str):
        return CLAUSE_OF_1998.sub(lambda found: "ZZ-" + re.sub("[- ]", "", found[0]), data)
    if is_dataclass(data):
        return replace(data, **{one.name: renumbered(getattr(data, one.name)) for one in fields(data)})
    if isinstance(data, Mapping):
        return {key: renumbered(value) for key, value in data.items()}
    if isinstance(data, tuple):
        return tuple(map(renumbered, data))
    return data


def made_up_edition(**changes):
    """Under it a Section VIII valve is stamped XV, has K capped at 0.8, and needs three production samples."""
    base = renumbered(A99)
    designators = {name: use for name, use in base.designators.items() if name != "UV"}
    production = (Section.VIII, Method.PRODUCTION)
    paint = CheckPoint("paint", "The paint does not reach the seat.", {Section.VIII: "ZZ-900"})
    differences = {
        "key": "2099-Z",
        "title": "A Fictional Code, edition of 2099",
        "coefficient_cap": {**base.coefficient_cap, Section.VIII: Limit(0.8, "ZZ-800")},
        "band_pct": 4,
        "term_years": 3,
        "renewal_window_months": 4,
        "revocation_days": 30,
        "methods": {**base.methods, production: replace(base.methods[production], runs=3)},
        "designators": designators | {"XV": "Fictional pressure relief valves"},
        "term_clauses": {**base.term_clauses, "XV": "ZZ-700"},
        "certifiable": replace(
            base.certifiable, designators={**base.certifiable.designators, Section.VIII: "XV"}, assembled=("V", "XV")
        ),
        "checklists": replace(base.checklists, design=(paint,)),
    }
    return replace(base, **differences | changes)


@pytest.fixture
def add_edition():
    """``add_edition(made_up_edition(), current=True)``, undone after the test."""
    known = dict(editions.EDITIONS)
    current = editions.current_edition()
    yield editions.add_edition
    editions.EDITIONS.clear()
    editions.EDITIONS.update(known)
    editions.add_edition(current, current=True)


@pytest.fixture
def second_edition(add_edition):
    """The made-up edition, current from the start of the test."""
    edition = made_up_edition()
    add_edition(edition, current=True)
    return edition
