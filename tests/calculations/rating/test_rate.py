import math
from dataclasses import replace

import numpy as np
import pytest
from fluids import constants
from fluids.safety_valve import API520_A_steam

from calculations.devices import CertifiedFigure, Design, Size
from calculations.errors import Refusal
from calculations.rating import UNTESTED_COMBINATION, Duty, capacity_table, figure_for, rate, rate_table
from calculations.vocabulary import AreaBasis, CapacityUnit, Fluid, Method, Section, Service


def figure(method, value, **more):
    return CertifiedFigure(method=Method(method), value=value, **more)


def duty(fluid, section="VIII", service="general", **more):
    return Duty(section=Section(section), fluid=Fluid(fluid), service=Service(service), **more)


K = figure("coefficient", 0.8)
AIR_SLOPE = figure("slope", 10, fluid=Fluid.AIR)
METHANE_SLOPE = figure("slope", 10, fluid=Fluid.GAS, molecular_weight=16, specific_heat_ratio=1.3, temperature_f=60)
PROPANE = {"molecular_weight": 44.09, "temperature_f": 125}
DESIGN = Design(
    sizes=(
        Size(name="D", area_in2=0.5, min_pressure_psig=15, max_pressure_psig=300),
        Size(name="E", diameter_in=2, min_pressure_psig=50, max_pressure_psig=150),
    ),
    fluids=(Fluid.AIR,),
)

BY_HAND = [
    (K, duty("steam"), 0.8 * 51.5 * 124.7),
    (K, duty("steam", "I"), 0.8 * 51.5 * 117.7),
    (K, duty("steam", "IV", "hot-water"), 0.8 * 51.5 * 124.7),
    (K, duty("air"), 0.8 * 18.331 * 124.7),
    (K, duty("air", temperature_f=200), 0.8 * 356 * 124.7 * math.sqrt(28.97 / 660) / 60 / 0.0764),
    (K, duty("air", specific_heat_ratio=1.4, back_pressure_psig=40), 0.8 * 18.331 * 124.7),
    (K, duty("gas", **PROPANE), 0.8 * 315 * 124.7 * math.sqrt(44.09 / 585)),
    (K, duty("gas", "I", "organic-vapor", **PROPANE), 0.8 * 315 * 117.7 * math.sqrt(44.09 / 585)),
    (K, duty("water", back_pressure_psig=10), 0.8 * 4.814 * math.sqrt(62.3058 * 100)),
    (K, duty("water", temperature_f=200), 0.8 * 2407 * math.sqrt(60.12 * 110) / 500),
    (AIR_SLOPE, duty("air"), 1247),
    (AIR_SLOPE, duty("air", temperature_f=200), 1247 * math.sqrt(520 / 660)),
    (AIR_SLOPE, duty("steam"), 1247 * 51.5 / 18.331),
    (replace(AIR_SLOPE, capacity_unit=CapacityUnit.LB_HR), duty("air"), 1247 / 4.584),
    (METHANE_SLOPE, duty("gas"), 1247),
    (METHANE_SLOPE, duty("gas", temperature_f=200), 1247 * math.sqrt(520 / 660)),
    (METHANE_SLOPE, duty("gas", **PROPANE), 1247 * 315 / 346.98 * math.sqrt(44.09 / 585 * 520 / 16)),
    (figure("slope", 10), duty("gas", molecular_weight=44.09), 1247),
    (figure("flow-factor", 5), duty("water", "III"), 5 * math.sqrt(110)),
    (figure("log-line", 5, exponent=0.48), duty("water"), 5 * 110**0.48),
    (figure("three-valve", 900, set_pressure_psig=100), duty("steam"), 900),
    (figure("three-valve", 90), duty("water", back_pressure_psig=55), 90 * math.sqrt(0.5)),
    (figure("three-valve", 90), duty("water", back_pressure_psig=-5), 90),
]


@pytest.mark.parametrize(("certified", "conditions", "capacity"), BY_HAND)
def test_capacity_at_100_psig_alone_and_in_a_table(certified, conditions, capacity):
    assert rate(certified, conditions, 100, area_in2=1).capacity == pytest.approx(capacity, rel=2e-4)
    assert rate_table(certified, conditions, [100, 100], 1).capacity == pytest.approx([capacity] * 2, rel=2e-4)


@pytest.mark.parametrize("set_psig", [50, 1000, 2500])
def test_steam_agrees_with_api_520(set_psig):
    rating = rate(K, duty("steam"), set_psig, area_in2=1)
    area = API520_A_steam(rating.capacity * constants.lb / 3600, 400, rating.rating_pressure_psia * constants.psi, 0.8)
    assert area / constants.inch**2 == pytest.approx(1, rel=0.003)


