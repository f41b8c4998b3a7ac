from dataclasses import replace

import pytest

from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.nameplate import Device, nameplate
from calculations.rating import Duty, rate
from calculations.stamping import check_stamped_capacity
from calculations.vocabulary import DeviceKind, Fluid, Method, Section, Service
from tests.factories.editions import CLAUSE_OF_1998, made_up_edition

VALVE = Device(
    kind=DeviceKind.SAFETY_VALVE,
    section=Section.VIII,
    manufacturer="Example Valve",
    type_number="X1",
    inlet_size="1",
    set_pressure_psig=100,
    year_built=2020,
)
ON_EVERY_VALVE = ["manufacturer", "type_number", "inlet_size", "set_pressure", "capacity", "year_built"]


def rating(section="VIII", fluid="steam", service="general", **more):
    duty = Duty(section=Section(section), fluid=Fluid(fluid), service=Service(service), **more)
    return rate(CertifiedFigure(method=Method.COEFFICIENT, value=0.8), duty, 100, area_in2=1)


@pytest.mark.parametrize(
    ("changes", "rated", "symbol", "extra"),
    [
        ({}, rating("I"), "V", set()),
        ({}, rating("I", temperature_f=600, superheat_factor=0.89), "V", {"temperature"}),
        ({}, rating("I", service="forced-flow"), "V", {"special_use"}),
        ({}, rating("I", "gas", "organic-vapor", molecular_weight=166), "V", {"fluid_name", "temperature"}),
        ({}, rating("IV", service="hot-water"), "HV", {"heat_capacity"}),
        ({}, rating(fluid="air", service="liquefied-gas"), "UV", {"overpressure"}),
        ({"assembler": "Example Shop", "gas_service_only": True}, rating(), "UV", {"assembler", "gas_service_only"}),
        ({"cold_test_pressure_psig": 102}, rating(), "UV", {"cold_test_pressure"}),
        ({"kind": DeviceKind.BREAKING_PIN}, rating(), "UV", {"pin_pressure"}),
        ({"kind": DeviceKind.NON_RECLOSING, "certified": False}, rating(), None, set()),
        (
            {"kind": DeviceKind.DISK_COMBINATION},
            rating(),
            "UV",
            {"disk_manufacturer", "disk_type_number", "combination_factor", "marked_by"},
        ),
    ],
)
def test_markings(changes, rated, symbol, extra):
    plate = nameplate(replace(VALVE, section=rated.duty.section, **changes), rated)
    assert ({marking.key for marking in plate.markings}, plate.symbol) == ({*ON_EVERY_VALVE, *extra}, symbol)


def test_a_pilot_is_marked_too_and_the_capacity_is_rounded_down():
    plate = nameplate(replace(VALVE, kind=DeviceKind.PILOT_OPERATED), rating())
    assert [marking.value for marking in plate.markings if marking.place == "pilot"] == [
        "Example Valve",
        "X1",
        100,
        "2020",
    ]
    assert [(marking.value, marking.unit) for marking in plate.markings if marking.key == "capacity"] == [
        (5137, "lb/hr")
    ]


def test_a_disk_says_what_is_missing():
    plate = nameplate(replace(VALVE, kind=DeviceKind.RUPTURE_DISK, lot="7", flow_resistance=0, net_area_in2=0.8))
    assert (plate.symbol, [marking.key for marking in plate.missing]) == ("UD", ["disk_material", "disk_temperature"])


@pytest.mark.parametrize(
    ("changes", "rated"),
    [
        ({}, None),
        ({"section": Section.I}, rating("I", temperature_f=600)),
        ({"set_pressure_psig": 90}, rating()),
        ({}, rating("I")),
        ({}, rating(fluid="air", temperature_f=0)),
        ({}, rating(fluid="gas", molecular_weight=44)),
        ({"section": Section.III}, rating("III")),
        ({"section": Section.I, "kind": DeviceKind.POWER_ACTUATED}, rating("I")),
    ],
)
def test_a_rating_that_is_not_the_official_one_is_refused(changes, rated):
    with pytest.raises(Refusal):
        nameplate(replace(VALVE, **changes), rated)


@pytest.mark.parametrize(
    ("fluid", "most", "unit"),
    [
        ("steam", 5137, None),
        ("steam", 2330, "kg/h"),
        ("steam", 5_137_640, "Btu/hr"),
        ("air", 139, "lb/min"),
        ("water", 1206, "L/min"),
    ],
)
def test_a_stamp_is_within_up_to_the_certified_capacity(fluid, most, unit):
    assert check_stamped_capacity(rating(fluid=fluid), most, unit).within
    over = check_stamped_capacity(rating(fluid=fluid), most + 1, unit)
    assert (over.within, over.findings[-1].severity) == (False, "error")


def test_a_stamp_in_the_unit_of_another_fluid_is_refused():
    with pytest.raises(Refusal, match="gpm"):
        check_stamped_capacity(rating(), 100, "gpm")


def test_a_vacuum_at_the_outlet_cannot_raise_the_marked_capacity():
    with pytest.raises(Refusal, match="no back pressure"):
        nameplate(VALVE, rating(fluid="water", back_pressure_psig=-10))


@pytest.mark.parametrize("kind", DeviceKind)
def test_markings_and_stamps_follow_the_edition_of_the_rating(add_edition, kind):
    edition = made_up_edition()
    add_edition(edition)
    rated = rating(fluid="air", service="liquefied-gas", edition=edition.key)
    device = replace(VALVE, kind=kind, gas_service_only=True, cold_test_pressure_psig=102)
    if kind == DeviceKind.POWER_ACTUATED:
        rated = replace(rated, duty=replace(rated.duty, operating_pressure_psig=90))
    plate = nameplate(device, rated)
    assert plate.symbol == ("UD" if kind == DeviceKind.RUPTURE_DISK else "XV")
    assert not CLAUSE_OF_1998.search(f"{plate} {check_stamped_capacity(rated, 1e6)}")


@pytest.mark.parametrize("rated", [rating(fluid="air", temperature_f=0), rating(fluid="water", back_pressure_psig=-10)])
def test_a_stamp_is_checked_only_at_the_conditions_of_stamping(rated):
    with pytest.raises(Refusal, match="rate it with no"):
        check_stamped_capacity(rated, 100)


def test_a_combination_is_marked_with_its_capacity_with_the_disk():
    """0.9 × 0.8 × 51.5 × 124.7 = 4,623.9"""
    device = replace(VALVE, kind=DeviceKind.DISK_COMBINATION, combination_factor=0.9)
    alone = rating()
    with pytest.raises(Refusal, match="with the disk"):
        nameplate(device, alone)
    k = CertifiedFigure(method=Method.COEFFICIENT, value=0.8)
    factor = CertifiedFigure(method=Method.COMBINATION, value=0.9)
    with pytest.raises(Refusal, match="with the disk"):
        nameplate(device, rate(k, alone.duty, 100, area_in2=1, combination=replace(factor, value=0.99)))
    plate = nameplate(device, rate(k, alone.duty, 100, area_in2=1, combination=factor))
    assert [marking.value for marking in plate.markings if marking.key == "capacity"] == [4623]
