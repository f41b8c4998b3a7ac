import pytest

from calculations.conversion.overpressure import prorate, section_i_on_vessel
from calculations.errors import Refusal
from calculations.vocabulary import Fluid, Service

AT_2214_PSIA = 0.8 * 51.5 * 2214.7 * (0.1906 * 2214.7 - 1000) / (0.2292 * 2214.7 - 1061)


@pytest.mark.parametrize(("set_psig", "multiplier"), [(100, 124.7 / 117.7), (40, 58.7 / 56.7), (15, 1)])
def test_section_i_on_a_vessel_divides_by_the_real_rating_pressure(set_psig, multiplier):
    assert section_i_on_vessel(1000, set_psig).value == pytest.approx(1000 * multiplier)


def test_over_1500_psia_the_valve_is_rated_afresh():
    assert section_i_on_vessel(1, 2000, coefficient=0.8, area_in2=1).value == pytest.approx(AT_2214_PSIA)
    with pytest.raises(Refusal, match="1,500 psia"):
        section_i_on_vessel(1000, 1351)


@pytest.mark.parametrize(
    ("set_psig", "relieving_psig", "service", "multiplier"),
    [
        (100, 121, Service.GENERAL, 135.7 / 124.7),
        (20, 24, Service.GENERAL, 38.7 / 37.7),
        (100, 121, Service.LIQUEFIED_GAS, 135.7 / 134.7),
        (2000, 2420, Service.GENERAL, 2434.7 / 2214.7),
    ],
)
def test_proration_divides_by_the_real_rating_pressure(set_psig, relieving_psig, service, multiplier):
    assert prorate(1000, Fluid.AIR, set_psig, relieving_psig, service=service).value == pytest.approx(1000 * multiplier)


def test_steam_over_1500_psig_is_rated_afresh():
    assert prorate(1, Fluid.STEAM, 1900, 2200, coefficient=0.8, area_in2=1).value == pytest.approx(AT_2214_PSIA)


@pytest.mark.parametrize(
    ("fluid", "set_psig", "relieving_psig", "words"),
    [
        ("water", 100, 121, "liquid"),
        ("air", 20, 22.5, "23 psig"),
        ("steam", 1300, 1501, "coefficient K"),
        ("steam", 2800, 3300, "3,200"),
    ],
)
def test_refusals(fluid, set_psig, relieving_psig, words):
    with pytest.raises(Refusal, match=words):
        prorate(1000, Fluid(fluid), set_psig, relieving_psig)


@pytest.mark.parametrize(("capacity", "warned"), [(4849, False), (4000, True), (6000, True)])
def test_a_capacity_is_compared_with_the_k_and_area_beside_it(capacity, warned):
    """0.8 × 51.5 × 117.7 = 4,849, and an ideal nozzle flows 6,062."""
    result = section_i_on_vessel(capacity, 100, coefficient=0.8, area_in2=1)
    assert bool(result.findings) is warned


@pytest.mark.parametrize(
    ("fluid", "known", "words"),
    [
        ("steam", {"coefficient": 0.8, "area_in2": 0.1}, "cannot flow 1,000 lb/hr"),
        ("steam", {"area_in2": 1}, "both"),
        ("gas", {"coefficient": 0.8, "area_in2": 1}, "capacity alone"),
    ],
)
def test_a_k_or_an_area_that_cannot_be_used_is_refused(fluid, known, words):
    with pytest.raises(Refusal, match=words):
        prorate(1000, Fluid(fluid), 100, 121, **known)
