"""No flow is signed for that a size's inlet, throat or seat could not pass."""

import math
from dataclasses import replace

import pytest

from calculations.errors import Refusal
from calculations.evaluation import evaluate
from calculations.vocabulary import AreaBasis
from tests.factories.honest import PROGRAMMES, THROATS, Programme, judged_by, nozzle_size

AIR = PROGRAMMES["coefficient on air"]
NO_AREA = {"diameter_in": None, "area_in2": None, "lift_in": None}


def with_sizes(on, sizes, **more):
    return replace(on, design=replace(on.design, sizes=tuple(sizes), **more))


@pytest.mark.parametrize("name", ["slope on steam", "slope on gas", "three-valve on air", "flow-factor"])
@pytest.mark.parametrize("own_area", [None, 9])
@pytest.mark.parametrize(("times", "signable"), [(3.2, True), (3.3, False)])
def test_a_size_with_no_area_is_held_to_its_inlet(name, own_area, times, signable):
    """The valves flow 0.8505 of a throat that is 0.36 of the inlet. An ideal inlet flows 3.27 times as much."""
    programme = PROGRAMMES[name]
    runs = [replace(run, area_in2=own_area, capacity=times * run.capacity) for run in programme.runs()]
    evaluation = evaluate(runs, with_sizes(programme.on, [nozzle_size("G", **NO_AREA)]))
    assert (evaluation.verdict, evaluation.signable) == ("acceptable", signable)


@pytest.mark.parametrize(("lift", "signable"), [(0.19, True), (0.18, False)])
def test_a_seat_of_unknown_angle_is_held_to_a_flat_one(lift, signable):
    """0.8505 × 0.585 in² is the curtain of the 0.863 in. seat at a lift of 0.1835 in."""
    programme = PROGRAMMES["slope on steam"]
    on = with_sizes(programme.on, [nozzle_size("G", area_in2=None, lift_in=lift)], area_basis=AreaBasis.LIFT)
    runs = [replace(run, area_in2=None, lift_in=None) for run in programme.runs()]
    assert evaluate(runs, on).signable is signable


@pytest.mark.parametrize(
    ("others", "lift", "signable", "warned"),
    [(0.4, 0.34, True, False), (0.4, 0.33, False, False), (0.25, 0.25, True, True)],
)
def test_a_bevel_may_not_narrow_an_untested_size_more_than_the_others(others, lift, signable, warned):
    """A 45° seat opens 95% of its throat at a lift of 0.95 / (4 × 0.707) = 0.336 of the diameter."""
    sizes = [nozzle_size(name, lift_in=others * throat, seat_angle_deg=45) for name, throat in THROATS.items()]
    on = with_sizes(AIR.on, [*sizes, nozzle_size("L", 2.0, lift_in=lift * 2, seat_angle_deg=45)])
    evaluation = evaluate(Programme(on, AIR.points).runs(), on)
    assert evaluation.signable is signable
    assert (
        any(finding.severity == "warning" and "45 degrees" in finding.message for finding in evaluation.findings)
        is warned
    )


def _seats_of_60_degrees(typed):
    def size(name, seat):
        area = math.sin(math.pi / 3) * math.pi * seat * 0.1 * seat
        return nozzle_size(name, lift_in=0.1 * seat, seat_angle_deg=60, area_in2=typed * area)

    return judged_by(sizes=[size(*each) for each in THROATS.items()], area_basis="lift")


@pytest.mark.parametrize(("typed", "earned"), [(1, 0.765), (0.982, 0.765), (0.952, 0.765), (1.03, None)])
def test_the_area_of_a_seat_with_no_formula_earns_no_more_for_being_typed_apart(typed, earned):
    runs = [replace(run, area_in2=None) for run in Programme(_seats_of_60_degrees(1), AIR.points).runs()]
    evaluation = evaluate(runs, _seats_of_60_degrees(typed))
    assert (evaluation.results[0].certified if evaluation.signable else None) == earned


def test_a_seat_with_no_formula_is_asked_for_its_area():
    on = _seats_of_60_degrees(1)
    runs = [replace(run, area_in2=None) for run in Programme(on, AIR.points).runs()]
    with pytest.raises(Refusal, match="no formula for the seat of size D"):
        evaluate(runs, with_sizes(on, [replace(size, area_in2=None) for size in on.design.sizes]))


def test_a_valves_coefficient_is_not_signed_for_on_a_net_area():
    evaluation = evaluate(AIR.runs(), with_sizes(AIR.on, AIR.on.design.sizes, area_basis=AreaBasis.NET_AREA))
    assert ["a net area is for a disk" in blocker for blocker in evaluation.blockers] == [True]
