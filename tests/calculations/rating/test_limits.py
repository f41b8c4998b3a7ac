"""No rating is more than the area can pass, and what is entered is used or refused."""

import math

import numpy as np
import pytest

from calculations import flow
from calculations.devices import CertifiedFigure, Design
from calculations.errors import Refusal
from calculations.rating import Duty, rate, rate_table
from calculations.vocabulary import Fluid, Method, Section, Service
from tests.factories.flow_tests import said, size

ONE_IN2 = Design(sizes=(size("A", 1.0, 15, 3000),), fluids=tuple(Fluid))
NITROGEN = {"molecular_weight": 28.0, "specific_heat_ratio": 1.4, "compressibility": 1.0, "temperature_f": 60}
K = CertifiedFigure(method=Method.COEFFICIENT, value=0.85)


def figure(method, value, fluid, **more):
    return CertifiedFigure(method=Method(method), value=value, fluid=Fluid(fluid), **more)


def duty(fluid, section="VIII", **more):
    return Duty(section=Section(section), fluid=Fluid(fluid), **more)


@pytest.mark.parametrize(
    ("certified", "conditions", "ideal"),
    [
        (figure("slope", 50, "steam"), duty("steam"), 51.5 * 124.7),
        (figure("slope", 50, "steam"), duty("air"), 18.331 * 124.7),
        (figure("slope", 80, "gas", **NITROGEN), duty("gas"), 356.06 * 124.7 * math.sqrt(28 / 520)),
        (figure("three-valve", 2200, "air", set_pressure_psig=100), duty("air"), 18.331 * 124.7),
        (figure("flow-factor", 37, "water"), duty("water"), 4.814 * math.sqrt(62.3058 * 110)),
        (figure("log-line", 25, "water", exponent=0.6), duty("water"), 4.814 * math.sqrt(62.3058 * 110)),
        (figure("coefficient", 0.95, "steam"), duty("steam", "IV", service=Service.HOT_WATER), 51.5 * 124.7),
    ],
)
def test_no_method_rates_over_nine_tenths_of_an_ideal_nozzle(certified, conditions, ideal):
    rating = rate(certified, conditions, 100, design=ONE_IN2, size="A")
    assert rating.capacity == pytest.approx(0.9 * ideal, rel=1e-4)
    assert said(rating, "held to that", "warning")


def test_a_power_actuated_valve_is_held_to_the_line_of_an_ideal_nozzle():
    hot = duty("steam", "I", temperature_f=1000, operating_pressure_psig=2000)
    held = rate(figure("power-actuated", 50, "steam"), hot, 2100, area_in2=1)
    assert held.capacity == pytest.approx(rate(figure("power-actuated", 0.9 * 51.5, "steam"), hot, 2100).capacity)


def test_only_the_points_of_a_table_that_are_over_are_held():
    """25·ΔP^0.55 passes 34.2·√ΔP at a ΔP of 526 psi."""
    table = rate_table(figure("log-line", 25, "water", exponent=0.55), duty("water"), [100, 1000], np.ones(2))
    assert table.capacity == pytest.approx([25 * 110**0.55, 0.9 * 4.814 * math.sqrt(62.3058 * 1100)])


@pytest.mark.parametrize(("fluid", "back", "warned"), [("air", 10, False), ("air", 10.1, True), ("water", 30, False)])
def test_a_back_pressure_over_10_percent_is_a_warning_on_a_compressible_fluid(fluid, back, warned):
    rating = rate(K, duty(fluid, back_pressure_psig=back), 100, area_in2=1)
    assert any(finding.clause == "M-8(c)" for finding in rating.findings) == warned


def test_a_k_over_the_cap_suggests_both_causes():
    with pytest.raises(Refusal, match=r"API effective coefficient.*K_D, it still needs its factor of 0\.9.*0\.877\."):
        rate(figure("coefficient", 0.975, "steam"), duty("steam"), 100, area_in2=1)


def test_a_listed_capacity_needs_no_choked_flow_on_the_fluid_of_its_tests():
    """At 22.7 psia into the atmosphere, an ideal nozzle passes 0.967 of its choked 416.1 SCFM for each in²."""
    listed = figure("three-valve", 300, "air", set_pressure_psig=5)
    assert rate(listed, duty("air"), 5, area_in2=1).stamped == 300
    assert rate(listed, duty("air"), 5, area_in2=0.8).capacity == pytest.approx(0.9 * 0.8 * 0.967 * 416.1, rel=2e-3)
    for other in (duty("steam"), duty("air", back_pressure_psig=1)):
        with pytest.raises(Refusal, match="not choked"):
            rate(listed, other, 5)


def test_the_z_of_a_test_gas_is_not_carried_to_other_pressures():
    dense = figure("slope", 40, "gas", **NITROGEN | {"compressibility": 0.64})
    assert rate(dense, duty("gas"), 100).capacity == pytest.approx(40 * 124.7 * 0.8)
    assert rate(dense, duty("gas", compressibility=0.64), 100).capacity == pytest.approx(40 * 124.7)


def test_a_temperature_that_cannot_be_used_is_refused():
    with pytest.raises(Refusal, match="already holds its gas and temperature"):
        rate(CertifiedFigure(method=Method.SLOPE, value=10), duty("gas", temperature_f=600), 100)


@pytest.mark.parametrize(("name", "psig"), [("B", 100), ("A", 50)])
def test_a_combination_factor_rates_only_its_own_size_and_pressures(name, psig):
    factor = figure("combination", 0.99, "air", size="A", set_pressure_psig=100)
    with pytest.raises(Refusal):
        rate(K, duty("air"), psig, area_in2=1, size=name, combination=factor)


def test_a_curtain_cannot_be_wider_than_its_seat():
    assert flow.rated_seat_area_in2(1, 0.25, 90) == pytest.approx(math.pi / 4)
    with pytest.raises(Refusal, match="of the seat's bore"):
        flow.rated_seat_area_in2(1, 0.26, 90)


@pytest.mark.parametrize("known", [{"inlet": "NPS 1"}, {"inlet_diameter_in": 1.049}])
def test_a_size_with_no_area_rates_no_more_than_its_inlet(known):
    design = Design(sizes=(size("A", None, **known),), fluids=(Fluid.STEAM,))
    rating = rate(figure("slope", 81.76, "steam"), duty("steam"), 100, design=design, size="A")
    assert rating.capacity == pytest.approx(0.9 * 51.5 * 0.8643 * 124.7, rel=1e-4)
