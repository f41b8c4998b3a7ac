"""Figures of Z are CoolProp's. C is 355.7 for oxygen (k = 1.3956), 356.0 for nitrogen and 377.6 for k = 5/3."""

import math

import pytest

from calculations.conversion.disks import Piping, disk_system_capacity
from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.rating import Duty, rate, rate_table
from calculations.vocabulary import Fluid, Method, Section, Service

K = CertifiedFigure(method=Method.COEFFICIENT, value=0.8)
AIR = Duty(section=Section.VIII, fluid=Fluid.AIR)


def duty(gas=None, **more):
    return Duty(**{"section": Section.VIII, "fluid": Fluid.GAS, "gas": gas} | more)


def slope(**gas):
    return CertifiedFigure(method=Method.SLOPE, value=10, fluid=Fluid.GAS, temperature_f=60, **gas)


def test_a_named_gas_is_rated_with_its_own_k_and_its_z_at_the_relieving_pressure():
    expected = 355.67 * 0.8 * 1114.7 * math.sqrt(31.999 / (0.9516 * 520))
    assert rate(K, duty("O2"), 1000, area_in2=1).capacity == pytest.approx(expected, rel=2e-4)


@pytest.mark.parametrize("figure", [K, CertifiedFigure(method=Method.SLOPE, value=2, fluid=Fluid.AIR)])
def test_a_table_has_the_z_of_each_pressure(figure):
    areas = [[1.0], [2.0]] if figure is K else None
    table = rate_table(figure, duty("helium"), [100, 5000], areas).capacity.reshape(-1, 2)[0]
    assert (table[1] / 5514.7) / (table[0] / 124.7) == pytest.approx(math.sqrt(1.0043 / 1.1807), rel=2e-4)


def test_a_liquid_is_refused_at_the_relieving_pressure_and_not_the_set_pressure():
    """Propane at 80 °F condenses at 144 psia, which is 10% over a setting of 117.5 psig."""
    propane = duty("propane", temperature_f=80)
    assert rate(K, propane, 115, area_in2=1).capacity > 0
    with pytest.raises(Refusal, match="propane is liquid"):
        rate_table(K, propane, [50, 120], 1.0)


def test_a_vaporizer_valve_takes_no_z():
    """R-11 has k = 1.120, for which Fig. 11-1 gives C = 329."""
    vapor = duty("R-11", section=Section.I, service=Service.ORGANIC_VAPOR, temperature_f=250)
    expected = 329 * 0.8 * 117.7 * math.sqrt(137.37 / 710)
    assert rate(K, vapor, 100, area_in2=1).capacity == pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"gas": "oxygen", "specific_heat_ratio": 1.67}, "k of oxygen is 1.3956 here, not 1.67"),
        ({"gas": "oxygen", "compressibility": 0.8}, "Z of oxygen"),
        ({"gas": "oxygen", "molecular_weight": 16}, "molecular weight of oxygen"),
        ({"gas": "oxygen", "fluid": Fluid.AIR}, "not for air"),
        ({"gas": "natural gas"}, "does not have natural gas"),
        (
            {"section": Section.I, "service": Service.ORGANIC_VAPOR, "compressibility": 0.7},
            "without the compressibility",
        ),
        ({"gas": "town gas"}, "not known by name"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(Refusal, match=words):
        rate(K, duty(**given), 100, area_in2=1)


def test_a_typed_figure_that_lowers_the_capacity_is_used():
    cautious = duty("oxygen", specific_heat_ratio=1.0, compressibility=1.0)
    expected = 315.4 * 0.8 * 124.7 * math.sqrt(32 / 520)
    assert rate(K, cautious, 100, area_in2=1).capacity == pytest.approx(expected, rel=2e-4)


def test_a_gas_that_the_table_lacks_has_the_codes_figures_and_says_so():
    rating = rate(K, duty("C2H2"), 15, area_in2=1)
    assert rating.capacity == pytest.approx(315 * 0.8 * 32.7 * math.sqrt(26.04 / 520))
    assert "does not have acetylene" in rating.findings[0].message


def test_a_disk_system_takes_a_named_gas():
    piping = Piping(diameter_in=2, inlet_length_in=20, discharge_length_in=200)
    typed = duty(molecular_weight=31.999, specific_heat_ratio=1.3956, compressibility=0.9516)
    named = disk_system_capacity(duty("oxygen"), 1000, piping).value
    assert named == pytest.approx(disk_system_capacity(typed, 1000, piping).value, rel=2e-4)


@pytest.mark.parametrize("target", [AIR, duty("ethylene"), duty(molecular_weight=44), duty("nitrogen")])
@pytest.mark.parametrize("real_k", [1.05, 1.4, 5 / 3])
def test_a_test_gas_whose_k_is_not_on_record_never_gives_more_than_it_earned(target, real_k):
    earned = rate(slope(molecular_weight=28.02, specific_heat_ratio=real_k), target, 100).capacity
    assert rate(slope(molecular_weight=28.02), target, 100).capacity <= earned * (1 + 1e-12)


def test_the_unknown_k_of_a_test_gas_is_that_of_single_atoms():
    expected = 10 * 124.7 * 18.331 / (377.6 * math.sqrt(28.02 / 520))
    assert rate(slope(molecular_weight=28.02), AIR, 100).capacity == pytest.approx(expected, rel=2e-4)


@pytest.mark.parametrize(
    "given", [{}, {"molecular_weight": 17.4}, {"specific_heat_ratio": 1.3, "compressibility": 0.9}]
)
def test_for_the_test_gas_itself_an_unknown_k_or_z_cancels(given):
    hot = duty(temperature_f=190, **given)
    assert rate(slope(molecular_weight=17.4), hot, 100).capacity == pytest.approx(1247 * math.sqrt(520 / 650))


@pytest.mark.parametrize(("temperature", "warnings"), [(None, ["vaporizer-temperature-not-given"]), (700, [])])
def test_a_vaporizer_valve_rated_cold_says_so(temperature, warnings):
    vapor = duty(
        None, section=Section.I, service=Service.ORGANIC_VAPOR, molecular_weight=166, temperature_f=temperature
    )
    findings = rate(K, vapor, 100, area_in2=1).findings
    assert [finding.code for finding in findings if finding.severity == "warning"] == warnings
