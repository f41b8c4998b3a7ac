import math
from dataclasses import replace

import pytest

from calculations.evaluation import evaluate
from calculations.vocabulary import Fluid
from tests.factories.flow_tests import SCFM, basis, design, disk, dropped, four, nine, nozzle, said, size, state, valve

ABC = [size(name, inlet_diameter_in=2.5) for name in "ABC"]
WIDE = math.pi * 1.8**2 / 4
AIR = nine(over=4, constant=18.331, capacity_unit=SCFM)


def with_size(diameter):
    extra = size("D", None, diameter_in=diameter, inlet_diameter_in=2)
    return basis("I", "coefficient", design=design(*ABC, extra))


@pytest.mark.parametrize(("diameter", "more"), [(0.29, 1), (0.3, 0), (1.5, 0), (1.51, 1)])
def test_a_size_outside_the_beta_range_must_be_tested(diameter, more):
    assert evaluate(nine(), with_size(diameter)).additional_tests == more


def test_a_wide_beta_range_holds_if_its_end_is_inside_the_band():
    assert evaluate([*nine(), nozzle("E", 0.8, "D", on=1, area_in2=WIDE)], with_size(1.8)).results[0].certified == 0.72
    assert evaluate([*nine(), nozzle("E", 0.7, "D", on=1, area_in2=WIDE)], with_size(1.8)).outliers == ("E",)
    assert evaluate(nine()[:6], with_size(1.8)).additional_tests == 3


def test_the_steam_run_is_not_held_to_the_band_and_so_widens_no_beta_range():
    on = basis(method="coefficient", fluid="air", design=replace(with_size(1.8).design, fluids=(Fluid.AIR,)))
    runs = [*AIR, nozzle("S", 0.8, "D", area_in2=WIDE, flow_pressure_psig=110, fluid=Fluid.STEAM)]
    assert state(evaluate(runs, on)) == ("more_tests_required", 1, [])


@pytest.mark.parametrize(("lift", "verdict"), [(0.21, "acceptable"), (0.211, "refused")])
def test_lift_over_diameter_is_the_same_in_all_sizes(lift, verdict):
    def seated(run, lift_of_2_in):
        diameter = {"A": 1, "B": 1.5, "C": 2}[run.size]
        seat = {"seat_diameter_in": diameter, "lift_in": lift_of_2_in * diameter / 2, "seat_angle_deg": 90}
        area = math.pi * diameter * seat["lift_in"]
        return replace(run, capacity=run.capacity / run.area_in2 * area, area_in2=None, **seat)

    runs = [seated(run, lift if run.size == "C" else 0.2) for run in nine()]
    assert evaluate(runs, basis("I", "coefficient")).verdict == verdict


def test_an_untested_size_with_another_lift_ratio_refuses_the_design():
    sizes = [size(name, diameter_in=2, lift_in=0.3 if name == "D" else 0.16) for name in "ABCD"]
    assert evaluate(nine(), basis("I", "coefficient", design=design(*sizes, area_basis="lift"))).verdict == "refused"


@pytest.mark.parametrize(("high", "warned"), [(250, False), (251, True)])
def test_tests_that_cover_under_half_of_the_claimed_pressures_warn(high, warned):
    on = basis("I", "coefficient", design=design(*(size(name, high=high) for name in "ABC")))
    assert said(evaluate(nine(), on), "under half", "warning") == warned


def test_disks_burst_at_the_minimum_pressure_of_their_size():
    on = basis(method="one-size", fluid="air", design=design(size("A"), fluids=["air"]))
    assert dropped(evaluate([disk("D1"), disk("D2", pressure=51)], on)) == ["D2"]


def test_a_steam_design_tested_on_air_needs_a_steam_run():
    def on(*fluids):
        return basis(method="coefficient", fluid="air", design=design(*ABC, fluids=fluids))

    assert evaluate(AIR, on("air")).verdict == "acceptable"
    evaluation = evaluate(AIR, on("air", "steam"))
    assert (state(evaluation), evaluation.results[0].certified) == (("more_tests_required", 1, []), None)


@pytest.mark.parametrize(("capacity", "verdict"), [(4623, "acceptable"), (4622.9, "refused")])
def test_the_steam_run_must_flow_its_rating_and_stays_out_of_the_mean(capacity, verdict):
    """0.72 × 51.5 × 124.7 = 4623.9."""
    evaluation = evaluate(
        [*AIR, valve("S", capacity, area_in2=1, fluid=Fluid.STEAM)], basis("VIII", "coefficient", "air")
    )
    assert (evaluation.verdict, evaluation.results[0].mean) == (verdict, pytest.approx(0.8))
    assert evaluation.outliers == ()


@pytest.mark.parametrize(("capacity", "verdict"), [(3153, "acceptable"), (3152, "refused")])
def test_the_steam_run_of_an_air_slope(capacity, verdict):
    """9 SCFM per psia × 51.5 / 18.331 × 124.7 = 3153.0."""
    runs = [*four(10, 10, 10, 10, capacity_unit=SCFM), valve("S", capacity, fluid=Fluid.STEAM)]
    assert evaluate(runs, basis(method="slope", fluid="air")).verdict == verdict


@pytest.mark.parametrize(("capacity", "verdict"), [(4705, "acceptable"), (4700, "refused")])
def test_a_steam_run_flowed_high_is_scaled_down_to_the_rating_pressure(capacity, verdict):
    """The stamped 4623 lb/hr × 126.9 / 124.7 = 4704.6."""
    high = valve("S", capacity, area_in2=1, fluid=Fluid.STEAM, opening_pressure_psig=102, flow_pressure_psig=112.2)
    assert evaluate([*AIR, high], basis("VIII", "coefficient", "air")).verdict == verdict
