from dataclasses import replace

import pytest

from calculations.errors import Refusal
from calculations.requirements import boiler_parts
from calculations.requirements.assessment import Role, Valve
from calculations.requirements.forced_flow import assess_forced_flow
from calculations.requirements.power_boiler import BoilerKind, PowerBoiler, assess_power_boiler
from tests.calculations.requirements.faults import faults

BOILER = PowerBoiler(mawp_psig=200, steaming_capacity_lb_hr=4000, bare_surface_ft2=500)
HOT = {"kind": BoilerKind.HIGH_TEMPERATURE_WATER, "steaming_capacity_lb_hr": None, "output_btu_hr": 4e6}
ELECTRIC = {"kind": BoilerKind.ELECTRIC, "steaming_capacity_lb_hr": None, "bare_surface_ft2": None}


def superheater(set_psig, capacity):
    return Valve(set_psig, capacity, role=Role.SUPERHEATER)


def powered(set_psig, capacity):
    return Valve(set_psig, capacity, role=Role.POWER_ACTUATED)


@pytest.mark.parametrize(
    ("changes", "required"),
    [
        ({}, 4000),
        (HOT, 4000),
        (ELECTRIC | {"power_kw": 100}, 350),
        ({"auxiliary_firing_lb_hr": 5000}, 9000),
        ({"auxiliary_firing_lb_hr": 5000, "auxiliary_replaces_waste_heat": True}, 5000),
    ],
)
def test_required_capacity(changes, required):
    assessment = assess_power_boiler(replace(BOILER, **changes))
    assert (assessment.required, assessment.acceptable) == (required, None)


@pytest.mark.parametrize(
    ("changes", "valves", "clauses"),
    [
        ({}, [Valve(200, 4000)], []),
        ({}, [Valve(200, 3999)], ["PG-67.2"]),
        ({}, [Valve(201, 4000)], ["PG-67.3"]),
        ({"bare_surface_ft2": 501}, [Valve(200, 4000)], ["PG-67.1"]),
        ({"extended_surface_ft2": 1}, [Valve(200, 4000)], []),
        ({"extended_surface_ft2": 1, "steaming_capacity_lb_hr": 4001}, [Valve(200, 5000)], ["PG-67.1"]),
        (ELECTRIC | {"power_kw": 1100}, [Valve(200, 4000)], []),
        (ELECTRIC | {"power_kw": 1101}, [Valve(200, 4000)], ["PG-67.1"]),
        ({}, [Valve(200, 2000), Valve(206, 2002)], []),
        ({}, [Valve(200, 2000), Valve(206, 2001)], ["PG-67.2"]),  # 2001 × 226.7/226.88 = 1999.4
        ({}, [Valve(200, 2000), Valve(206.1, 2100)], ["PG-67.3"]),
        ({}, [Valve(200, 2000), Valve(180, 2000)], []),
        ({}, [Valve(200, 2000), Valve(179, 2000)], ["PG-67.3"]),
        (HOT, [Valve(200, 2000), Valve(170, 2000)], []),
        ({}, [Valve(200, 3000), Valve(200, 1500)], []),
        ({}, [Valve(200, 3000), Valve(200, 1499)], ["PG-71.1"]),
        ({"twin_valves": True}, [Valve(200, 3000), Valve(200, 2000)], ["PG-71.1"]),
        ({"twin_valves": True}, [Valve(200, 3000), Valve(200, 2000), Valve(200, 1000)], ["PG-71.1"]),
        ({"twin_valves": True}, [Valve(200, 3000), Valve(200, 900), Valve(200, 1000)], []),
        ({}, [Valve(200, 3000), superheater(170, 1000)], []),
        ({}, [Valve(200, 2999), superheater(190, 2000)], ["PG-68.2"]),
        ({"has_superheater": True}, [Valve(200, 4000)], ["PG-68.1"]),
    ],
)
def test_power_boiler(changes, valves, clauses):
    assert faults(assess_power_boiler(replace(BOILER, **changes), valves)) == clauses


@pytest.mark.parametrize(
    ("mawp", "setting", "provided"),
    [
        (20, 20, 4000 * (21.2 + 14.7) / (22 + 14.7)),
        (200, 20, 4000 * (21.2 + 14.7) / (22 + 14.7)),
        (34, 34, 4000),
    ],
)
def test_a_valve_counts_at_no_more_than_6_percent_over_the_mawp_or_the_highest_setting(mawp, setting, provided):
    assessment = assess_power_boiler(replace(BOILER, mawp_psig=mawp), [Valve(setting, 4000, 2)])
    assert assessment.provided == pytest.approx(provided)
    assert assessment.acceptable is (provided == 4000)


def test_what_was_left_out_is_named_until_it_is_given():
    valves = [Valve(200, 2000, 1), Valve(200, 2000, 1)]
    (warning,) = assess_power_boiler(BOILER, valves).findings
    assert all(words in warning.message for words in ("electric heat", "auxiliary firing", "superheater", "Y-base"))
    none = {"power_kw": 0, "output_btu_hr": 0, "auxiliary_firing_lb_hr": 0}
    stated = replace(BOILER, has_superheater=False, twin_valves=False, **none)
    assert assess_power_boiler(stated, valves).findings == ()


