"""Theoretical flow through an ideal nozzle, UG-131(e)(2). Every formula takes single values or arrays."""

import numpy as np

from calculations import units
from calculations.arrays import TOLERANCE, Floats, exceeds, plain, refuse_where, require_above, require_positive
from calculations.editions import get_edition
from calculations.errors import Refusal
from calculations.rounding import readable
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import CapacityUnit, Fluid, Method, Section

STEAM_CONSTANT = 51.5
AIR_SCFM_CONSTANT = 18.331
WATER_GPM_CONSTANT = 4.814
WATER_LB_HR_CONSTANT = 2407
BTU_PER_LB_OF_STEAM = units.BTU_PER_LB_OF_STEAM
AIR_C = 356
UNKNOWN_GAS_C = 315
AIR_MOLECULAR_WEIGHT = 28.97
AIR_K = 1.4
SPECIFIC_HEAT_RATIOS = (1, 2.2)
SATURATED_STEAM_K = 1.135
SUPERHEATED_STEAM_K = 1.3
STANDARD_AIR_F = 60.0
STANDARD_AIR_LB_FT3 = units.STANDARD_AIR_LB_FT3
STANDARD_WATER_F = 70.0
STANDARD_WATER_LB_FT3 = 62.3058
HIGH_PRESSURE_FROM_PSIG = 1500
HIGH_PRESSURE_TO_PSIG = 3200
SEAT_FACTORS = {90: 1.0, 45: 0.707}
"""By seat angle in degrees; 90 is a flat seat."""

USUAL_UNIT = {
    Fluid.STEAM: CapacityUnit.LB_HR,
    Fluid.AIR: CapacityUnit.SCFM,
    Fluid.GAS: CapacityUnit.LB_HR,
    Fluid.WATER: CapacityUnit.GPM,
}


def rankine(temperature_f: Floats) -> Floats:
    """The Code's absolute temperature, °F + 460."""
    require_above(temperature_f, -459.67, "temperature", "°F")
    return temperature_f + 460


def circle_area_in2(diameter_in: Floats) -> Floats:
    require_positive(diameter_in, "diameter", "in")
    return np.pi / 4 * diameter_in * diameter_in


def seat_area_in2(diameter_in: Floats, lift_in: Floats, seat_angle_deg: float) -> Floats:
    """The curtain area of a flat (90°) or 45° seat, PG-69.2.3.

    >>> round(seat_area_in2(2, 0.1, 45), 4)
    0.4442
    """
    require_positive(diameter_in, "seat diameter", "in")
    require_positive(lift_in, "lift", "in")
    for angle, factor in SEAT_FACTORS.items():
        if abs(seat_angle_deg - angle) < 1e-6:
            return factor * np.pi * diameter_in * lift_in
    raise Refusal(f"The seat angle must be 45 or 90 (flat) degrees, not {readable(seat_angle_deg)}; or give the area.")


def rated_seat_area_in2(diameter_in: float, lift_in: float, seat_angle_deg: float) -> float:
    """The same, refused where the lift opens more than the seat's bore can feed."""
    area = seat_area_in2(diameter_in, lift_in, seat_angle_deg)
    if exceeds(area, bore := circle_area_in2(diameter_in)):
        raise Refusal(
            f"A lift of {readable(lift_in)} in opens {readable(area, 4)} in², more than the {readable(bore, 4)} in² "
            "of the seat's bore. Check the lift, or give the area of the throat."
        )
    return area


def critical_pressure_ratio(k: Floats | None) -> Floats:
    """Outlet over inlet pressure up to which a nozzle is choked. An unknown k is taken as 1, as in C = 315.

    >>> round(critical_pressure_ratio(1.4), 3)
    0.528
    """
    k = 1.0 if k is None else k
    least, most = SPECIFIC_HEAT_RATIOS
    message = f"The specific heat ratio k must be from {least} to {most}, not {{}}."
    refuse_where(~(np.greater_equal(k, least) & np.less_equal(k, most)), message, k)
    excess = np.maximum(k - 1, 1e-12)
    return plain(np.exp(-k / excess * np.log1p(excess / 2)))


