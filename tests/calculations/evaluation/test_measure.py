import math

import pytest

from calculations.evaluation import check_run
from tests.factories.flow_tests import GPM, SCFM, basis, design, nozzle, production, said, size, valve

GAS = {"molecular_weight": 17.4, "specific_heat_ratio": 1.27, "compressibility": 0.96, "temperature_f": 80}


@pytest.mark.parametrize(
    ("fluid", "figures", "theoretical"),
    [
        ("steam", {}, 51.5 * 124.7),
        ("steam", {"flow_pressure_psig": 108, "barometer_psia": 14.2}, 51.5 * 122.2),
        ("steam", {"flow_pressure_psia": 120}, 51.5 * 120),
        ("air", {"capacity_unit": SCFM, "temperature_f": 100}, 18.331 * 124.7),
        ("air", {"temperature_f": 100}, 356 * 124.7 * math.sqrt(28.97 / 560)),
        ("gas", GAS, 344.13 * 124.7 * math.sqrt(17.4 / (0.96 * 540))),
        ("gas", GAS | {"specific_heat_ratio": None, "compressibility": None}, 315 * 124.7 * math.sqrt(17.4 / 540)),
        ("water", {"capacity_unit": GPM, "back_pressure_psig": 10}, 4.814 * math.sqrt(62.3058 * 100)),
        ("water", {"temperature_f": 120}, 4.814 / 0.1247 * 62.3058 * math.sqrt(61.71 * 110)),
    ],
)
def test_coefficient_is_actual_over_theoretical_flow(fluid, figures, theoretical):
    result = check_run(valve(capacity=0.4 * theoretical, area_in2=0.5, **figures), basis("VIII", "coefficient", fluid))
    assert result.value == pytest.approx(0.8, rel=1e-4)


@pytest.mark.parametrize(("angle", "factor"), [(90, 1), (45, 0.707)])
def test_area_of_a_seat(angle, factor):
    run = valve(seat_diameter_in=2, lift_in=0.1, seat_angle_deg=angle)
    expected = 1000 / (51.5 * factor * math.pi * 0.2 * 117.7)
    assert check_run(run, basis("I", "coefficient")).value == pytest.approx(expected)


def test_the_design_supplies_the_area():
    on = basis(method="coefficient", design=design(size("A", 0.25)))
    assert check_run(valve(), on).value == pytest.approx(1000 / (51.5 * 0.25 * 124.7))


@pytest.mark.parametrize(
    ("section", "method", "psia", "factor"),
    [
        ("I", "coefficient", 2500, 1.072746), ("I", "coefficient", 1530, 1), ("VIII", "coefficient", 1530, 0.997266),
        ("I", "slope", 2500, 1.072746), ("VIII", "coefficient", 1514.7, 1),
        ("VIII", "slope", 2500, 1.072746), ("VIII", "slope", 1530, 1),  # This one is rated without N.
    ],
)  # fmt: skip
def test_a_result_is_divided_by_the_n_that_its_rating_is_multiplied_by(section, method, psia, factor):
    run = valve(capacity=40 * psia, pressure=(psia - 14.7) / 1.02, flow_pressure_psia=psia, area_in2=1)
    plain = 40 / 51.5 if method == "coefficient" else 40
    assert check_run(run, basis(section, method)).value == pytest.approx(plain / factor, rel=1e-6)


@pytest.mark.parametrize(
    ("fluid", "figures", "expected"),
    [
        ("steam", {"flow_pressure_psig": 110.5}, 1000 * 124.7 / 125.2),
        ("steam", {"flow_pressure_psig": 105}, 1000),
        ("water", {"flow_pressure_psig": 110.5, "capacity_unit": GPM}, 1000 * math.sqrt(110 / 110.5)),
        ("water", {"flow_pressure_psig": 105, "capacity_unit": GPM}, 1000),
        ("air", {"temperature_f": 100}, 1000 * math.sqrt(560 / 520) / 4.584),
        ("water", {"temperature_f": 120}, 1000 * math.sqrt(62.3058 / 61.71) * 0.1247 / 62.3058),
    ],
)
def test_a_capacity_is_referenced_and_scaled_down_but_never_up(fluid, figures, expected):
    assert check_run(valve(**figures), basis(fluid=fluid)).value == pytest.approx(expected, rel=1e-4)


def test_a_temperature_and_pressure_valve_flows_from_its_actual_set_pressure():
    on = basis("IV", "slope", service="hot-water", kind="temperature-and-pressure")
    assert check_run(valve(opening_pressure_psig=104), on).value == pytest.approx(1000 / (114.4 + 14.7))


def test_one_impossible_run_warns_in_the_entry_grid():
    result = check_run(nozzle("V", 1.8), basis("I", "coefficient"))
    assert said(result, "Check the units", "warning")


@pytest.mark.parametrize("pressure", [100, 2000])
def test_water_by_mass_and_in_gallons_give_one_coefficient(pressure):
    """At 70 °F, 49,965 lb/hr is 100 gpm by Form 5.5.1, whatever the pressure."""
    run = valve(capacity=49_965, pressure=pressure, area_in2=0.4, temperature_f=70)
    expected = 100 / (4.814 * 0.4 * math.sqrt(62.3058 * 1.1 * pressure))
    assert check_run(run, basis("VIII", "coefficient", "water")).value == pytest.approx(expected, rel=1e-4)


def test_a_steam_boiler_sample_at_5_psig_is_judged():
    on = production(0.8, section="IV", service="steam-boiler")
    standings = [check_run(valve(capacity=flow, pressure=5, area_in2=1), on).standing for flow in (1017, 1016)]
    assert standings == ["counts", "failed"]  # 0.8 × 51.5 × 24.7 = 1017.6


def test_the_barometer_acts_on_both_sides_of_a_pressure_drop():
    run = valve(capacity_unit=GPM, flow_pressure_psig=110, back_pressure_psig=10, barometer_psia=12)
    assert check_run(run, basis(fluid="water")).pressure_psi == pytest.approx(100)
