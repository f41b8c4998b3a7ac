from dataclasses import replace

import pytest

from calculations.evaluation import Standing, check_run, evaluate, signing_blockers
from tests.factories.flow_tests import GPM, LB_HR, design, disk, dropped, production, size, state, valve

ON = production()
"""0.75 × 51.5 × 124.7 = 4816.5 lb/hr, stamped 4816."""


def sample(serial="S", capacity=5000, **more):
    return valve(serial, capacity, area_in2=1, **more)


def passes(run, on=ON):
    return check_run(run, on).standing == Standing.COUNTS


def test_a_sample_must_flow_its_stamped_capacity_at_the_rating_pressure():
    assert passes(sample(capacity=4816))
    assert not passes(sample(capacity=4815.9))
    assert not passes(sample(capacity=4820, flow_pressure_psig=110.5))
    assert not passes(sample(capacity=4800, flow_pressure_psig=104))


@pytest.mark.parametrize(
    ("on", "unit", "stamped"),
    [
        (production(10, "slope"), LB_HR, 1247),
        (production(10, "flow-factor", fluid="water"), GPM, 104),
        (production(10, "log-line", fluid="water", figure={"exponent": 0.49}), GPM, 100),
        (production(900, "three-valve", figure={"size": "A", "set_pressure_psig": 100}), LB_HR, 900),
        (production(10, "power-actuated", "I"), LB_HR, 1177),
    ],
)
def test_every_kind_of_figure_gives_a_stamped_capacity(on, unit, stamped):
    assert check_run(valve(capacity=stamped, capacity_unit=unit), on).low == stamped


def test_a_temperature_and_pressure_valve_is_rated_from_its_actual_set_pressure():
    on = production(10, "slope", "IV", service="hot-water", kind="temperature-and-pressure")
    assert check_run(valve(opening_pressure_psig=104), on).low == 1291


@pytest.mark.parametrize(
    ("section", "service", "pressure", "least", "most"),
    [
        ("VIII", "general", 40, None, 3), ("VIII", "general", 100, None, 7), ("I", "general", 66, 2, 4),
        ("I", "general", 67, 2, 4.02), ("I", "general", 250, 5, 15), ("I", "general", 374, 7.48, 15),
        ("I", "general", 500, 10, 20), ("I", "forced-flow", 500, 10, 50), ("IV", "steam-boiler", 15, 2, 4),
    ],
)  # fmt: skip
def test_blowdown(section, service, pressure, least, most):
    def blows_down(psi):
        run = valve(pressure=pressure, area_in2=1, reseat_pressure_psig=pressure - psi)
        return passes(run, production(0.01, section=section, service=service))

    assert (blows_down(most), blows_down(most + 0.001)) == (True, False)
    assert (blows_down(least or 0.1), blows_down((least or 0.1) - 0.001)) == (True, least is None)


def test_a_miss_of_the_valve_is_a_failure_and_one_of_the_laboratory_is_not():
    late = evaluate([sample("S1"), sample("S2", opening_pressure_psig=104)], ON)
    assert (state(late), dropped(late)) == (("more_tests_required", 2, ["S2"]), [])
    wet = evaluate([sample("S1"), sample("S2", steam_quality_pct=95)], ON)
    assert (state(wet), dropped(wet)) == (("more_tests_required", 1, []), ["S2"])


def test_each_failure_calls_for_two_more_that_must_both_pass():
    runs = [sample("S1"), sample("S2", 4000)]
    first, second = sample("R1", replaces="S2"), sample("R2", replaces="S2")
    assert evaluate([sample("S1", 4000), runs[1]], ON).additional_tests == 4
    assert evaluate(runs[1:], ON).additional_tests == 3
    assert state(evaluate([*runs, first], ON)) == ("more_tests_required", 1, ["S2"])
    assert state(evaluate([*runs, first, second], ON)) == ("acceptable", 0, [])
    assert evaluate([*runs, replace(first, capacity=4000)], ON).verdict == "refused"
    assert evaluate([*runs, sample("L1", on=1), sample("L2", on=1)], ON).additional_tests == 2


def test_a_disk_passes_on_burst_pressure_area_and_resistance():
    on = production(0.6, "one-size", fluid="air", design=design(size("A", 3.0), fluids=["air"]))
    good = disk(resistance=0.6, area_in2=3.0, opening_pressure_psig=63, pressure=60)
    assert passes(good, on)
    for miss in ({"flow_resistance": 0.601}, {"area_in2": 2.99}, {"opening_pressure_psig": 63.1}):
        assert check_run(replace(good, **miss), on).standing == Standing.FAILED


def test_a_disk_whose_net_area_was_not_measured_cannot_be_signed_for():
    on, burst = production(0.6, "one-size", fluid="air"), disk(opening_pressure_psig=50, flow_pressure_psig=52)
    assert "net flow area of D is not recorded" in signing_blockers([burst], on)[0]
    assert signing_blockers([replace(burst, area_in2=3.0)], on) == ()


def test_the_further_samples_of_a_failure_are_not_the_second_of_the_first_two():
    runs = [sample("S1", 4000), sample("R1", replaces="S1"), sample("R2", replaces="S1")]
    assert state(evaluate(runs, ON)) == ("more_tests_required", 1, [])


def test_a_sample_is_stamped_by_the_design_s_area_and_not_by_its_own():
    assert check_run(valve(area_in2=0.985), replace(ON, design=design(size("A", 1.0)))).low == 4816