def test_what_cannot_be_judged_is_refused():
    with pytest.raises(Refusal, match="heating surface"):
        assess_power_boiler(replace(BOILER, bare_surface_ft2=None), [Valve(200, 4000)])
    with pytest.raises(Refusal, match="Valve 1"):
        assess_power_boiler(BOILER, [powered(200, 4000)])


@pytest.mark.parametrize(
    ("steam", "trips", "valves", "clauses"),
    [
        (1000, False, [powered(3000, 300), superheater(3510, 700)], []),
        (1000, False, [powered(3000, 500), superheater(3510, 699)], ["PG-67.4.2"]),
        (1000, False, [powered(3000, 99), superheater(3510, 1000)], ["PG-67.4.1"]),
        (1000, False, [powered(3001, 100), superheater(3511, 900)], ["PG-67.4.1", "PG-67.4.2"]),
        (1000, False, [powered(3000, 100), Valve(3500, 900)], ["PG-68.1"]),
        (1e6, True, [powered(3000, 1e5), superheater(3600, 5e4), Valve(3600, 5e4)], []),
        (1e6, True, [powered(3000, 1e5), superheater(3601, 99_000)], ["PG-67.4.3.3"] * 3),
        (9e5, True, [powered(3000, 1e5), superheater(3600, 5e4), Valve(3600, 5e4)], ["PG-67.4.3.1", "PG-67.4.2"]),
    ],
)
def test_forced_flow(steam, trips, valves, clauses):
    assert faults(assess_forced_flow(3000, steam, valves, trip_controls=trips)) == clauses


def test_economizer_and_fired_superheater():
    assert boiler_parts.assess_economizer(200, 2e6).required == 2000
    measures = {"surface_ft2": 100, "absorption_btu_hr": 2e6, "power_kw": 100}
    needs = [boiler_parts.assess_fired_superheater(200, **{name: value}).required for name, value in measures.items()]
    assert needs == [600, 2000, 350]
    with pytest.raises(Refusal, match="exactly one"):
        boiler_parts.assess_fired_superheater(200, **measures)


def test_a_vaporizers_valve_counts_at_6_percent_over_the_mawp():
    """Set at 103 psig it is stamped at 106.09, and the vaporizer may reach 106: 7,500 × 120.7 / 120.79 = 7,494.4."""
    fuel = {"fuel_per_hr": 2000, "heating_value_btu": 1000, "latent_heat_btu_lb": 100}
    result = boiler_parts.assess_vaporizer(100, [Valve(100, 7500), Valve(103, 7500)], **fuel)
    assert (result.required, result.acceptable) == (15_000, False)
    assert result.provided == pytest.approx(7500 + 7494.4, abs=1)


@pytest.mark.parametrize(("outlet", "clauses"), [(150, []), (149, ["PG-68.4"])])
def test_reheater(outlet, clauses):
    valves = [Valve(200, 900), Valve(190, outlet, role=Role.REHEATER_OUTLET)]
    assert faults(boiler_parts.assess_reheater(200, 1000, valves)) == clauses


@pytest.mark.parametrize(
    ("operating", "capacity", "clauses"), [(60, 15_000, []), (61, 15_000, ["PVG-12.1"]), (60, 14_999, ["PVG-12.6"])]
)
def test_vaporizer(operating, capacity, clauses):
    fuel = {"fuel_per_hr": 2000, "heating_value_btu": 1000, "latent_heat_btu_lb": 100}
    valves = [Valve(100, capacity)]
    assert faults(boiler_parts.assess_vaporizer(100, valves, operating_pressure_psig=operating, **fuel)) == clauses


@pytest.mark.parametrize(
    ("settings", "clauses"), [((200, 206), []), ((200, 206.1), ["PG-67.3"]), ((201, 206), ["PG-67.3"])]
)
def test_a_part_of_a_boiler_keeps_the_settings_of_the_boiler(settings, clauses):
    valves = [Valve(setting, 500) for setting in settings]
    assert faults(boiler_parts.assess_economizer(200, 1e6, valves)) == clauses


@pytest.mark.parametrize(
    ("valves", "operating", "clauses"),
    [
        ([Valve(150, 9000), Valve(150, 4500)], 100, []),
        ([Valve(150, 13_000), Valve(150, 1000)], 100, ["PG-71.1"]),
        ([Valve(100, 14_000)], 100, ["PVG-12.1"]),
    ],
)
def test_a_vaporizers_valves_are_alike_and_shut_in_service(valves, operating, clauses):
    fuel = {"fuel_per_hr": 1800, "heating_value_btu": 1000, "latent_heat_btu_lb": 100}
    assert faults(boiler_parts.assess_vaporizer(150, valves, operating_pressure_psig=operating, **fuel)) == clauses


def test_no_heating_surface_does_not_earn_a_fired_boiler_a_single_valve():
    with pytest.raises(Refusal, match="heating surface is needed"):
        assess_power_boiler(replace(BOILER, bare_surface_ft2=0, extended_surface_ft2=0), [Valve(200, 4000)])
