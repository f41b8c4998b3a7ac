import pytest

from calculations.conversion.saturated_water import saturated_water_capacity
from calculations.errors import Refusal


@pytest.mark.parametrize(("k_d", "k"), [(0.95, 0.855), (0.99, 0.878)])
def test_capacity_is_k_times_the_equilibrium_flux(k_d, k):
    result = saturated_water_capacity(500, 2, k_d, 0.5)
    assert result.value == pytest.approx(k * 2 * 90_352, rel=5e-4)
    assert "not read from that figure" in result.findings[0].message


@pytest.mark.parametrize(
    ("set_psig", "k_d", "beta", "words"),
    [
        (500, 0.9, 0.5, "K_D"),
        (500, 0.95, 0.24, "beta"),
        (500, 0.95, 0.81, "beta"),
        (3000, 0.95, 0.5, "3,200"),
        (4, 0.95, 0.5, "5 psig"),
    ],
)
def test_other_valves_have_no_such_rating(set_psig, k_d, beta, words):
    with pytest.raises(Refusal, match=words):
        saturated_water_capacity(set_psig, 1, k_d, beta)
