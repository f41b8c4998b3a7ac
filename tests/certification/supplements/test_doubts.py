"""What a filled-in figure or an old listing says against the listed geometry."""

from dataclasses import replace

import pytest
from django.urls import reverse

from certification.evidence.queries import doubts_over
from certification.supplements.actions import NewFigure, fill_in_figures
from tests.factories import combinations, designs, register, reviews, testruns
from tests.factories.amendments import amended


@pytest.mark.parametrize(("bore", "doubted"), [(2.0, False), (1.05, True)])
def test_a_bore_that_puts_a_listed_size_outside_the_tested_range_opens_a_doubt(world, bore, doubted):
    """A throat of 1 in gives a beta ratio of 0.5 or 0.95. Nine valves of other sizes cover 0.15 to 0.75."""
    untested = replace(combinations.VALVE_SIZES[0], name="H", inlet_diameter_in=2, diameter_in=1, area_in2=None)
    revision = combinations.valve(world, sizes=[*combinations.VALVE_SIZES, untested])
    certification = reviews.certified(world, testruns.evaluated(world, series=testruns.opened(world, revision)))
    revision.sizes.filter(name="H").update(inlet_diameter_in=None)  # as the first release could list it
    fill_in_figures(revision.pk, [NewFigure("H", "inlet_diameter_in", bore)], by=world.engineer)
    assert doubts_over(certification).exists() == doubted


def test_a_figure_reaches_a_size_under_its_earlier_name(world):
    first = combinations.valve(world)
    amended("design", first, world.engineer, size_1_name="D")
    fill_in_figures(first.design.revisions.last().pk, [NewFigure("D", "lift_in", 0.12)], by=world.engineer)
    assert list(first.sizes.values_list("lift_in", flat=True)) == [0.12, None, None]


def test_nameplate_data_says_when_the_listed_geometry_is_impossible(world, client_of):
    revision = designs.revision(world)
    revision.sizes.filter(name="1D2").update(inlet_diameter_in=0.3)  # as the first release could list it
    certification = register.certification(world, revision=revision, term=register.LONG_TERM)
    address, client = reverse("directory:nameplate", args=[certification.number]), client_of(world.engineer)
    pages = [client.get(address, {"size": size, "set_pressure": 100, "fluid": "steam"}).text for size in ("1D2", "2J3")]
    assert all("On the nameplate" in page for page in pages)
    assert ["The listed dimensions have a fault" in page for page in pages] == [True, False]
