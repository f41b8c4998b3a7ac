from dataclasses import replace

import pytest

from calculations.evaluation import check_run, evaluate, signing_blockers
from calculations.vocabulary import Blowdown, Fluid
from tests.factories.flow_tests import GPM, SCFM, basis, disk, nozzle, said, valve, valves

I, VIII, DISK = basis("I"), basis(), basis(method="one-size", fluid="air")  # noqa: E741
BOILER, HOT_WATER = basis("IV", service="steam-boiler"), basis("IV", service="hot-water")
LIQUEFIED, WATER = basis(service="liquefied-gas"), basis(fluid="water")
PIN, ONCE = basis(kind="breaking-pin"), basis(kind="non-reclosing")
T_AND_P = basis("IV", service="hot-water", kind="temperature-and-pressure")


def counts(on, pressure=100, **figures):
    make = disk if on is DISK else valve
    unit = {"capacity_unit": GPM} if on is WATER else {}
    return check_run(make(pressure=pressure, **unit, **figures), on).counts


@pytest.mark.parametrize(
    ("on", "pressure", "low", "high"),
    [
        (I, 70, 68, 72), (I, 71, 68.87, 73.13), (I, 300, 291, 309), (I, 301, 291, 311), (I, 1000, 990, 1010),
        (I, 1100, 1089, 1111), (BOILER, 15, 13, 17), (HOT_WATER, 30, 27, 33), (HOT_WATER, 61, 57.95, 64.05),
        (VIII, 70, 68, 72), (VIII, 110, 106.7, 113.3), (LIQUEFIED, 250, 250, 275), (DISK, 20, 18, 22),
        (DISK, 41, 38.95, 43.05), (ONCE, 30, 28.5, 31.5), (PIN, 150, 145, 155), (PIN, 151, 141, 161),
        (PIN, 275, 265, 285), (PIN, 276, 261, 291),
    ],
)  # fmt: skip
def test_opening_tolerance(on, pressure, low, high):
    openings = (low - 0.001, low, high, high + 0.001)
    assert [counts(on, pressure, opening_pressure_psig=each) for each in openings] == [False, True, True, False]


@pytest.mark.parametrize(
    ("on", "pressure", "most"),
    [
        (I, 50, 4), (I, 110, 4.4), (basis("I", service="forced-flow"), 200, 20), (BOILER, 15, 4), (VIII, 40, 3),
        (basis("I", service="high-temperature-water"), 200, 20), (VIII, 130, 6.5),
    ],
)  # fmt: skip
def test_blowdown_is_from_the_opening_pressure_else_the_set_pressure(on, pressure, most):
    for opening in (None, pressure + 0.7):
        reseat = round((opening or pressure) - most, 6)
        assert counts(on, pressure, opening_pressure_psig=opening, reseat_pressure_psig=reseat)
        assert not counts(on, pressure, opening_pressure_psig=opening, reseat_pressure_psig=reseat - 0.001)


def test_a_heating_boiler_valve_blows_down_at_least_2_psi():
    assert counts(BOILER, 15, opening_pressure_psig=15.3, reseat_pressure_psig=13.3)
    assert not counts(BOILER, 15, opening_pressure_psig=15.3, reseat_pressure_psig=13.31)


@pytest.mark.parametrize("on", [basis(blowdown=Blowdown.FIXED), WATER, HOT_WATER, ONCE])
def test_blowdown_that_is_only_recorded(on):
    assert counts(on, reseat_pressure_psig=70)


@pytest.mark.parametrize(
    ("on", "pressure", "opening", "limit"),
    [
        (I, 50, None, 52), (I, 200, None, 206), (I, 200, 205, 211.15), (I, 200, 195, 206), (BOILER, 15, 16, 21),
        (HOT_WATER, 30, None, 33), (VIII, 20, None, 23), (VIII, 100, 102, 112.2), (LIQUEFIED, 100, 108, 120),
        (DISK, 20, None, 22), (T_AND_P, 150, 145, 159.5), (basis("I", service="organic-vapor"), 50, None, 51.5),
    ],
)  # fmt: skip
def test_highest_flow_pressure_allows_half_a_percent_of_the_reading(on, pressure, opening, limit):
    assert counts(on, pressure, opening_pressure_psig=opening, flow_pressure_psig=limit / 0.995)
    assert not counts(on, pressure, opening_pressure_psig=opening, flow_pressure_psig=limit / 0.995 + 0.001)


