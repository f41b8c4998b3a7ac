import math
from dataclasses import replace
from random import Random

import pytest

from calculations.devices import Design, Size
from calculations.editions import get_edition
from calculations.editions.geometry import GeometryLimits
from calculations.geometry import check_geometry
from calculations.geometry.dimensions import FIGURES
from calculations.vocabulary import AreaBasis, DeviceKind, Method, Section, Service
from calculations.wording import worded

M = {"name": "4M6", "inlet_diameter_in": 4, "diameter_in": 2.309, "area_in2": 4.186, "lift_in": 0.6}
SEAT = {"name": "A", "inlet_diameter_in": 2, "diameter_in": 2, "lift_in": 0.1, "seat_angle_deg": 90}
DISK = {"basis": "net-area", "kind": "rupture-disk", "method": "one-size"}
STEAM_BOILER = {"section": "IV", "service": "steam-boiler"}


def check(size, basis="nozzle", section="VIII", service="general", kind="safety-valve", method="coefficient", **more):
    row = Size(**{"min_pressure_psig": 15, "max_pressure_psig": 15} | size)
    return check_geometry(
        Design(sizes=(row,), fluids=(), area_basis=AreaBasis(basis)),
        section=Section(section),
        service=Service(service),
        device_kind=kind and DeviceKind(kind),
        method=method and Method(method),
        **{"edition": get_edition()} | more,
    )


def found(size, **scope):
    return [f"{one.kind} {one.field}" for one in check(size, **scope)]


@pytest.mark.parametrize(
    ("size", "scope"),
    [
        (M, {}),
        (M | {"lift_in": None, "diameter_in": None}, {}),
        (M | {"inlet_diameter_in": 5.0325}, {}),  # 1.25 × 4.026
        (M | {"name": "A", "diameter_in": 2, "area_in2": None, "lift_in": 0.475}, {}),  # 0.95 × 2 / 4
        (SEAT, {"basis": "lift"}),
        (SEAT | {"seat_angle_deg": 45}, {"basis": "lift", "section": "I"}),
        (SEAT | {"seat_angle_deg": 30, "area_in2": 0.3}, {"basis": "lift"}),
        (M, {"section": "I", "kind": "power-actuated"}),
        (M, {"kind": "pilot-operated"}),
        (M | {"inlet": "4½"}, STEAM_BOILER),
        ({"name": "2 in", "area_in2": 3.36}, DISK),  # π/4 × 2.067² = 3.356
        ({"name": "A", "area_in2": 1}, {"method": "slope"}),
    ],
)
def test_a_sound_size_has_no_finding(size, scope):
    assert found(size, **scope) == []


@pytest.mark.parametrize(
    ("size", "scope", "field", "words"),
    [
        ({"name": "A", "inlet_diameter_in": 4, "area_in2": 41.86}, {}, "area_in2", "the 12.57 in² of the inlet bore"),
        ({"name": "4M6", "area_in2": 41.86}, {}, "area_in2", "the 12.73 in² of standard NPS 4 pipe"),
        ({"name": "A", "inlet": "DN 100", "diameter_in": 4.2}, {"method": "slope"}, "area_in2", "NPS 4 pipe"),
        (M | {"inlet_diameter_in": 5.04}, {}, "inlet_diameter_in", "25% over the 4.026 in bore"),
        (M | {"area_in2": 4.3}, {}, "area_in2", "not within 2% of the 4.187 in²"),
        (M | {"area_in2": 4.1}, {}, "area_in2", "not within 2% of the 4.187 in²"),
        (SEAT | {"area_in2": 0.7}, {"basis": "lift"}, "area_in2", "0.6283 in² that seat and lift give"),
        ({"name": "2 in", "area_in2": 3.4, "inlet_diameter_in": 2.3}, DISK, "area_in2", "3.356 in² of standard NPS 2"),
        (M, {"section": "I", "kind": "pilot-operated"}, "device_kind", "a pilot-operated valve is neither"),
        (M | {"seat_angle_deg": 30}, {"section": "I"}, "seat_angle_deg", "from 45 to 90 degrees, not 30"),
        (M | {"inlet": '5"'}, STEAM_BOILER, "inlet", "from NPS ½ to NPS 4½, not NPS 5"),
        ({"name": '3/8"', "diameter_in": 0.3}, STEAM_BOILER, "inlet", "not NPS ⅜"),
        (M | {"name": "A", "inlet_diameter_in": 6}, STEAM_BOILER, "inlet_diameter_in", "bored to 6 in"),
        (SEAT | {"diameter_in": 2.1}, STEAM_BOILER | {"basis": "lift"}, "diameter_in", "wider than the inlet"),
        (M | {"max_pressure_psig": 30}, STEAM_BOILER, "max_pressure_psig", "ends at 15 psig"),
        (M | {"area_in2": math.nan}, {}, "area_in2", "over zero"),
    ],
)
def test_a_fault_names_its_figure_and_refuses_a_new_design(size, scope, field, words):
    (fault,) = (one for one in check(size, **scope) if one.kind == "fault")
    assert fault.field == field
    assert words in fault.message
    assert fault.clause
    assert fault.refuses_new_design
    assert fault.stops_signatures


