from dataclasses import replace

import pytest

from calculations.evaluation import evaluate
from calculations.vocabulary import Configuration
from tests.factories.flow_tests import basis, design, dropped, said, size, valve

ON = basis(method="combination")


def alone(capacity=1000, **more):
    return valve("V", capacity, configuration=Configuration.VALVE_ALONE, **more)


def with_disks(*capacities, serials=("D1", "D2", "D3"), old=(None,) * 3, burst=95, **more):
    return [
        valve(
            serial,
            capacity,
            configuration=Configuration.WITH_DISK,
            marked_burst_pressure_psig=burst,
            replaces=name,
            **more,
        )
        for serial, capacity, name in zip(serials, capacities, old, strict=False)
    ]


@pytest.mark.parametrize(("capacities", "factor"), [((970, 975, 982), 0.975), ((1010,) * 3, 1), ((855, 900, 945), 0.9)])
def test_factor(capacities, factor):
    figure = evaluate([alone(), *with_disks(*capacities)], ON).results[0].figure
    assert (figure.value, figure.size, figure.set_pressure_psig) == (factor, None, None)


def test_over_ten_percent_apart_three_new_tests_supersede_the_old():
    runs = [alone(), *with_disks(854.9, 900, 945.1)]
    new = with_disks(950, 950, 950, serials=("N1", "N2", "N3"), old=("D1", "D2", "D3"), on=1)
    assert [evaluate(runs + new[:count], ON).additional_tests for count in range(4)] == [3, 2, 1, 0]
    evaluation = evaluate(runs + new, ON)
    assert (evaluation.results[0].certified, dropped(evaluation)) == (0.95, ["D1", "D2", "D3"])


def test_all_runs_may_carry_the_serial_of_the_one_valve():
    runs = [
        alone(),
        *with_disks(800, 900, 990, serials="VVV"),
        *with_disks(950, 950, 950, serials="VVV", old="VVV", on=1),
    ]
    assert evaluate(runs, ON).results[0].certified == 0.95
    repeat = with_disks(950, serials="V", old="V", on=1)
    runs = [alone(), *with_disks(950, 950, serials="VV"), *with_disks(500, serials="V", chatter=True), *repeat]
    assert evaluate(runs, ON).results[0].certified == 0.95


def test_needless_new_tests_supersede_nothing():
    new = with_disks(990, 990, 990, serials=("N1", "N2", "N3"), old=("D1", "D2", "D3"), on=1)
    (result,) = evaluate([alone(), *with_disks(950, 950, 950), *new], ON).results
    assert (result.mean, result.certified) == (970, 0.95)  # All six are in the mean, and they improve nothing.


@pytest.mark.parametrize(("burst", "more"), [(89.99, 3), (90, 0), (100, 0), (100.01, 3)])
def test_the_disk_is_marked_at_90_to_100_percent(burst, more):
    assert evaluate([alone(), *with_disks(950, 950, 950, burst=burst)], ON).additional_tests == more


def test_the_valve_alone_is_needed_and_its_highest_run_is_used():
    assert evaluate(with_disks(950, 950, 950), ON).additional_tests == 1
    assert evaluate([alone(), alone(950, on=1), *with_disks(950, 950, 950)], ON).results[0].certified == 0.95


def test_a_larger_size_earns_a_factor_of_its_own():
    larger = [alone(2000, size="B"), *with_disks(1980, 1980, 1980, size="B")]
    results = evaluate([*larger, alone(), *with_disks(950, 950, 950)], ON).results
    assert [(result.figure.value, result.figure.size) for result in results] == [(0.99, "B"), (0.95, None)]


def test_only_the_largest_orifice_of_the_smallest_inlet_holds_for_all_sizes():
    sizes = design(size("A", 0.2, inlet_diameter_in=1), size("B", 0.3, inlet_diameter_in=1))
    evaluation = evaluate([alone(), *with_disks(950, 950, 950)], replace(ON, design=sizes))
    assert evaluation.results[0].figure.size == "A"
    assert said(evaluation, "Only a test of size B", "warning")


@pytest.mark.parametrize(("lowest", "holds_for"), [(100, (None, None)), (50, ("A", 100))])
def test_only_a_test_at_the_lowest_pressure_holds_for_all_sizes_and_pressures(lowest, holds_for):
    evaluation = evaluate([alone(), *with_disks(950, 950, 950)], replace(ON, design=design(size("A", low=lowest))))
    figure = evaluation.results[0].figure
    assert (figure.size, figure.set_pressure_psig) == holds_for
    assert said(evaluation, "Only a test at 50 psig", "warning") == (lowest == 50)


def test_a_later_disk_cannot_raise_the_mean_until_the_spread_fits():
    """91 is 10.1% of 900, and would be 9.99% of the 911.25 of all four."""
    runs = [alone(), *with_disks(854, 901, 945), *with_disks(945, serials=["L"], on=1)]
    assert evaluate(runs, ON).additional_tests == 3
