"""Each Section has its own row in the edition's tables, so each row is put to the test."""

import pytest

from calculations.evaluation import check_run, evaluate
from tests.factories.flow_tests import GPM, basis, nine, production, state, valve

FOUR_VALVES = [
    basis("I", "slope"),
    basis("IV", "slope", service="hot-water"),
    basis("VIII", "slope"),
    basis("VIII", "flow-factor", "water"),
    basis("VIII", "log-line", "water"),
]


def point(on, serial, pressure, share=1.0, replaces=None):
    """A share of the flow of a line that every one of these methods fits, at 3 psi over the set pressure."""
    gauge = pressure + 3
    flow, unit = (gauge**0.5, {"capacity_unit": GPM}) if on.fluid == "water" else (gauge + 14.7, {})
    return valve(serial, 10 * share * flow, pressure, flow_pressure_psig=gauge, replaces=replaces, **unit)


def three_good(on):
    return [point(on, f"V{pressure}", pressure) for pressure in (100, 120, 160)]


@pytest.mark.parametrize("on", FOUR_VALVES)
def test_a_line_needs_four_valves(on):
    assert state(evaluate(three_good(on), on)) == ("more_tests_required", 1, [])


@pytest.mark.parametrize("on", FOUR_VALVES)
def test_two_valves_may_be_replaced_and_not_a_third(on):
    runs, states = [*three_good(on), point(on, "low0", 130, 0.9)], []
    for number in (1, 2, 3):
        states.append(state(evaluate(runs, on)))
        old = f"low{number - 1}"
        runs += [point(on, f"good{number}", 130, 1, old), point(on, f"low{number}", 130, 0.9, old)]
    more = "more_tests_required"
    assert states == [(more, 2, ["low0"]), (more, 2, ["low1"]), ("refused", 0, ["low2"])]


@pytest.mark.parametrize(("section", "over"), [("I", 2), ("VIII", 3)])
def test_the_coefficient_stops_at_0_878(section, over):
    assert evaluate(nine(rest=0.99, over=over), basis(section, "coefficient")).results[0].certified == 0.878


@pytest.mark.parametrize("service", ["forced-flow", "high-temperature-water"])
@pytest.mark.parametrize(("blowdown", "standing"), [(3.9, "failed"), (4, "counts"), (20, "counts"), (20.1, "failed")])
def test_a_sample_for_special_service_blows_down_2_to_10_percent(service, blowdown, standing):
    run = valve(capacity=10_000, pressure=200, area_in2=1, reseat_pressure_psig=200 - blowdown)
    assert check_run(run, production(section="I", service=service)).standing == standing
