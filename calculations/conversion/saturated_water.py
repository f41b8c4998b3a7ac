"""A nozzle valve's capacity in saturated water, Appendix 11-2."""

from calculations import properties
from calculations.arrays import exceeds, require_positive
from calculations.editions import get_edition
from calculations.errors import Refusal
from calculations.rounding import readable, round_coefficient
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import Section
from calculations.worksheet import Result, Worksheet

CLAUSE = "Appendix 11-2"
MIN_DISCHARGE_COEFFICIENT = 0.90
BETA_RANGE = (0.25, 0.80)
MIN_SET_PSIG = 5
"""From here up, flashing water is surely choked against the atmosphere."""


def saturated_water_capacity(set_psig: float, area_in2: float, discharge_coefficient: float, beta: float) -> Result:
    """In lb/hr at 10% overpressure. ``discharge_coefficient`` is the tested K_D, before the factor of 0.9."""
    require_positive(set_psig, "set pressure", "psig")
    require_positive(area_in2, "area", "in²")
    _check_valve(set_psig, discharge_coefficient, beta)
    sheet, cap, derating = Worksheet(), get_edition().coefficient_cap[Section.VIII], get_edition().derating
    pressure = sheet.step(
        "Rating pressure", f"1.10·p + {ATMOSPHERE_PSIA}", 1.1 * set_psig + ATMOSPHERE_PSIA, "psia", CLAUSE, p=set_psig
    )
    flux = properties.saturated_water_critical_flux_lb_hr_in2(pressure)
    sheet.step("Theoretical flux G", "isentropic equilibrium critical flow", flux, "lb/hr/in²", CLAUSE)
    k = min(round_coefficient(derating * discharge_coefficient), cap.value)
    sheet.step("Coefficient K", f"min({derating}·K_D, {cap.value})", k, "", cap.clause, K_D=discharge_coefficient)
    capacity = sheet.step("Rated capacity", "K·A·G", k * area_in2 * flux, "lb/hr", CLAUSE, K=k, A=area_in2, G=flux)
    sheet.warn(CLAUSE, "The flux is computed from IAPWS-IF97 on the basis of Fig. 11-2, not read from that figure.")
    sheet.note(CLAUSE, "It holds only while the inlet sees nothing but saturated water. Rate a mixture as steam.")
    return sheet.result(capacity, "lb/hr")


def _check_valve(set_psig: float, k_d: float, beta: float) -> None:
    problems = []
    if not exceeds(k_d, MIN_DISCHARGE_COEFFICIENT) or k_d > 1:
        problems.append(f"The coefficient K_D must be over 0.90 and at most 1, not {readable(k_d)}.")
    if not BETA_RANGE[0] <= round(beta, 9) <= BETA_RANGE[1]:
        problems.append(f"The beta ratio must be from 0.25 to 0.80, not {readable(beta)}.")
    if set_psig < MIN_SET_PSIG:
        problems.append(f"The set pressure must be at least {MIN_SET_PSIG} psig, not {readable(set_psig)} psig.")
    if problems:
        raise Refusal(*problems)
