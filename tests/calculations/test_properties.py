import pytest

from calculations import properties
from calculations.errors import Refusal


@pytest.mark.parametrize(
    ("psig", "saturation_f", "volume"), [(0, 212, 26.80), (100, 338, 3.882), (300, 422, 1.4711), (600, 489, 0.7503)]
)
def test_saturated_steam_matches_the_steam_table(psig, saturation_f, volume):
    assert properties.saturation_temperature_f(psig + 14.7) == pytest.approx(saturation_f, abs=0.6)
    assert properties.saturated_steam_volume_ft3_lb(psig + 14.7) == pytest.approx(volume, rel=0.003)


@pytest.mark.parametrize(("psig", "temperature_f", "volume"), [(0, 300, 30.53), (100, 400, 4.267), (100, 700, 5.934)])
def test_superheated_steam_matches_the_steam_table(psig, temperature_f, volume):
    assert properties.steam_volume_ft3_lb(psig + 14.7, temperature_f) == pytest.approx(volume, rel=0.003)


def test_steam_exactly_at_saturation_is_vapor():
    boiling_f = properties.saturation_temperature_f(114.7)
    assert properties.steam_volume_ft3_lb(114.7, boiling_f) == pytest.approx(3.882, rel=0.003)


def test_water_and_latent_heat_match_the_steam_table():
    assert 1 / properties.water_density_lb_ft3(211.5) == pytest.approx(0.0167, abs=5e-5)
    assert properties.latent_heat_btu_lb(14.7) == pytest.approx(1150.4 - 180.1, abs=0.5)


@pytest.mark.parametrize(("psig", "flux"), [(110, 29_347), (550, 90_352), (1100, 144_172), (2200, 219_836)])
def test_flashing_water(psig, flux):
    assert properties.saturated_water_critical_flux_lb_hr_in2(psig + 14.7) == pytest.approx(flux, rel=5e-4)


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (properties.saturation_temperature_f, (3300,)),
        (properties.steam_volume_ft3_lb, (114.7, 330)),
        (properties.steam_volume_ft3_lb, (30_000, 1000)),
        (properties.steam_volume_ft3_lb, (100, 5000)),
        (properties.steam_volume_ft3_lb, (100, float("nan"))),
        (properties.water_density_lb_ft3, (213,)),
        (properties.water_density_lb_ft3, (31,)),
        (properties.saturated_steam_volume_ft3_lb, (100, 1.2)),
    ],
)
def test_out_of_range_is_refused(function, arguments):
    with pytest.raises(Refusal):
        function(*arguments)
