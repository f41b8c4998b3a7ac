from dataclasses import replace

import pytest

from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.evaluation import evaluate
from calculations.vocabulary import Fluid, Method
from tests.factories.flow_tests import GPM, basis, disk, disks, four, nine, said, state, valve, valves

K_VIII, K_IV = basis(method="coefficient"), basis("IV", "coefficient", service="hot-water")
ONE_SIZE, THREE_SIZE = basis(method="one-size", fluid="air"), basis(method="three-size", fluid="air")


def certified(runs, on):
    return [result.certified for result in evaluate(runs, on).results]


@pytest.mark.parametrize(
    ("on", "mean", "expected"),
    [(K_VIII, 0.95, 0.855), (K_VIII, 0.9499, 0.854), (K_VIII, 0.99, 0.878), (K_IV, 0.99, 0.891), (K_VIII, 1.1, 0.878)],
)
def test_coefficient(on, mean, expected):
    assert certified(nine(rest=mean, over=4), on) == [expected]


def test_high_coefficients_warn_and_impossible_ones_are_refused():
    assert said(evaluate(nine(rest=0.99), K_IV), "sets no cap", "warning")
    assert said(evaluate(nine(rest=1.001, over=4), K_VIII), "ideal nozzle", "warning")
    assert not said(evaluate(nine(rest=1.0, over=4), K_VIII), "ideal nozzle")
    with pytest.raises(Refusal, match=r"Run V1, Capacity: .*units"):
        evaluate(nine(rest=1.101, over=4), K_VIII)


def test_three_valves_on_the_edge_of_the_band_and_past_it():
    assert certified(valves(66.5, 70, 73.5), basis()) == [63.0]
    assert state(evaluate(valves(66.499, 70, 73.501), basis())) == ("refused", 0, ["V1", "V3"])


def test_each_size_and_set_pressure_has_its_own_result_in_the_order_of_the_sheet():
    runs = [valve("W", 2000, 200), *valves(1000, 1001, 1003)]
    evaluation = evaluate(runs, basis())
    assert [(result.mean, result.certified) for result in evaluation.results] == [(2000, None), (3004 / 3, 901)]
    assert state(evaluation) == ("more_tests_required", 2, [])
    listed = CertifiedFigure(method=Method.THREE_VALVE, value=901, fluid=Fluid.STEAM, size="A", set_pressure_psig=100)
    assert evaluation.results[1].figure == listed


def test_a_refused_result_leaves_nothing_more_to_test():
    assert state(evaluate([valve("W", 2000, 200), *valves(1000, 1000, 900)], basis())) == ("refused", 0, ["V3"])


def test_slope():
    assert certified(four(12.0, 12.1, 12.2, 12.35), basis(method="slope")) == [10.94]


def test_a_gas_slope_lists_its_gas():
    runs = four(10, 10, 10, 10, molecular_weight=28, temperature_f=70)
    figure = evaluate(runs, basis(method="slope", fluid="gas")).results[0].figure
    assert (figure.molecular_weight, figure.temperature_f) == (28, 70)


def on_water(*flows):
    points = zip((25, 100, 400, 1600), flows, strict=True)
    return [valve(f"V{drop}", gpm, drop - 3, flow_pressure_psig=drop, capacity_unit=GPM) for drop, gpm in points]


def test_flow_factor():
    assert certified(on_water(50, 101, 204, 412), basis(method="flow-factor", fluid="water")) == [9.135]


def test_log_line():
    """Each fourfold drop doubles the flow and adds a tenth: n = log 2.2 / log 4, a = 50 / 25ⁿ = 8.0147."""
    result = evaluate(on_water(50, 110, 242, 532.4), basis(method="log-line", fluid="water")).results[0]
    assert (result.exponent, result.certified) == (pytest.approx(0.568752, abs=1e-6), 7.213)
    off = evaluate(on_water(50, 100, 180, 400), basis(method="log-line", fluid="water"))
    assert state(off) == ("more_tests_required", 2, ["V400"])