@pytest.mark.parametrize("throat", [{"diameter_in": 2}, {"area_in2": math.pi}])
def test_a_short_lift_stops_signatures_but_refuses_no_design(throat):
    (fault,) = check({"name": "A", "inlet_diameter_in": 3, "lift_in": 0.474} | throat, method="slope")
    assert (fault.kind, fault.size, fault.field) == ("fault", "A", "lift_in")
    assert fault.stops_signatures
    assert not fault.refuses_new_design
    assert "0.474 in is under the 0.475 in" in fault.message
    assert "12.04 mm is under the 12.0" in worded(fault, metric=True)


def test_what_a_coefficient_needs():
    assert found({"name": "2J3"}) == ["missing inlet_diameter_in", "missing diameter_in"]
    assert found({"name": "A", "inlet_diameter_in": 2, "area_in2": 0.6}, basis="lift") == [
        "missing diameter_in",
        "missing lift_in",
        "missing seat_angle_deg",
    ]
    assert found(SEAT | {"seat_angle_deg": None}, basis="lift") == ["missing seat_angle_deg"]
    assert found(SEAT | {"seat_angle_deg": 60}, basis="lift") == ["missing area_in2"]


def test_before_the_method_is_known_only_a_design_that_can_earn_a_coefficient_is_told():
    size = {"name": "2 in", "area_in2": 1}
    (missing,) = check(size, method=None)
    assert "if the design is certified by coefficient" in missing.message
    assert not missing.refuses_new_design
    assert found(size, **DISK | {"method": None}) == []
    assert found(size, method=None, section="III") == []


@pytest.mark.parametrize(("area", "warned"), [(3.23, True), (3.24, False), (5.4, False), (5.41, True)])
def test_an_area_far_from_its_letter_is_a_warning(area, warned):  # M is 3.60 in²
    size = {"name": "A", "orifice_letter": "M", "inlet_diameter_in": 4, "area_in2": area}
    assert found(size) == ["warning area_in2"] * warned


def test_a_check_that_could_not_be_made_is_a_warning():
    assert found(M | {"name": "A", "inlet": "40"}) == ["warning inlet"]
    assert found({"name": "A", "area_in2": 30}, **DISK) == ["warning inlet"]


def test_the_limits_are_the_editions():
    limits = GeometryLimits(bore_over_pipe_pct=10, area_clauses={Section.VIII: "XX-1"})
    (fault,) = check(M | {"inlet_diameter_in": 4.5}, edition=replace(get_edition(), geometry=limits))
    assert (fault.field, fault.clause) == ("inlet_diameter_in", "XX-1")


def test_no_figures_make_it_raise():
    random = Random(1)
    figures = [None, None, 0, -1, 1e-300, 1e-5, 0.3, 2, 45, 90, 2e5, 1e300, math.inf, math.nan]
    kinds = set()
    for _ in range(1500):
        size = {field: random.choice(figures[:2] + figures[5:11] * 3 + figures) for field in FIGURES}
        size |= {"min_pressure_psig": random.choice(figures[2:]), "max_pressure_psig": 45}
        size |= {"name": random.choice(["", "4M6", "{a}"]), "inlet": "".join(random.choices('012/ .-"x½dn', k=4))}
        scope = {"basis": AreaBasis, "section": Section, "service": Service, "kind": DeviceKind}
        findings = check(size, **{name: random.choice(list(terms)) for name, terms in scope.items()})
        assert all(one.message.endswith(".") for one in findings)
        kinds |= {one.kind for one in findings}
    assert kinds == {"fault", "missing", "warning"}


@pytest.mark.parametrize(("area", "expected"), [(4.2, []), (4.11, []), (4.25, ["warning area_in2"])])
def test_an_area_that_rates_more_than_its_throat_is_a_warning(area, expected):
    """π/4 × 2.309² = 4.187"""
    assert found(M | {"area_in2": area}) == expected


def test_the_warning_says_by_how_much():
    (warning,) = check(M | {"area_in2": 4.25})
    assert "4.25 in² is 1.5% over the 4.187 in² that its dimensions give" in warning.message