def gas_constant(k: Floats | None) -> Floats:
    """C of Fig. 11-1, ``520·√(k·(2/(k+1))^((k+1)/(k−1)))``; 315 when k is unknown.

    >>> round(gas_constant(1.4)), gas_constant(None)
    (356, 315.0)
    """
    if k is None:
        return float(UNKNOWN_GAS_C)
    return plain(520 * np.sqrt(k * critical_pressure_ratio(k) ** ((k + 1) / k)))


def isentropic_exponent(fluid: Fluid, k: float | None = None) -> float | None:
    """The k that decides choking: that of saturated steam or of air, or what is known of a gas."""
    return {Fluid.STEAM: SATURATED_STEAM_K, Fluid.AIR: AIR_K}.get(fluid, k)


def is_choked(inlet_psia: Floats, outlet_psia: Floats, k: float | None) -> Floats:
    return np.greater_equal(inlet_psia, outlet_psia / critical_pressure_ratio(k) * (1 - TOLERANCE))


def unchoked_share(inlet_psia: Floats, outlet_psia: float, k: float | None) -> Floats:
    """What an ideal nozzle passes, as a share of its choked flow from that inlet pressure. 1 where it is choked.

    >>> round(unchoked_share(20, 16, 1.4), 3), unchoked_share(100, 14.7, 1.4)
    (0.819, 1.0)
    """
    k = max(k or 1.0, 1.001)
    critical = critical_pressure_ratio(k)

    def flux(ratio: Floats) -> Floats:
        return np.sqrt(ratio ** (2 / k) - ratio ** ((k + 1) / k))

    return plain(flux(np.clip(outlet_psia / inlet_psia, critical, 1)) / flux(critical))


def require_choked(inlet_psia: Floats, outlet_psia: Floats, k: float | None, ratio: float | None = None) -> None:
    """The compressible formulas hold for choked flow only. ``ratio`` takes the place of the critical one."""
    ratio = ratio or critical_pressure_ratio(k)
    if np.max(outlet_psia) <= np.min(inlet_psia) * ratio:
        return
    limit_psia = inlet_psia * ratio
    message = (
        "The flow is not choked: with {} psia at the inlet the back pressure may be at most {} psia, "
        "and it is {} psia ({} psig)."
    )
    unchoked = exceeds(outlet_psia, limit_psia)
    refuse_where(unchoked, message, inlet_psia, limit_psia, outlet_psia, outlet_psia - ATMOSPHERE_PSIA)


def is_supercritical(pressure_psia: Floats) -> Floats:
    return exceeds(pressure_psia, HIGH_PRESSURE_TO_PSIG + ATMOSPHERE_PSIA)


def high_pressure_factor(
    pressure_psia: Floats, section: Section, method: Method = Method.COEFFICIENT, *, edition: str | None = None
) -> Floats:
    """N, for steam relieving at over 1500 and up to 3200 psig; else 1. The edition says who takes it, and how.

    In 1998 Section I takes it only where it exceeds 1, for a slope too (NB-18 2.4), and alone rates steam over 3200
    psig. The others take it as printed, with a coefficient only (UG-131(e)(2)).

    >>> round(high_pressure_factor(2324.99, Section.I), 4)
    1.0544
    """
    rules = get_edition(edition).rating
    supercritical = is_supercritical(pressure_psia)
    if section not in rules.supercritical and np.any(supercritical):
        message = (
            f"Section {section} has no steam formula for a relieving pressure of {{}} psig; its limit is {{}} psig."
        )
        refuse_where(supercritical, message, pressure_psia - ATMOSPHERE_PSIA, HIGH_PRESSURE_TO_PSIG)
    applies = method in rules.high_pressure_methods or (section, method) in rules.high_pressure_also
    factor = _factor_where(pressure_psia, np.logical_not(supercritical) & applies)
    return plain(np.maximum(factor, 1.0) if section in rules.high_pressure_gain_only else factor)


def high_pressure_gain(pressure_psia: Floats) -> Floats:
    """N where it exceeds 1: what steam flows beyond the formula that it shares with other fluids."""
    return plain(np.maximum(_factor_where(pressure_psia, np.logical_not(is_supercritical(pressure_psia))), 1.0))


def _factor_where(pressure_psia: Floats, applies: Floats) -> Floats:
    high = exceeds(pressure_psia, HIGH_PRESSURE_FROM_PSIG + ATMOSPHERE_PSIA) & applies
    factor = _high_pressure_ratio(pressure_psia)
    factor *= high
    factor += np.logical_not(high)  # As np.where(high, factor, 1), without a branch for each point.
    return factor


