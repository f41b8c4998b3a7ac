import pytest
from fluids import constants, safety_valve

from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.properties import boiling_point_f
from calculations.rating import Duty, rate, rate_table
from calculations.rating.superheat import estimated_factor
from calculations.rating.superheat_table import SuperheatTable
from calculations.vocabulary import Fluid, Method, Section

SLOPE = CertifiedFigure(method=Method.SLOPE, value=10)
TABLE = SuperheatTable("K_sh", (100, 200), (350, 400, 500), ((1.0, 0.98, 0.94), (None, 0.99, 0.96)))


def steam(**conditions):
    return Duty(section=Section.I, fluid=Fluid.STEAM, **conditions)


@pytest.mark.parametrize(
    ("psia", "temperature_f", "printed"),
    [(100, 500, 0.935), (600, 750, 0.844), (1000, 900, 0.797), (2000, 1000, 0.762), (3200, 800, 0.815)],
)
def test_the_estimate_is_just_under_a_makers_printed_factor(psia, temperature_f, printed):
    assert printed * 0.985 < estimated_factor(psia, temperature_f) < printed


def test_the_estimate_is_never_over_the_api_520_table():
    points = [
        (pascal / constants.psi, kelvin * 1.8 - 459.67, factor)
        for pascal, row in zip(safety_valve._KSH_Pa_10E, safety_valve._KSH_factors_10E, strict=True)
        for kelvin, factor in zip(safety_valve._KSH_K_10E, row, strict=True)
    ]
    superheated = [point for point in points if point[1] > boiling_point_f(point[0])]
    assert len(superheated) > 1000
    assert [point for point in superheated if estimated_factor(*point[:2]) > point[2]] == []


def test_an_estimate_is_labelled_once_in_a_table():
    table = rate_table(SLOPE, steam(temperature_f=900), [100, 500, 100])
    assert ["estimate" in finding.message for finding in table.findings] == [True]
    assert table.capacity[2] == rate(SLOPE, steam(temperature_f=900), 100).capacity < 1177 * 0.79


def test_an_entered_factor_goes_before_a_table_and_a_table_before_the_estimate():
    entered = rate(SLOPE, steam(temperature_f=500, superheat_factor=0.9, superheat_tables=(TABLE,)), 100)
    tabled = rate(SLOPE, steam(temperature_f=500, superheat_tables=(TABLE,)), 100)
    assert (entered.capacity, tabled.capacity) == pytest.approx((1177 * 0.9, 1177 * (0.94 + 0.177 * 0.02)))
    assert not entered.findings + tabled.findings


def test_supercritical_steam_takes_its_factor_and_no_n():
    assert rate(SLOPE, steam(superheat_factor=1.1), 4000).capacity == pytest.approx(41_347 * 1.1)


def test_steam_at_its_saturation_temperature_takes_no_factor():
    assert rate(SLOPE, steam(temperature_f=340), 100).capacity == pytest.approx(1177)


def test_a_table_is_interpolated_and_never_extrapolated():
    assert [TABLE.factor(150, 450), TABLE.factor(200, 390), TABLE.factor(100, 340)] == pytest.approx([0.9675, 0.99, 1])
    for point in ((99, 400), (201, 400), (150, 501), (200, 350)):
        with pytest.raises(Refusal, match="does not reach"):
            TABLE.factor(*point)


@pytest.mark.parametrize(
    ("conditions", "words"),
    [
        ({"temperature_f": 330}, "below saturation"),
        ({"temperature_f": 330, "superheat_factor": 0.9}, "below saturation"),
        ({"superheat_factor": 1.01}, "limit of 1"),
        ({"superheat_factor": 0}, "over 0"),
    ],
)
def test_refusals(conditions, words):
    with pytest.raises(Refusal, match=words):
        rate(SLOPE, steam(**conditions), 100)