def test_a_listed_steam_capacity_loses_its_high_pressure_gain_in_air():
    listed = figure("three-valve", 51_500, fluid=Fluid.STEAM)
    n = (0.1906 * 2764.7 - 1000) / (0.2292 * 2764.7 - 1061)
    assert rate(listed, duty("air"), 2500).capacity == pytest.approx(18_331 / n)


def test_power_actuated():
    """Steam at 3500 psia and 1000 °F takes 0.2066 ft³/lb."""
    conditions = duty("steam", "I", "forced-flow", temperature_f=1000, operating_pressure_psig=3485.3 / 1.03)
    rating = rate(figure("power-actuated", 90), conditions, 3600)
    assert rating.capacity == pytest.approx(1135.8 * 90 / 51.45 * math.sqrt(3500 / 0.2066), rel=0.002)
    assert not rating.findings
    assert rate(figure("power-actuated", 90), replace(conditions, operating_pressure_psig=None), 3600).findings


def test_a_disk_at_the_inlet():
    assert rate(AIR_SLOPE, duty("air"), 100, combination=UNTESTED_COMBINATION).stamped == 1122
    assert rate(AIR_SLOPE, duty("air"), 100, combination=figure("combination", 0.975)).stamped == 1215


def test_the_working_leads_to_the_stamped_capacity():
    rating = rate(figure("coefficient", 0.9), duty("steam", "IV", "steam-boiler"), 15, area_in2=2)
    assert [step.figures for step in rating.steps if step.figures] == ["15 + 5 + 14.7", "0.9 × 51.5 × 2 × 34.7"]
    assert (rating.stamped, rating.stamped_btu_hr) == (3216, 3_216_000)
    assert rating.stamped_for_display(metric=True) == (1459, "kg/h")
    assert [finding.severity for finding in rating.findings] == ["warning"]


@pytest.mark.parametrize(
    ("certified", "conditions", "set_psig", "words"),
    [
        (figure("coefficient", 0.879), duty("air"), 100, "0.878"),
        (figure("coefficient", 0.879), duty("air", "III"), 100, "0.878"),
        (figure("coefficient", 1.01), duty("steam", "IV", "hot-water"), 100, "over 1"),
        (figure("coefficient", -1), duty("air"), 100, "over 0"),
        (K, duty("air", back_pressure_psig=52), 100, "back pressure"),
        (K, duty("air"), 5, "not choked"),
        (K, duty("water", back_pressure_psig=110), 100, "back pressure"),
        (K, duty("water", temperature_f=250), 100, "flash"),
        (K, duty("steam"), 2910, "3,200"),
        (figure("slope", 10), duty("steam"), 2910, "3,200"),
        (K, duty("steam", "I"), 3200, "K_sc"),
        (K, duty("gas"), 100, "molecular weight"),
        (K, duty("air", temperature_f=-470), 100, "temperature"),
        (K, duty("air", "I"), 100, "rated on steam"),
        (K, duty("air", "III"), 14, "15 psig"),
        (K, duty("air", superheat_factor=0.9), 100, "for steam"),
        (K, duty("air"), 1e308, "too large"),
        (replace(K, fluid=Fluid.WATER), duty("air"), 100, "never rates"),
        (replace(K, fluid=Fluid.AIR), duty("water"), 100, "never rates"),
        (figure("slope", 10), duty("water"), 100, "not water"),
        (figure("slope", 10), duty("steam", "IV", "steam-boiler"), 15, "hot-water"),
        (figure("slope", 10, fluid=Fluid.GAS), duty("gas", **PROPANE), 100, "molecular weight"),
        (figure("flow-factor", 10), duty("air"), 100, "not air"),
        (figure("log-line", 10), duty("water"), 100, "exponent"),
        (figure("three-valve", 900, set_pressure_psig=100), duty("air"), 101, "100 psig only"),
        (figure("power-actuated", 90), duty("steam", "I", temperature_f=799), 3600, "800 °F"),
        (figure("one-size", 1.2), duty("air"), 100, "flow resistance"),
        (UNTESTED_COMBINATION, duty("air"), 100, "own figure"),
    ],
)
def test_refusals(certified, conditions, set_psig, words):
    with pytest.raises(Refusal, match=words):
        rate(certified, conditions, set_psig, area_in2=1)
    with pytest.raises(Refusal, match=words):
        rate_table(certified, conditions, [set_psig], 1)


@pytest.mark.parametrize(
    ("factor", "conditions"), [(1.01, duty("air")), (0.95, duty("water")), (0.9, duty("steam", "I"))]
)
def test_combination_factors_that_do_not_apply(factor, conditions):
    with pytest.raises(Refusal, match="combination"):
        rate(K, conditions, 100, area_in2=1, combination=figure("combination", factor))


