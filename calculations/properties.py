"""Water and steam by IAPWS-IF97, in US units. The library is loaded on first use and works in MPa, °C and kJ."""

import math
from functools import cache

from calculations.errors import Refusal
from calculations.rounding import readable

CRITICAL_PRESSURE_PSIA = 3200.1
CRITICAL_TEMPERATURE_F = 705.1
MAX_PRESSURE_PSIA = 14_503.0
MAX_TEMPERATURE_F = 1472.0

_MPA_PER_PSI = 0.006894757293168
_FT3_LB_PER_M3_KG = 16.01846337396
_KJ_KG_PER_BTU_LB = 2.326
_LB_HR_IN2_PER_KG_S_M2 = 3600 * 0.0254**2 / 0.45359237
_ERROR_CODES_FROM = -999
"""Out of range, the library returns a code such as -2100 and does not raise."""


def _if97(function: str, first: float, second: float) -> float:
    import seuif97

    value = getattr(seuif97, function)(first, second) if math.isfinite(first + second) else math.nan
    if not value > _ERROR_CODES_FROM:
        raise Refusal("The pressure or temperature is outside the range of the IAPWS-IF97 steam tables.")
    return float(value)


def _saturated(name: str, pressure_psia: float, quality: float) -> float:
    if not 0.09 <= pressure_psia <= CRITICAL_PRESSURE_PSIA:
        limits = f"0.09 to {readable(CRITICAL_PRESSURE_PSIA)} psia"
        raise Refusal(f"Water boils only at a pressure of {limits}, not at {readable(pressure_psia)} psia.")
    return _if97(f"px2{name}", pressure_psia * _MPA_PER_PSI, quality)


def _single_phase(name: str, pressure_psia: float, temperature_f: float) -> float:
    if not 32 <= temperature_f <= MAX_TEMPERATURE_F:
        limits = f"32 to {readable(MAX_TEMPERATURE_F)} °F"
        raise Refusal(f"A temperature of {readable(temperature_f)} °F is outside the steam tables' {limits}.")
    if not 0.09 <= pressure_psia <= MAX_PRESSURE_PSIA:
        limits = f"0.09 to {readable(MAX_PRESSURE_PSIA)} psia"
        raise Refusal(f"A pressure of {readable(pressure_psia)} psia is outside the steam tables' {limits}.")
    return _if97(f"pt2{name}", pressure_psia * _MPA_PER_PSI, (temperature_f - 32) / 1.8)


def saturation_temperature_f(pressure_psia: float) -> float:
    """
    >>> round(saturation_temperature_f(14.696))
    212
    """
    return _saturated("t", pressure_psia, 1) * 1.8 + 32


def boiling_point_f(pressure_psia: float) -> float:
    """What parts water from steam: saturation, or the critical temperature at higher pressures."""
    return CRITICAL_TEMPERATURE_F if pressure_psia > CRITICAL_PRESSURE_PSIA else saturation_temperature_f(pressure_psia)


def latent_heat_btu_lb(pressure_psia: float) -> float:
    return (_saturated("h", pressure_psia, 1) - _saturated("h", pressure_psia, 0)) / _KJ_KG_PER_BTU_LB


def saturated_steam_volume_ft3_lb(pressure_psia: float, quality: float = 1.0) -> float:
    """Of dry saturated steam, or of wet steam with a ``quality`` from 0 to 1."""
    if not 0 <= quality <= 1:
        raise Refusal(f"The steam quality must be from 0 to 100%, not {readable(100 * quality)}%.")
    return _saturated("v", pressure_psia, quality) * _FT3_LB_PER_M3_KG


def _steam(name: str, pressure_psia: float, temperature_f: float) -> float:
    boiling_f = boiling_point_f(pressure_psia)
    if temperature_f < boiling_f - 1e-6:
        raise Refusal(
            f"A steam temperature of {readable(temperature_f)} °F is below saturation, "
            f"{readable(boiling_f, 4)} °F at {readable(pressure_psia)} psia."
        )
    if temperature_f < boiling_f + 0.01 and pressure_psia <= CRITICAL_PRESSURE_PSIA:
        return _saturated(name, pressure_psia, 1)  # On the line itself the library may answer for the liquid.
    return _single_phase(name, pressure_psia, temperature_f)


def steam_volume_ft3_lb(pressure_psia: float, temperature_f: float) -> float:
    """Of superheated or supercritical steam; refused below saturation."""
    return _steam("v", pressure_psia, temperature_f) * _FT3_LB_PER_M3_KG


def water_density_lb_ft3(temperature_f: float, pressure_psia: float = 14.696) -> float:
    """The ``w`` of the liquid formulas; refused where the water would boil.

    >>> round(water_density_lb_ft3(70), 2)
    62.3
    """
    boiling_f = boiling_point_f(pressure_psia)
    if temperature_f > boiling_f - 0.01:
        raise Refusal(
            f"A water temperature of {readable(temperature_f)} °F is not below boiling, "
            f"{readable(boiling_f, 4)} °F at {readable(pressure_psia)} psia."
        )
    return 1 / (_single_phase("v", pressure_psia, temperature_f) * _FT3_LB_PER_M3_KG)


def _critical_flux(pressure_psia: float, enthalpy: float, entropy: float) -> float:
    """The greatest flux along the isentrope, by golden-section search over the throat pressure."""

    @cache
    def flux(ratio: float) -> float:
        throat = ratio * pressure_psia * _MPA_PER_PSI
        drop = max(enthalpy - _if97("ps2h", throat, entropy), 0)
        return math.sqrt(2000 * drop) / _if97("ps2v", throat, entropy)

    low, high, golden = 0.3, 0.995, (math.sqrt(5) - 1) / 2
    left, right = high - golden * (high - low), low + golden * (high - low)
    while high - low > 1e-4:
        if flux(left) > flux(right):
            high, right, left = right, left, right - golden * (right - low)
        else:
            low, left, right = left, right, left + golden * (high - left)
    return max(flux(left), flux(right)) * _LB_HR_IN2_PER_KG_S_M2


def steam_critical_flux_lb_hr_in2(pressure_psia: float, temperature_f: float) -> float:
    """Choked flow of superheated steam through an ideal nozzle, isentropic and in equilibrium."""
    return _critical_flux(pressure_psia, *(_steam(name, pressure_psia, temperature_f) for name in "hs"))


def saturated_water_critical_flux_lb_hr_in2(pressure_psia: float) -> float:
    """Choked flow of water that flashes in an ideal nozzle, isentropic and in equilibrium."""
    return _critical_flux(pressure_psia, *(_saturated(name, pressure_psia, 0) for name in "hs"))
