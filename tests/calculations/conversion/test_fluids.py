import pytest

from calculations.conversion.fluids import Direction, convert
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


def warnings(result):
    return [finding.message for finding in result.findings if finding.severity == "warning"]


def test_untold_a_named_gas_keeps_the_codes_c_and_the_other_figure_is_given():
    """A maker's table has one valve at 523 SCFM of air and 498 of oxygen."""
    result = convert(498, Medium.named("O2"), AIR, CapacityUnit.SCFM)
    assert result.value / (60 * 0.0764) == pytest.approx(591, abs=1)
    (warning,) = warnings(result)
    assert "too high for the capacity that a valve has" in warning
    assert "(523 SCFM)" in warning


@pytest.mark.parametrize("direction", Direction)
def test_told_the_direction_a_named_gas_has_its_own_k(direction):
    result = convert(498, Medium.named("oxygen"), AIR, CapacityUnit.SCFM, direction=direction)
    assert result.value / (60 * 0.0764) == pytest.approx(523, abs=1)


def test_the_codes_c_understates_a_need_in_the_wanted_gas():
    (warning,) = warnings(convert(1000, STEAM, Medium.named("helium")))
    assert "too low for a flow that must be relieved" in warning
    assert "644 lb/hr" in warning  # 1000 / 51.5 × 377.6 × √(4.0026/520) = 643.3


def test_no_warning_where_k_is_given_or_cancels():
    assert warnings(convert(1000, Medium.named("ammonia", 150, specific_heat_ratio=1.33), STEAM)) == []
    assert warnings(convert(1000, Medium.named("acetylene", 150), Medium.named("C2H2"))) == []


@pytest.mark.parametrize("source_k", [1.0, 1.3, 5 / 3])
@pytest.mark.parametrize("target_k", [1.0, 1.3, 5 / 3])
def test_told_the_direction_an_unknown_k_errs_on_the_safe_side(source_k, target_k):
    true = convert(1000, Medium.named("gas", 60, 20, source_k), Medium.named("gas", 60, 40, target_k)).value
    unknown = (Medium.named("gas", 60, 20), Medium.named("gas", 60, 40))
    assert convert(1000, *unknown, direction=Direction.AVAILABLE).value <= true
    assert convert(1000, *unknown, direction=Direction.REQUIRED).value >= true


def test_told_the_direction_and_the_pressure_a_named_gas_has_its_z_and_must_be_a_gas():
    """CoolProp gives oxygen a Z of 0.9516 at 60 °F and 1,100 psig."""
    ideal = convert(1000, AIR, Medium.named("oxygen"), direction=Direction.REQUIRED).value
    real = convert(1000, AIR, Medium.named("oxygen"), relieving_pressure_psig=1100, direction=Direction.REQUIRED).value
    assert real == pytest.approx(ideal / 0.9516**0.5, rel=2e-4)
    with pytest.raises(Refusal, match="propane is liquid"):
        convert(1000, AIR, Medium.named("propane"), relieving_pressure_psig=250, direction=Direction.AVAILABLE)


def test_a_z_that_is_not_the_named_gases_never_errs_on_the_unsafe_side():
    """Nitrogen near 125 psia is almost ideal, and has the k of air: √(28.02/28.97) = 0.9835."""
    dense = Medium.named("nitrogen", compressibility=0.5)
    available = convert(1000, AIR, dense, relieving_pressure_psig=110, direction=Direction.AVAILABLE)
    required = convert(1000, dense, AIR, relieving_pressure_psig=110, direction=Direction.REQUIRED)
    assert (available.value, required.value) == pytest.approx((983.5, 1e6 / 983.5), rel=0.003)
    untold = convert(1000, AIR, dense, relieving_pressure_psig=110)
    assert "conversion-keeps-typed" in [finding.code for finding in untold.findings]
    unchecked = convert(1000, AIR, dense, direction=Direction.AVAILABLE)
    assert "gas-z-unchecked" in [finding.code for finding in unchecked.findings]
