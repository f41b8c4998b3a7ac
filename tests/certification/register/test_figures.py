from dataclasses import replace

from calculations.devices import CertifiedFigure
from calculations.vocabulary import Fluid, Method
from certification.directory.queries import entry
from certification.register.figures import claims_no_more, name_of
from tests.factories import register

RESISTANCE = CertifiedFigure(method=Method.THREE_SIZE, value=1.2, fluid=Fluid.AIR)


def test_a_lower_coefficient_and_a_higher_resistance_are_the_safe_ones():
    assert claims_no_more(replace(register.K, value=0.8), register.K)
    assert not claims_no_more(register.K, replace(register.K, value=0.8))
    assert claims_no_more(replace(RESISTANCE, value=1.5), RESISTANCE)
    assert not claims_no_more(RESISTANCE, replace(RESISTANCE, value=1.5))


def test_lines_of_different_exponents_cannot_be_ranked():
    line = CertifiedFigure(method=Method.LOG_LINE, value=4, exponent=0.5, size="1")
    assert not claims_no_more(replace(line, value=3.9, exponent=0.6), line)


def test_a_resistance_is_named_for_its_fluid():
    assert [name_of(replace(RESISTANCE, fluid=one)) for one in (Fluid.AIR, Fluid.WATER, None)] == [
        "K_RG",
        "K_RL",
        "K_RGL",
    ]


def test_a_combination_factor_of_one_size_covers_no_other(world):
    factor = CertifiedFigure(method=Method.COMBINATION, value=0.97, fluid=Fluid.AIR, size="1.5G3")
    listing = register.certification(world, figures=[factor], device_kind="disk-combination").current
    assert [size.name for size in listing.sizes.all()] == ["1.5G3"]


def test_a_further_combination_factor_does_not_narrow_the_listed_pressures(world):
    general = CertifiedFigure(method=Method.COMBINATION, value=0.95, fluid=Fluid.AIR)
    further = replace(general, value=0.99, size="2J3", set_pressure_psig=100)
    certification = register.certification(world, figures=[general, further], device_kind="disk-combination")
    size = certification.current.sizes.get(name="2J3")
    listed = entry(certification.number)
    assert [span for one, _, span in listed.ranges if one == size] == [
        (size.min_pressure_psig, size.max_pressure_psig),
        (100, size.max_pressure_psig),
    ]
    assert listed.pressure_range[0] < 100 < listed.pressure_range[1]
