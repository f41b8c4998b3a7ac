"""The calculators follow the current edition: its clause numbers, and each of its limits."""

from dataclasses import fields, is_dataclass, replace
from urllib.parse import parse_qsl

import pytest

from calculations.editions.a99 import A99
from calculations.requirements.vessel import assess_vessel
from calculations.vocabulary import Fluid
from certification.calculators.registry import CALCULATORS, GROUPS
from tests.certification.calculators.cases import CASES
from tests.certification.calculators.random_cases import answer_of, random_cases
from tests.factories.editions import CLAUSE_OF_1998, made_up_edition

READERS = {
    "power_boiler": ["power-boiler"],
    "forced_flow": ["forced-flow"],
    "boiler_parts": ["reheater", "vaporizer", "fired-superheater"],
    "heating": ["hot-water-boiler", "steam-heating-boiler", "heat-exchanger"],
    "water_heater": ["water-heater"],
    "vessel": ["vessel"],
    "marine": [calculator.slug for calculator in GROUPS["Marine equipment"]],
    "conversions": ["saturated-water", "boiler-valve-on-vessel", "higher-overpressure"],
    "disk_systems": ["disk-to-atmosphere", "disk-system", "non-reclosing"],
}
"""The calculators that read each part of an edition."""
TWO_VALVES = "valve1_set_pressure=20&valve1_capacity=100&valve2_set_pressure=20&valve2_capacity=80"
RARE_CASES = [
    ("power-boiler", f"mawp=20&steaming_capacity=100&twin=true&{TWO_VALVES}"),
    ("heat-exchanger", f"kind=steam-to-water&mawp=20&heat=1000&steam_pressure=10&{TWO_VALVES}"),
    ("vessel", f"mawp=20&fluid=air&load=100&{TWO_VALVES}"),
    ("power-boiler", "mawp=200&steaming_capacity=4500&bare_surface=400&extended_surface=400"),
    ("fired-superheater", "mawp=200&power=100"),
    ("hot-water-boiler", "mawp=30&construction=electric&power=1&valve1_set_pressure=30&valve1_capacity=9"),
    (
        "hot-water-boiler",
        "mawp=30&construction=electric&power=4&valve1_set_pressure=30&valve1_capacity=9"
        "&valve2_set_pressure=33&valve2_capacity=9",
    ),
    ("vessel", "mawp=100&fluid=water&load=1&valve1_set_pressure=100&valve1_capacity=1"),
    (
        "disk-system",
        "fluid=air&burst_pressure=50&pipe_diameter=2&inlet_length=9&discharge_length=9&fittings=1&friction_factor=0.02",
    ),
]


def with_each_figure_changed(data, factor):
    """Pairs of a figure's name and a copy of the data in which only that figure differs."""
    for field in fields(data):
        value = getattr(data, field.name)
        if is_dataclass(value):
            for name, changed in with_each_figure_changed(value, factor):
                yield f"{field.name}.{name}", replace(data, **{field.name: changed})
        elif isinstance(value, int | float) and value:
            yield field.name, replace(data, **{field.name: value * factor})


@pytest.mark.parametrize("part", READERS)
def test_each_limit_of_the_edition_changes_some_answer(add_edition, part):
    cases = [(slug, entries, answer) for slug in READERS[part] for entries, answer in random_cases(slug)]
    rare = [(slug, dict(parse_qsl(query))) for slug, query in RARE_CASES if slug in READERS[part]]
    cases += [(slug, entries, answer_of(slug, entries)) for slug, entries in rare]
    unread = {name for name, _ in with_each_figure_changed(getattr(A99, part), 1)}
    for factor in (0.01, 100):
        for number, (name, changed) in enumerate(with_each_figure_changed(getattr(A99, part), factor)):
            add_edition(replace(A99, key=f"{factor}-{number}", **{part: changed}), current=True)
            if name in unread and any(answer_of(slug, entries) != answer for slug, entries, answer in cases):
                unread.remove(name)
    assert unread == set()


@pytest.mark.parametrize("slug", CALCULATORS)
def test_no_clause_of_1998_is_cited_under_another_edition(client, add_edition, slug):
    cases = random_cases(slug)
    add_edition(made_up_edition(), current=True)
    texts = [client.get(f"/calculators/{slug}/?{CASES[slug][0]}").text]
    for entries, _ in cases:
        form = CALCULATORS[slug](entries)
        texts.append(f"{form.answer()} {form.errors}")
    assert [found for text in texts for found in CLAUSE_OF_1998.findall(text)] == []


def test_a_formula_shows_the_figure_of_the_edition_that_is_asked_for(add_edition):
    one_device = replace(A99.vessel.one_device, percent=12.5, floor_psi=2)
    add_edition(replace(A99, key="other", vessel=replace(A99.vessel, one_device=one_device)))
    step = assess_vessel(100, Fluid.AIR, 1, edition="other").steps[1]
    assert (step.formula, step.value) == ("MAWP + max(0.125·MAWP, 2)", 112.5)
    assert assess_vessel(100, Fluid.AIR, 1).steps[1].value == 110