def powered(*flows, serials="PPPP"):
    points = zip(serials, (500, 1000, 1500, 2000), flows, strict=True)
    return [valve(serial, flow, psia - 15, flow_pressure_psia=psia) for serial, psia, flow in points]


def test_power_actuated():
    """Σ(W·P)/Σ(P²) = 75,100,000 / 7,500,000."""
    on = basis("I", "power-actuated")
    assert certified(powered(5200, 10_000, 15_000, 20_000), on) == [9.012]
    assert state(evaluate(powered(5300, 10_000, 15_000, 20_000), on)) == ("refused", 0, ["P"])
    assert evaluate(powered(5000, 10_000, 15_000, 20_000, serials="PPPQ"), on).additional_tests == 1


@pytest.mark.parametrize(
    ("values", "expected"),
    [((0.4, 0.5, 0.6), 0.7), ((0.4, 0.5, 0.601), 0.71), ((-0.3, -0.3, -0.2), 0), ((0.57,) * 3, 0.57)],
)
def test_one_size(values, expected):
    assert certified(disks(*values), ONE_SIZE) == [expected]


def test_a_disk_exactly_three_deviations_out_is_inside():
    """One of six that differs by d is 5d/6 from the mean, and the mean deviation is 5d/18."""
    runs = [disk(f"D{number}", 0.3) for number in range(5)]
    assert certified([*runs, disk("X", 0.9)], ONE_SIZE) == [0.9]
    assert evaluate([*runs, disk("D5", 0.3), disk("X", 0.9)], ONE_SIZE).outliers == ("X",)


def test_of_mixed_lots_the_largest_counts_toward_the_three():
    runs = [disk("D1"), disk("D2"), disk("D3", lot="L2")]
    assert evaluate(runs, ONE_SIZE).results[0].next_tests[0].message.endswith("from lot L1.")
    assert state(evaluate(runs, ONE_SIZE)) == ("more_tests_required", 1, [])
    assert evaluate([*runs, disk("D4")], ONE_SIZE).verdict == "acceptable"


def test_a_one_size_series_joins_a_three_size_series_later():
    first, later = disks(0.4, 0.5, 0.6), disks(*[0.4, 0.5, 0.6] * 3, on=400)[3:]
    assert evaluate(first, THREE_SIZE).additional_tests == 6
    figure = evaluate(first + later, THREE_SIZE).results[0].figure
    assert (figure.value, figure.size) == (0.7, None)


@pytest.mark.parametrize(
    ("method", "fluid", "count"),
    [("coefficient", "air", 9), ("slope", "air", 4), ("three-valve", "air", 3), ("log-line", "water", 4),
     ("three-size", "air", 9), ("combination", "air", 4)],
)  # fmt: skip
def test_no_runs_ask_for_the_whole_series(method, fluid, count):
    assert state(evaluate([], basis(method=method, fluid=fluid))) == ("more_tests_required", count, [])


def test_the_band_is_not_judged_until_the_series_is_complete():
    evaluation = evaluate(nine(0.5, over=4)[:8], K_VIII)
    assert state(evaluation) == ("more_tests_required", 1, [])
    assert evaluation.runs[0].low is None


def test_margins_to_the_band():
    runs = evaluate(valves(980, 1000, 1020), basis()).runs
    assert [(run.margin, run.deviation_pct, run.low, run.high) for run in runs] == [
        (30, -2, 950, 1050),
        (50, 0, 950, 1050),
        (30, 2, 950, 1050),
    ]


def test_runs_of_one_valve_that_all_name_it_go_round_in_a_circle():
    runs = [replace(run, replaces="P") for run in powered(5000, 10_000, 15_000, 20_000)]
    with pytest.raises(Refusal, match="circle"):
        evaluate(runs, basis("I", "power-actuated"))


def test_nine_valves_spread_over_four_sizes_are_not_three_in_each_of_three():
    runs = [*nine()[:8], replace(nine()[8], size="D")]
    assert state(evaluate(runs, basis("I", "coefficient"))) == ("more_tests_required", 1, [])
