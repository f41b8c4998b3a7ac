import pytest

from calculations.requirements.assessment import Role, Valve
from calculations.requirements.vessel import Hazard, assess_vessel
from calculations.vocabulary import Fluid
from tests.calculations.requirements.faults import faults


def for_fire(set_psig, capacity):
    return Valve(set_psig, capacity, 1, role=Role.SUPPLEMENTAL)


@pytest.mark.parametrize(
    ("mawp", "hazard", "valves", "clauses"),
    [
        (100, "operating", [Valve(100, 1000)], []),
        (100, "operating", [Valve(100, 999)], ["UG-133(a)"]),
        (100, "operating", [Valve(101, 1000)], ["UG-134(a)", "UG-133(a)"]),
        (100, "operating", [Valve(100, 500), Valve(105, 500)], []),
        (100, "operating", [Valve(100, 500), Valve(105.1, 500)], ["UG-134(a)"]),
        (20, "operating", [Valve(20, 500), Valve(21, 500)], []),
        (25, "operating", [Valve(25, 500), Valve(26.25, 500)], ["UG-133(a)"]),
        (100, "operating", [Valve(100, 500), for_fire(100, 500)], ["UG-133(a)"]),
        (100, "fire", [Valve(100, 500), for_fire(110, 500)], []),
        (100, "fire", [Valve(100, 1000), for_fire(111, 500)], ["UG-134(b)"]),
        (100, "fire", [for_fire(110, 1000)], ["UG-134(a)"]),
        (100, "liquefied-gas", [Valve(100, 1000)], []),
        (100, "liquefied-gas", [Valve(100, 1000), Valve(101, 500)], ["UG-125(c)(3)(b)"]),
    ],
)
def test_settings_and_capacity(mawp, hazard, valves, clauses):
    assert faults(assess_vessel(mawp, Fluid.AIR, 1000, valves, hazard=Hazard(hazard))) == clauses


@pytest.mark.parametrize(
    ("fluid", "mawp", "provided"), [("air", 100, 1000 * 135.7 / 124.7), ("water", 100, 1000), ("steam", 1300, 1000)]
)
def test_proration_to_the_pressure_allowed(fluid, mawp, provided):
    assessment = assess_vessel(mawp, Fluid(fluid), 1000, [Valve(mawp, 1000)], hazard=Hazard.FIRE, prorated=True)
    assert assessment.provided == pytest.approx(provided)


def test_a_liquid_valve_is_at_least_half_an_inch():
    assert faults(assess_vessel(100, Fluid.WATER, 10, [Valve(100, 10, 0.375)])) == ["UG-128"]


@pytest.mark.parametrize(("second", "warned"), [(Valve(105, 500, 1), ["UG-134(b)"]), (for_fire(105, 500), [])])
def test_a_valve_over_the_mawp_that_serves_in_operation_and_in_a_fire(second, warned):
    assessment = assess_vessel(100, Fluid.AIR, 1000, [Valve(100, 500, 1), second], hazard=Hazard.FIRE)
    assert [finding.clause for finding in assessment.findings] == warned