def _high_pressure_ratio(pressure_psia: Floats) -> Floats:
    """``(0.1906·P − 1000)/(0.2292·P − 1061)``, in place, since a long table's time goes into making arrays."""
    below = np.minimum(pressure_psia, HIGH_PRESSURE_TO_PSIG + 2 * ATMOSPHERE_PSIA)  # Keeps clear of the pole.
    ratio = 0.1906 * below - 1000
    below *= 0.2292
    below -= 1061
    ratio /= below
    return ratio


def steam_flow_lb_hr(area_in2: Floats, pressure_psia: Floats) -> Floats:
    """Dry saturated steam, before the factor N.

    >>> round(steam_flow_lb_hr(1.0, 124.7))
    6422
    """
    return STEAM_CONSTANT * area_in2 * pressure_psia


def air_flow_scfm(area_in2: Floats, pressure_psia: Floats) -> Floats:
    """Air at 60 °F, NB-18 5.1."""
    return AIR_SCFM_CONSTANT * area_in2 * pressure_psia


def air_flow_lb_hr(area_in2: Floats, pressure_psia: Floats, temperature_f: Floats = STANDARD_AIR_F) -> Floats:
    return gas_flow_lb_hr(area_in2, pressure_psia, AIR_C, AIR_MOLECULAR_WEIGHT, temperature_f)


def gas_flow_lb_hr(
    area_in2: Floats, pressure_psia: Floats, c: Floats, molecular_weight: Floats, temperature_f: Floats, z: Floats = 1.0
) -> Floats:
    """``C·A·P·√(M/(Z·T))``, with C from :func:`gas_constant`."""
    require_positive(molecular_weight, "molecular weight")
    require_positive(z, "compressibility Z")
    return plain(c * np.sqrt(molecular_weight / (z * rankine(temperature_f))) * area_in2 * pressure_psia)


def pressure_drop_psi(inlet_psia: Floats, outlet_psia: Floats) -> Floats:
    """The ΔP of the liquid formulas; refused unless there is one."""
    message = "A back pressure of {} psig leaves no flow: it must be under the {} psig at the inlet."
    wrong = np.logical_not(exceeds(inlet_psia, outlet_psia))
    refuse_where(wrong, message, outlet_psia - ATMOSPHERE_PSIA, inlet_psia - ATMOSPHERE_PSIA)
    return inlet_psia - outlet_psia


def water_flow_gpm(area_in2: Floats, drop_psi: Floats) -> Floats:
    """Water at 70 °F, NB-18 5.1."""
    return plain(WATER_GPM_CONSTANT * area_in2 * np.sqrt(STANDARD_WATER_LB_FT3 * drop_psi))


def water_flow_lb_hr(area_in2: Floats, drop_psi: Floats, density_lb_ft3: Floats = STANDARD_WATER_LB_FT3) -> Floats:
    return plain(WATER_LB_HR_CONSTANT * area_in2 * np.sqrt(density_lb_ft3 * drop_psi))


def air_scfm(mass_flow_lb_hr: Floats) -> Floats:
    """The same mass of air in standard cubic feet a minute."""
    return mass_flow_lb_hr / (60 * STANDARD_AIR_LB_FT3)


def air_lb_hr(scfm: Floats) -> Floats:
    return scfm * 60 * STANDARD_AIR_LB_FT3


def water_gpm(mass_flow_lb_hr: Floats, density_lb_ft3: Floats = STANDARD_WATER_LB_FT3) -> Floats:
    """The same mass of water in US gallons a minute, PTC 25 Form 5.5.1."""
    return 0.1247 * mass_flow_lb_hr / density_lb_ft3


def air_referenced_to_60f(flow: Floats, temperature_f: Floats) -> Floats:
    """What a mass flow of air measured at a temperature would be at 60 °F: ``× √(T/520)``."""
    return plain(flow * np.sqrt(rankine(temperature_f) / rankine(STANDARD_AIR_F)))


def water_referenced_to_70f(mass_flow_lb_hr: Floats, density_lb_ft3: Floats) -> Floats:
    """What a mass flow of water of that density would be at 70 °F: ``× √(62.3058/w)``."""
    return plain(mass_flow_lb_hr * np.sqrt(STANDARD_WATER_LB_FT3 / density_lb_ft3))
