import math
from dataclasses import replace

import pytest
from fluids.friction import Colebrook

from calculations.errors import Refusal
from calculations.evaluation import check_run
from tests.factories.flow_tests import basis, valve

RIG = basis(method="one-size", fluid="air")
WEIGHED = {"capacity": None, "test_length_min": 4, "collected_mass_lb": 100, "valve_leakage_lb_hr": 20}


def fanno(mach):
    """4fL*/D of adiabatic pipe flow of air, from any text on gas dynamics."""
    return (1 - mach**2) / (1.4 * mach**2) + 2.4 / 2.8 * math.log(2.4 * mach**2 / (2 + 0.4 * mach**2))


def tap_psia(resistance, entrance_mach=0.25):
    low, high = entrance_mach, 1
    for _ in range(60):
        mach = (low + high) / 2
        low, high = (mach, high) if fanno(entrance_mach) - fanno(mach) < resistance else (low, mach)
    entrance_y = 1 + 0.2 * entrance_mach**2
    return 45 / entrance_y**3.5 * entrance_mach / mach * math.sqrt(entrance_y / (1 + 0.2 * mach**2))


def rig_run(resistance=0.9, roughness_in=0.0008, downstream=1.0, length_cd=7.5, **more):
    """Readings worked forward from a known disk in a 3 in pipe, by Fanno flow and Colebrook's friction."""
    mass_velocity = 0.25 * 45 * 144 * math.sqrt(32.2 * 28.97 * 1.4 / (1544 * 530)) / 1.0125**3
    per_ft = Colebrook(0.25 * mass_velocity / (0.01819 / 1488), roughness_in / 3) / 0.25
    to_a, to_b = 7.5 * per_ft, 15 * per_ft
    to_d = to_b + (3.5 + length_cd) * per_ft + resistance
    a, b, c, d = map(tap_psia, (to_a, to_b, to_d - downstream * length_cd * per_ft, to_d))
    readings = {
        "capacity": mass_velocity * 3600 * math.pi * 0.25**2 / 4, "base_pressure_psia": 45, "base_temperature_r": 530,
        "rig_diameter_in": 3, "length_ab_ft": 7.5, "length_bc_ft": 3.5, "length_cd_ft": length_cd,
        "tap_b_pressure_psia": b, "drop_ab_psi": a - b, "drop_bc_psi": b - c, "drop_cd_psi": c - d,
    }  # fmt: skip
    return valve(pressure=30, **readings | more)


def test_weighed_steam_is_corrected_to_dry_saturated():
    """At 124.7 psia the steam tables give 3.595 ft³/lb for the vapor and 0.0179 for the liquid."""
    wet = check_run(valve(**WEIGHED, condenser_leakage_lb_hr=8, steam_quality_pct=98), basis())
    assert wet.value == pytest.approx(1500 * math.sqrt(0.98 + 0.02 * 0.0179 / 3.595) + 12, rel=1e-6)
    assert {"(18)", "(19)", "(20)"} <= {step.label[:4] for step in wet.working}
    assert 1520 * 1.012 < check_run(valve(**WEIGHED, superheat_f=20), basis()).value < 1520 * 1.02


def test_weighed_water_is_referenced_to_70_f():
    result = check_run(valve(**WEIGHED, temperature_f=120), basis(fluid="water"))
    assert result.value == pytest.approx(0.1247 * 1520 * math.sqrt(62.3058 / 61.71) / 62.3058, rel=1e-4)
    assert {"(25)", "(27)", "(28)", "(29)"} <= {step.label[:4] for step in result.working}


@pytest.mark.parametrize("length_cd", [7.5, 15])
def test_the_rig_gives_back_the_resistance_that_made_its_readings(length_cd):
    result = check_run(rig_run(length_cd=length_cd), RIG)
    assert (result.counts, result.value) == (True, pytest.approx(0.9, rel=1e-6))
    assert {f"({number})" for number in range(17, 36)} <= {step.label[:4] for step in result.working}
    assert next(step.value for step in result.working if step.label[:4] == "(33)") == pytest.approx(0.0008, rel=0.01)


@pytest.mark.parametrize(("downstream", "counts"), [(0.9699, False), (0.9701, True), (1.0299, True), (1.0301, False)])
def test_c_d_must_be_within_3_percent_of_a_b(downstream, counts):
    assert check_run(rig_run(downstream=downstream, rig_calibrated=False), RIG).counts == counts


@pytest.mark.parametrize(("marked", "warnings"), [(30, 0), (20, 1)])
def test_tap_b_over_110_percent_of_the_burst_pressure_is_a_warning(marked, warnings):
    result = check_run(replace(rig_run(), set_pressure_psig=marked), RIG)
    assert (result.counts, sum("Tap B was" in finding.message for finding in result.findings)) == (True, warnings)


def test_a_calibrated_rig_with_a_disturbed_tap_c_uses_b_d():
    result = check_run(rig_run(downstream=0.8, rig_calibrated=True), RIG)
    assert (result.counts, result.value) == (True, pytest.approx(0.9, rel=1e-6))


@pytest.mark.parametrize(("roughness", "counts"), [(5e-5, False), (7e-5, True), (0.00177, True), (0.00183, False)])
def test_pipe_roughness(roughness, counts):
    assert check_run(rig_run(roughness_in=roughness), RIG).counts == counts


@pytest.mark.parametrize(
    ("change", "column"),
    [
        ({"capacity": 90_000}, "Capacity"), ({"drop_bc_psi": 39}, "Drop B-C"), ({"drop_cd_psi": None}, "Drop C-D"),
        ({"tap_b_pressure_psia": 46}, "Tap B pressure"), ({"base_temperature_r": 70}, "Base temperature"),
        ({"flow_resistance": 0.5}, "Flow resistance"),
    ],
)  # fmt: skip
def test_impossible_rig_readings_are_refused(change, column):
    with pytest.raises(Refusal, match=f"^Run V, {column}:"):
        check_run(rig_run(**change), RIG)
