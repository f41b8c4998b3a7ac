"""Void runs, several pops, remarks and the laboratory's own K_D."""

from dataclasses import replace

import pytest

from calculations.errors import Refusal
from calculations.evaluation import Standing, evaluate, report_blockers
from calculations.evaluation.records import run_from_json, to_json
from tests.factories.flow_tests import basis, dropped, nine, nozzle, production, said, state, valve, valves

NINE = basis("I", "coefficient")
OBSERVED = {"opening_pressure_psig": 100, "reseat_pressure_psig": 96, "flow_pressure_psig": 110, "superheat_f": 0}


def sample(serial, capacity=5000, **more):
    """It is stamped 0.75 × 51.5 × 124.7 = 4816 lb/hr."""
    return valve(serial, capacity, area_in2=1, **OBSERVED | more)


def test_a_void_run_stays_out_of_the_mean_and_shows_its_value():
    result = evaluate([*nine(), nozzle("V2", 0.81, void="VOID")], NINE)
    assert state(result) == ("acceptable", 0, [])
    assert result.results[0].mean == pytest.approx(0.8)
    assert result.runs[-1].standing == Standing.BROKE_CONDITION
    assert said(result, "marked void (“VOID”). Its value would have been 0.81.")
    assert not said(result, "would have been outside")
    assert not said(result, "If the void runs counted")


@pytest.mark.parametrize("readings", [{}, {"capacity": -5.0}, {"capacity": 900.0, "barometer_psia": 900.0}])
@pytest.mark.parametrize("pressure", [100, 250])
def test_a_void_run_needs_neither_readings_nor_a_series_of_its_own(readings, pressure):
    runs = [*valves(1000, 1000, 1000, **OBSERVED), replace(valve("X", None, pressure, void="rig fault"), **readings)]
    result = evaluate(runs, basis())
    assert state(result) == ("acceptable", 0, [])
    assert (result.blockers, report_blockers(runs, basis())) == ((), ())
    assert said(result, "its readings give no value")
    assert "1 run does not count (X)" in result.summary


@pytest.mark.parametrize(("serial", "replaces"), [("X", None), ("V2", None), ("V2", "V2")])
def test_a_voided_outlier_is_pointed_out(serial, replaces):
    runs = nine()
    runs[1] = replace(runs[1], replaces=replaces)
    result = evaluate([*runs, nozzle(serial, 0.7, void="VOID")], NINE)
    assert result.verdict == "acceptable"
    assert said(result, "would have been outside the band", "warning")
    assert said(result, f"If the void runs counted ({serial}), the verdict would be “more tests required”")


def test_voiding_a_replaced_run_is_pointed_out():
    runs = nine(0.7)
    runs[0] = replace(runs[0], void="VOID")
    runs += [nozzle(serial, 0.8, pressure=50, replaces="V1", on=1) for serial in ("R1", "R2")]
    assert said(evaluate(runs, NINE), "R1, R2 named this void run under Replaces", "warning")


@pytest.mark.parametrize("failure", [{"capacity": 4000}, {"capacity": None, "opening_pressure_psig": 110}])
def test_a_sample_that_failed_cannot_be_voided_away(failure):
    result = evaluate([sample("S1"), sample("S2", void="VOID", **failure)], production())
    assert state(result) == ("more_tests_required", 2, ["S2"])
    assert said(result, "no such mark takes back a failure")


def test_a_void_sample_without_a_result_is_tested_again_with_a_warning():
    result = evaluate([sample("S1"), sample("S2", None, void="VOID"), sample("S2", on=1)], production())
    assert state(result) == ("acceptable", 0, [])
    assert said(result, "cannot show whether this void sample would have passed", "warning")


def test_each_pop_is_held_to_the_tolerance_though_their_mean_is_inside():
    result = evaluate([valve("V1", pops_psig=(99, 104, 100), opening_pressure_psig=101)], basis())
    assert dropped(result) == ["V1"]
    assert said(result, "Pop 2 was at 104 psig, outside 97 to 103 psig")


def test_the_mean_of_the_pops_is_the_opening_pressure():
    result = evaluate([valve(pops_psig=(100, 101, 102), reseat_pressure_psig=97)], basis())
    assert [step.value for step in result.runs[0].working if step.code == "blowdown"] == [4]
    with pytest.raises(Refusal, match="Opening pressure: 99 psig is not the mean of the pops, which is 101 psig"):
        evaluate([valve(pops_psig=(100, 101, 102), opening_pressure_psig=99)], basis())
    with pytest.raises(Refusal, match="Pops: it must be more than zero"):
        evaluate([valve(pops_psig=(100, 0))], basis())


@pytest.mark.parametrize(("stated", "warned"), [(0.803, False), (0.81, True), (80, True)])
def test_the_laboratorys_coefficient_is_compared_and_never_used(stated, warned):
    result = evaluate(nine(stated_coefficient=stated, remarks="lapped"), NINE)
    assert result.results == evaluate(nine(), NINE).results
    assert said(result, f"states a K_D of {stated}, but the readings give 0.8,", "warning") == warned


def test_the_new_fields_are_stored_only_when_filled():
    new = {"void": "VOID", "remarks": "lapped", "pops_psig": (100.0, 101.0), "stated_coefficient": 0.8}
    assert not new.keys() & to_json(valve()).keys()
    assert run_from_json(to_json(valve(**new))) == valve(**new)
