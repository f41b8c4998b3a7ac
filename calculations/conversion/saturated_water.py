"""A nozzle valve's capacity in saturated water, Appendix 11-2."""

from calculations import properties
from calculations.arrays import exceeds, require_positive
from calculations.editions import get_edition
from calculations.editions.a99 import A99
from calculations.editions.conversions import ConversionRules
from calculations.errors import Refusal
from calculations.rounding import in_full, readable, round_coefficient
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import Section
from calculations.wording import say
from calculations.worksheet import Result, Worksheet

MIN_SET_PSIG = 5
"""From here up, flashing water is surely choked against the atmosphere."""

# The figures of 1998, for programs that import them. A conversion reads its own edition.
CLAUSE = A99.conversions.saturated_water_clause
MIN_DISCHARGE_COEFFICIENT = A99.conversions.saturated_water_coefficient
BETA_RANGE = (A99.conversions.saturated_water_beta.low, A99.conversions.saturated_water_beta.high)


def saturated_water_capacity(
    set_psig: float, area_in2: float, discharge_coefficient: float, beta: float, *, edition: str | None = None
) -> Result:
    """In lb/hr at 10% overpressure. ``discharge_coefficient`` is the tested K_D, before the factor of 0.9."""
    require_positive(set_psig, "set pressure", "psig")
    require_positive(area_in2, "area", "in²")
    code = get_edition(edition)
    rules = code.conversions
    clause = rules.saturated_water_clause
    _check_valve(rules, set_psig, discharge_coefficient, beta)
    sheet = Worksheet()
    factor = (100 + rules.saturated_water_overpressure_pct) / 100
    pressure = sheet.show("saturated-pressure", factor * set_psig + ATMOSPHERE_PSIA, clause, factor=factor, p=set_psig)
    flux = sheet.show("saturated-flux", properties.saturated_water_critical_flux_lb_hr_in2(pressure), clause)
    cap = code.coefficient_cap[Section.VIII]
    k = min(round_coefficient(code.derating * discharge_coefficient), cap.value)
    sheet.show("saturated-coefficient", k, cap.clause, derating=code.derating, cap=cap.value, K_D=discharge_coefficient)
    capacity = sheet.show("saturated-capacity", k * area_in2 * flux, clause, K=k, A=area_in2, G=flux)
    sheet.warn(clause, say("saturated-flux-computed", figure=rules.saturated_water_figure))
    sheet.note(clause, say("saturated-water-only"))
    return sheet.result(capacity, "lb/hr")


def _check_valve(rules: ConversionRules, set_psig: float, k_d: float, beta: float) -> None:
    problems = []
    least = rules.saturated_water_coefficient
    if not exceeds(k_d, least) or k_d > 1:
        problems.append(f"The coefficient K_D must be over {in_full(least, 2)} and at most 1, not {readable(k_d)}.")
    betas = rules.saturated_water_beta
    if not betas.low <= round(beta, 9) <= betas.high:
        span = f"{in_full(betas.low, 2)} to {in_full(betas.high, 2)}"
        problems.append(f"The beta ratio must be from {span}, not {readable(beta)}.")
    if set_psig < MIN_SET_PSIG:
        problems.append(f"The set pressure must be at least {MIN_SET_PSIG} psig, not {readable(set_psig)} psig.")
    if problems:
        raise Refusal(*problems)
