from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.rounding import readable, round_capacity, round_coefficient, round_resistance, round_slope


@pytest.mark.parametrize(
    ("function", "value", "rounded"),
    [
        (round_coefficient, 0.8549999999999999, 0.855),
        (round_coefficient, 0.85499999, 0.854),
        (round_coefficient, Fraction(2, 3), 0.666),
        (round_slope, 12345.6, 12340),
        (round_slope, 0.0123456, 0.01234),
        (round_capacity, 100.99, 100),
        (round_capacity, 99.99, 99.9),
        (round_capacity, 4.35 * 100, 435),
        (round_resistance, 0.1 + 0.2, 0.3),
        (round_resistance, 0.30001, 0.31),
    ],
)
def test_examples(function, value, rounded):
    assert function(value) == rounded


@settings(derandomize=True, deadline=None, database=None)
@given(st.decimals("0.001", "99999", places=6).map(float))
def test_rounding_goes_to_the_safe_side_by_less_than_a_step(value):
    assert value - 0.001 < round_coefficient(value) <= value
    assert value * 0.999 < round_slope(value) <= value
    assert value * 0.99 < round_capacity(value) <= value
    assert value <= round_resistance(value) < value + 0.01


def test_readable_figures():
    assert [readable(value) for value in (0, -12.5, 100.0, 1e300, float("nan"))] == [
        "0",
        "-12.5",
        "100",
        "1e+300",
        "nan",
    ]