@pytest.mark.parametrize(("on", "opening", "limit"), [(VIII, None, 103), (VIII, 102, 103), (VIII, 98, 101)])
def test_lowest_flow_pressure(on, opening, limit):
    assert counts(on, opening_pressure_psig=opening, flow_pressure_psig=limit / 1.005)
    assert not counts(on, opening_pressure_psig=opening, flow_pressure_psig=limit / 1.005 - 0.001)


@pytest.mark.parametrize("on", [I, HOT_WATER])
def test_a_boiler_valve_has_no_lowest_flow_pressure_but_must_not_have_closed(on):
    assert said(evaluate([valve(flow_pressure_psig=98)], on), "Check that reading", "warning")
    assert not said(evaluate([valve(flow_pressure_psig=100)], on), "Check that reading")
    assert counts(on, flow_pressure_psig=97, reseat_pressure_psig=97)
    assert not counts(on, flow_pressure_psig=96, reseat_pressure_psig=97)


def test_an_absolute_flow_pressure_is_judged_as_gauge():
    assert counts(VIII, flow_pressure_psia=124.7)
    assert not counts(VIII, flow_pressure_psia=124.7, barometer_psia=12.2)


@pytest.mark.parametrize(
    ("on", "field", "edge", "past"),
    [
        (I, "steam_quality_pct", 98, 97.99), (HOT_WATER, "superheat_f", 20, 20.01), (WATER, "temperature_f", 40, 39.99),
        (WATER, "temperature_f", 125, 125.01), (VIII, "chatter", False, True), (VIII, "temperature_f", 363, 365),
    ],
)  # fmt: skip
def test_state_of_the_fluid_and_chatter(on, field, edge, past):
    """Steam saturates at 344.2 °F at 124.7 psia."""
    assert counts(on, **{field: edge})
    assert not counts(on, **{field: past})


@pytest.mark.parametrize(
    ("on", "fluid", "unit"), [(I, "air", SCFM), (HOT_WATER, "water", GPM), (basis(fluid="air"), "water", GPM)]
)
def test_a_run_on_the_wrong_fluid_does_not_count(on, fluid, unit):
    assert not check_run(valve(fluid=Fluid(fluid), capacity_unit=unit), on).counts


@pytest.mark.parametrize("fluid", [Fluid.AIR, Fluid.GAS, Fluid.WATER])
def test_a_run_on_the_wrong_fluid_needs_none_of_that_fluid_s_figures(fluid):
    result = check_run(nozzle("V", 0.8, fluid=fluid), basis("I", "coefficient"))
    assert (result.counts, result.value) == (False, None)


def test_disks_are_tested_on_air_or_gas():
    assert [counts(DISK, fluid=fluid) for fluid in Fluid] == [False, True, True, False]


def test_frozen_water_by_mass_is_a_broken_condition_and_no_input_error():
    result = check_run(valve(temperature_f=20), WATER)
    assert (result.counts, result.value) == (False, None)


def test_a_heating_boiler_coefficient_is_tested_at_15_psig():
    on = basis("IV", "coefficient", service="steam-boiler")
    assert [check_run(nozzle("V", 0.8, pressure=each), on).counts for each in (15, 14)] == [True, False]


def test_missing_observations_warn_and_block_signing():
    runs = [
        *valves(1000, 1000, 1000, opening_pressure_psig=100, flow_pressure_psig=110, superheat_f=1),
        valve("V4", chatter=True),
    ]
    evaluation = evaluate(runs, VIII)
    assert evaluation.verdict == "acceptable"
    assert said(evaluation, "reseat pressure is not recorded", "warning")
    assert [text.split(":")[0] for text in signing_blockers(runs, VIII)] == ["Run V1", "Run V2", "Run V3"]
    assert signing_blockers([replace(run, flow_pressure_psig=103) for run in runs], ONCE) == ()
    assert len(signing_blockers([disk(lot=None, flow_pressure_psig=52)], DISK)) == 2


def test_a_valve_tested_without_its_pilot_needs_the_statement():
    on = basis(kind="pilot-operated", tested_without_pilot=True)
    assert "UG-131(c)(4)" in signing_blockers([], on)[0]
    assert signing_blockers([], replace(on, pilot_statement="Full lift at 104%.")) == ()
