import math
from dataclasses import replace

import pytest

from calculations.errors import Refusal
from calculations.evaluation import evaluate, methods_for, validate_basis
from calculations.vocabulary import DeviceKind, Fluid, Section
from tests.factories.flow_tests import GPM, basis, design, production, size, valve, valves

K = basis(method="coefficient")


@pytest.mark.parametrize(
    ("change", "on", "column"),
    [
        ({"capacity": None}, K, "Capacity"),
        ({"capacity": math.nan}, K, "Capacity"),
        ({"capacity": 0}, K, "Capacity"),
        ({"capacity": 1e300}, K, "Capacity"),
        ({"capacity_unit": GPM}, K, "Capacity"),
        ({"area_in2": -1}, K, "Area"),
        ({"area_in2": None}, K, "Area"),
        ({"area_in2": None, "lift_in": 0.1}, K, "Seat diameter"),
        ({"area_in2": None, "lift_in": 0.1, "seat_diameter_in": 1, "seat_angle_deg": 60}, K, "Seat angle"),
        ({"set_pressure_psig": math.inf}, K, "Set pressure"),
        ({"serial": " "}, K, "Serial"),
        ({"steam_quality_pct": 0.99}, K, "Steam quality"),
        ({"steam_quality_pct": 101}, K, "Steam quality"),
        ({"barometer_psia": 29.9}, K, "Barometer"),
        ({"flow_pressure_psia": 8.6}, K, "Flow pressure"),
        ({"flow_pressure_psia": 110, "flow_pressure_psig": 110}, K, "Flow pressure"),
        ({"opening_pressure_psig": 99, "reseat_pressure_psig": 100}, K, "Reseat pressure"),
        ({"back_pressure_psig": 58}, K, "Back pressure"),
        ({"set_pressure_psig": 3000}, K, "Set pressure"),
        ({"back_pressure_psig": 110, "capacity_unit": GPM}, basis(fluid="water"), "Back pressure"),
        ({}, basis(fluid="air"), "Temperature"),
        ({"temperature_f": 60}, replace(K, fluid=Fluid.GAS), "Molecular weight"),
        ({}, basis("IV", service="steam-boiler"), "Set pressure"),
        ({}, basis(method="combination"), "Configuration"),
        ({}, basis(method="one-size", fluid="air"), "Flow resistance"),
        ({}, basis(design=design(size("B"))), "Size"),
        ({}, basis(design=design(size("A", 1.03))), "Area"),
        ({"set_pressure_psig": 29}, basis(kind="breaking-pin"), "Set pressure"),
        ({"collected_mass_lb": 100, "test_length_min": 4}, K, "Capacity"),
        ({"capacity": None, "collected_mass_lb": 100}, K, "Test length"),
        ({"capacity": 20_000}, basis(), "Capacity"),
    ],
)
def test_bad_figures_are_refused_by_row_and_column(change, on, column):
    with pytest.raises(Refusal, match=f"^Row 7, {column}: "):
        evaluate([replace(valve(place="Row 7", area_in2=1), **change)], on)


def test_all_input_errors_come_at_once():
    runs = [valve("V1", None, place="Row 2", barometer_psia=1), valve("V2", place="Row 3", replaces="X")]
    with pytest.raises(Refusal) as refusal:
        evaluate(runs, basis())
    assert [text.split(":")[0] for text in refusal.value.problems] == [
        "Row 2, Barometer",
        "Row 2, Capacity",
        "Row 3, Replaces",
    ]


def test_mass_flows_of_different_gases_are_not_averaged():
    runs = [*valves(1000, 1000, molecular_weight=28), valve("V3", molecular_weight=17)]
    with pytest.raises(Refusal, match="Run V3, Molecular weight"):
        evaluate(runs, basis(fluid="gas"))


@pytest.mark.parametrize(
    ("on", "message"),
    [
        (basis("III"), "not evaluated"),
        (basis("IV"), "needs a service"),
        (basis("I", fluid="air"), "tested on steam"),
        (basis("IV", "slope", service="steam-boiler"), "no slope"),
        (basis("I", "one-size"), "no one-size"),
        (basis(method="slope", fluid="water"), "not for water"),
        (basis(method="log-line"), "is for water"),
        (basis(method="production"), "need the certified"),
        (production(-1), "more than zero"),
        (production(0.9), "over the limit of 0.878"),
        (basis(kind="rupture-disk"), "no three-valve"),
        (basis("I", kind="breaking-pin"), "no rules"),
        (basis(edition="2021"), "not known"),
        (basis(design=design(size("A"), size("A"))), "2 sizes named"),
        (basis(design=design(size("A"), fluids=["water"])), "cannot certify"),
        (basis(design=design(size("A", low=200))), "pressure range"),
    ],
)
def test_a_basis_that_makes_no_sense(on, message):
    with pytest.raises(Refusal, match=message):
        validate_basis(on)


def test_methods_for_a_device():
    assert methods_for(Section.VIII, DeviceKind.RUPTURE_DISK) == ("one-size", "three-size", "production")
    assert methods_for(Section.I, DeviceKind.SAFETY_VALVE) == ("coefficient", "slope", "three-valve", "production")
    assert methods_for(Section.III, DeviceKind.SAFETY_VALVE) == ()