def test_a_design_gives_the_area():
    assert rate(K, duty("air"), 150, design=DESIGN, size="E").capacity == pytest.approx(0.8 * 18.331 * math.pi * 179.7)
    lifted = Size(name="L", diameter_in=2, lift_in=0.1, seat_angle_deg=90, min_pressure_psig=15, max_pressure_psig=300)
    design = replace(DESIGN, sizes=(lifted,), area_basis=AreaBasis.LIFT)
    assert rate(K, duty("air"), 100, design=design, size="L").stamped == 1149


@pytest.mark.parametrize(
    ("certified", "fluid", "size", "set_psig", "words"),
    [
        (K, "air", "E", 150.1, "50 to 150 psig"),
        (K, "air", "E", 49.9, "50 to 150 psig"),
        (K, "air", "F", 100, "the sizes are D, E"),
        (K, "steam", "E", 100, "certified for air"),
        (replace(AIR_SLOPE, size="D"), "air", "E", 100, "for size D"),
    ],
)
def test_nothing_is_rated_outside_the_certification(certified, fluid, size, set_psig, words):
    with pytest.raises(Refusal, match=words):
        rate(certified, duty(fluid), set_psig, design=DESIGN, size=size)


def test_a_grid_of_sizes_and_pressures():
    table = rate_table(K, duty("air"), [20, 100], np.array([[1], [2]]))
    assert table.stamped.tolist() == [[552, 1828], [1105, 3657]]


def test_a_capacity_table_leaves_gaps_outside_the_range():
    figures = [replace(AIR_SLOPE, size="D", value=8), replace(AIR_SLOPE, size="E", value=20)]
    assert capacity_table(figures, DESIGN, duty("air"), [20, 100]) == {"D": [301, 997], "E": [None, 2494]}


def test_the_listed_capacity_of_the_right_pressure_is_chosen():
    listed = [figure("three-valve", value, size="D", set_pressure_psig=psig) for value, psig in ((500, 50), (900, 100))]
    assert figure_for(listed, "D", 100).value == 900
    with pytest.raises(Refusal, match="50, 100 psig only"):
        figure_for(listed, "D", 75)


def test_a_steam_boiler_valve_is_rated_from_5_psig():
    boiler = duty("steam", "IV", "steam-boiler")
    assert rate(K, boiler, 5, area_in2=1).capacity == pytest.approx(0.8 * 51.5 * 24.7)
    for refused, pressure in ((boiler, 4.5), (replace(boiler, back_pressure_psig=0.1), 5)):
        with pytest.raises(Refusal, match="not choked"):
            rate(K, refused, pressure, area_in2=1)


def test_15_psig_in_metric_figures_is_on_the_limit():
    boiler = duty("steam", "IV", "steam-boiler")
    assert rate(K, boiler, 15.00001, area_in2=1).stamped == 1429  # 1.034214 bar; 0.8 × 51.5 × 34.7
    assert rate(K, duty("air", "III"), 14.997, area_in2=1).stamped == 472  # 103.4 kPa; 0.8 × 18.331 × 32.197
    with pytest.raises(Refusal, match="limit of 15"):
        rate(K, boiler, 15.01, area_in2=1)


def test_superheated_steam_unchokes_sooner_than_saturated():
    """The critical ratios are 0.546 and 0.577, and 69.7 over 124.7 psia lies between them."""
    assert rate(K, duty("steam", back_pressure_psig=55), 100, area_in2=1).stamped == 5137
    with pytest.raises(Refusal, match="not choked"):
        rate(K, duty("steam", back_pressure_psig=55, superheat_factor=0.9), 100, area_in2=1)


@pytest.mark.parametrize(
    ("size", "psig", "factor"),
    [("D", 500, 0.95), ("E", 99, 0.95), ("E", 100, 0.99), ("E", 299, 0.99), ("E", 300, 0.93), ("E", 900, 0.93)],
)
def test_a_further_combination_factor_governs_its_size_from_its_pressure_up(size, psig, factor):
    further = [figure("combination", k, size="E", set_pressure_psig=at) for k, at in ((0.99, 100), (0.93, 300))]
    assert figure_for([figure("combination", 0.95), *further], size, psig).value == factor
    with pytest.raises(Refusal, match="from 100 psig only"):
        figure_for(further, "E", 99)


def test_a_long_list_is_rated_and_checked_to_its_last_point():
    set_psig, areas = np.linspace(100, 2800, 120_001), np.linspace(0.1, 5, 120_001)
    psia = 1.1 * set_psig + 14.7
    n = np.where(psia > 1514.7, (0.1906 * psia - 1000) / (0.2292 * psia - 1061), 1)
    np.testing.assert_allclose(rate_table(K, duty("steam"), set_psig, areas).capacity, 0.8 * 51.5 * areas * psia * n)
    set_psig[-1] = 3000
    with pytest.raises(Refusal, match="3,300 psig"):
        rate_table(K, duty("steam"), set_psig, areas)
