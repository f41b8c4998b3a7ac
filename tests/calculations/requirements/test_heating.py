from dataclasses import replace

import pytest

from calculations.errors import Refusal
from calculations.requirements.assessment import Valve
from calculations.requirements.heating import (
    Construction,
    Exchanger,
    Firing,
    HeatingBoiler,
    assess_heat_exchanger,
    assess_heating_boiler,
)
from calculations.requirements.water_heater import assess_water_heater
from tests.calculations.requirements.faults import faults

STEAM = HeatingBoiler(steam=True, mawp_psig=15, construction=Construction.CAST_IRON, output_btu_hr=500_000, power_kw=0)
WATER = replace(STEAM, steam=False, mawp_psig=60)


@pytest.mark.parametrize(
    ("construction", "firing", "required"),
    [
        ("firetube", "hand", 508),
        ("firetube", "stoker", 710),
        ("firetube", "burner", 814),
        ("watertube", "hand", 608),
        ("watertube", "stoker", 812),
        ("watertube", "burner", 1016),
    ],
)
def test_table_hg_400_1(construction, firing, required):
    sizes = {"surface_ft2": 100, "waterwall_ft2": 1}
    boiler = replace(STEAM, construction=Construction(construction), firing=Firing(firing), **sizes)
    assert assess_heating_boiler(boiler).required == required


@pytest.mark.parametrize(
    ("construction", "power", "output", "required"),
    [
        ("cast-iron", None, 500_000, 500),
        ("electric", 10, None, 35),
        ("electric", 100, 2e6, 2000),
        ("cast-iron", 200, 500_000, 700),
    ],
)
def test_the_greater_source_of_heat_governs(construction, power, output, required):
    boiler = replace(STEAM, construction=Construction(construction), power_kw=power, output_btu_hr=output)
    assert assess_heating_boiler(boiler).required == required


@pytest.mark.parametrize(
    ("boiler", "words"),
    [
        (replace(STEAM, surface_ft2=100), "Only a firetube or watertube"),
        (replace(STEAM, waterwall_ft2=100), "Only a firetube or watertube"),
        (replace(STEAM, input_btu_hr=600_000), "rated by its output"),
        (replace(WATER, input_btu_hr=15_000), "more than the heat input"),
        (replace(WATER, construction=Construction.ELECTRIC, power_kw=1, output_btu_hr=None, input_btu_hr=1e6), "too"),
    ],
)
def test_a_figure_that_cannot_be_used_is_refused(boiler, words):
    with pytest.raises(Refusal, match=words):
        assess_heating_boiler(boiler)


def test_the_output_governs_when_it_is_the_greater():
    assert assess_heating_boiler(replace(STEAM, construction=Construction.FIRETUBE, surface_ft2=10)).required == 500


@pytest.mark.parametrize(
    ("boiler", "valves", "clauses"),
    [
        (STEAM, [Valve(15, 500, 0.5)], []),
        (STEAM, [Valve(16, 499, 5)], ["HG-400.1(a), (e)", "HG-400.1(b)", "HG-400.1(d)"]),
        (WATER, [Valve(60, 250, 0.75), Valve(66, 250, 4.5)], []),
        (WATER, [Valve(60, 250), Valve(66.1, 250)], ["HG-400.2(c)"]),
        (WATER, [Valve(61, 500)], ["HG-400.2(a)"]),
        (replace(WATER, mawp_psig=100), [Valve(100, 250), Valve(105.1, 250)], ["HG-400.2(c)"]),
        (WATER, [Valve(60, 500, 0.5)], ["HG-400.2(d)"]),
        (replace(WATER, output_btu_hr=12_000, input_btu_hr=15_000), [Valve(60, 500, 0.5)], []),
    ],
)
def test_heating_boiler(boiler, valves, clauses):
    assert faults(assess_heating_boiler(boiler, valves)) == clauses


def test_steam_over_15_psig_is_not_a_heating_boiler():
    with pytest.raises(Refusal, match="15 psig"):
        assess_heating_boiler(replace(STEAM, mawp_psig=16))


@pytest.mark.parametrize(("valve", "steam_psig", "count"), [(Valve(50, 100, 1), 50, 0), (Valve(51, 99, 0.75), 51, 4)])
def test_a_tank_heated_by_steam(valve, steam_psig, count):
    assessment = assess_heat_exchanger(Exchanger.STEAM_TO_WATER, 50, 100_000, [valve], steam_pressure_psig=steam_psig)
    assert faults(assessment) == ["HG-400.3(a)"] * count


@pytest.mark.parametrize(
    ("weakest", "valves", "clauses"),
    [
        (None, [Valve(150, 35_000, 0.75)], []),
        (None, [Valve(150, 34_999, 0.5)], ["HLW-800.1(a)", "HLW-800.1(c)"]),
        (125, [Valve(150, 35_000)], ["HLW-800.1(b)"]),
        (125, [Valve(125, 20_000), Valve(137.5, 20_000)], []),
        (125, [Valve(125, 20_000), Valve(138, 20_000)], ["HLW-800.1(b)"]),
        (None, [Valve(150, 20_000), Valve(160, 20_000)], ["HLW-800.1(c)"]),
    ],
)
def test_water_heater(weakest, valves, clauses):
    assert faults(assess_water_heater(150, valves, power_kw=10, weakest_part_psig=weakest)) == clauses


@pytest.mark.parametrize(("first", "warned"), [(500, []), (499, ["HG-400.2(g)"])])
def test_capacity_that_rests_on_a_valve_over_the_mawp_is_pointed_out(first, warned):
    assessment = assess_heating_boiler(WATER, [Valve(60, first, 1), Valve(66, 100, 1)])
    assert [finding.clause for finding in assessment.findings] == warned


@pytest.mark.parametrize("heat_input", [600_000, None])
def test_a_small_heating_element_does_not_make_a_fired_boiler_small(heat_input):
    boiler = replace(WATER, input_btu_hr=heat_input, power_kw=1)
    assert faults(assess_heating_boiler(boiler, [Valve(60, 500, 0.5)])) == ["HG-400.2(d)"]


@pytest.mark.parametrize(("heat", "provisional"), [(100_000, False), (200_000, True)])
def test_a_pass_that_overruns_the_weakest_part_is_provisional(heat, provisional):
    """The second valve is rated at 121 psig, which is 21% over that part."""
    valves = [Valve(100, 100_000, 0.75), Valve(110, 100_000, 0.75)]
    answer = assess_water_heater(150, valves, input_btu_hr=heat, power_kw=0, weakest_part_psig=100)
    assert (answer.acceptable, answer.provisional) == (True, provisional)
