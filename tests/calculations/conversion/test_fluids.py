import pytest

from calculations.conversion.fluids import convert
from calculations.errors import Refusal
from calculations.media import Medium
from calculations.vocabulary import CapacityUnit

STEAM, AIR = Medium.named("steam"), Medium.named("air")


@pytest.mark.parametrize(
    ("capacity", "unit", "source", "target", "printed"),
    [
        (3020, "lb/hr", STEAM, Medium.named("air", 100), 4750),
        (5000, "lb/hr", Medium.named("propane", 125), STEAM, 2970),
        (1000, "lb/hr", Medium.named("ammonia", 150, specific_heat_ratio=1.33), STEAM, 880),
        (10_000, "SCFM", AIR, STEAM, 28_200),
    ],
)
def test_the_examples_of_appendix_11(capacity, unit, source, target, printed):
    assert convert(capacity, source, target, CapacityUnit(unit)).value == pytest.approx(printed, rel=0.005)


def test_a_standard_volume_of_gas_weighs_by_its_molecular_weight():
    """A pound mole takes 379.5 ft³ at 60 °F and 14.7 psia."""
    methane = Medium.named("methane")
    assert convert(100, methane, methane, CapacityUnit.SCFM).value == pytest.approx(6000 / 379.5 * 16.04, rel=0.002)


def test_high_pressure_steam_gives_less_air():
    plain, high = (convert(1000, STEAM, AIR, relieving_pressure_psig=psig).value for psig in (None, 1985.3))
    assert high == pytest.approx(plain * 602.6 / 618.8)


def test_names_are_read_as_people_write_them():
    names = ("FREON-12", "freon12", "Sulphur_dioxide")
    assert [Medium.named(name).molecular_weight for name in names] == [120.9, 120.9, 64.06]


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: Medium.named("water"), "the fluids are"),
        (lambda: Medium.named("propane", molecular_weight=30), "Table 11-1"),
        (lambda: Medium.named("air", specific_heat_ratio=1.3), "for a gas"),
        (lambda: convert(1, Medium.named("gas"), AIR), "molecular weight"),
        (lambda: convert(1, Medium.named("steam", 600), AIR), "saturated"),
        (lambda: convert(1, STEAM, AIR, CapacityUnit.SCFM), "lb/hr"),
        (lambda: convert(-1, STEAM, AIR), "capacity"),
    ],
)
def test_refusals(attempt, words):
    with pytest.raises(Refusal, match=words):
        attempt()
