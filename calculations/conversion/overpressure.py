"""A rated capacity at a higher overpressure: UG-131(h) and UG-133(g).

Both divide by the pressure at which the valve was really rated. The printed divisors leave out the
2 and 3 psi floors and the 20% of liquefied gas, and would overstate the capacity there.
"""

from calculations import flow
from calculations.arrays import exceeds, require_positive
from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.pressure import rating_pressure_step
from calculations.rating import Duty, scope
from calculations.rating.compressible import compressible_capacity
from calculations.rounding import readable
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import Fluid, Method, Section, Service
from calculations.worksheet import Result, Worksheet

SECTION_I_MULTIPLIER_TO_PSIA = 1500
GREATEST_ACCUMULATION = 1.21


def section_i_on_vessel(
    capacity_lb_hr: float, set_psig: float, *, coefficient: float | None = None, area_in2: float | None = None
) -> Result:
    """A Section I steam rating, raised to a vessel's 10% overpressure. There is no way back.

    >>> round(section_i_on_vessel(1000, 100).value, 1)
    1059.5
    """
    require_positive(capacity_lb_hr, "capacity", "lb/hr")
    sheet, clause = Worksheet(), "UG-131(h)"
    sheet.steps.append(rated := rating_pressure_step(set_psig, Section.I))
    vessel = 1.1 * set_psig + ATMOSPHERE_PSIA
    sheet.step("Pressure on the vessel", f"1.10·p + {ATMOSPHERE_PSIA}", vessel, "psia", clause, p=set_psig)
    if exceeds(vessel, SECTION_I_MULTIPLIER_TO_PSIA):
        reason = f"The multiplier holds up to 1,500 psia, and the valve relieves at {readable(vessel)} psia"
        return _recomputed(sheet, set_psig, vessel, coefficient, area_in2, reason, clause)
    if vessel < rated.value:
        sheet.note(clause, "The valve was already rated at more than 10% overpressure, so its capacity stays as it is.")
    return _multiplied(sheet, capacity_lb_hr, "lb/hr", max(vessel, rated.value), rated.value, clause)


def prorate(
    capacity: float,
    fluid: Fluid,
    set_psig: float,
    relieving_psig: float,
    *,
    service: Service = Service.GENERAL,
    coefficient: float | None = None,
    area_in2: float | None = None,
) -> Result:
    """A Section VIII capacity, in its fluid's usual unit, at a relieving pressure over its rating pressure."""
    if fluid == Fluid.WATER:
        raise Refusal("UG-133(g) prorates steam, air and gas; a liquid's flow does not grow with absolute pressure.")
    require_positive(capacity, "capacity")
    require_positive(relieving_psig, "relieving pressure", "psig")
    sheet, clause, relieving = Worksheet(), "UG-133(g)", relieving_psig + ATMOSPHERE_PSIA
    sheet.steps.append(rated := rating_pressure_step(set_psig, Section.VIII, service))
    if exceeds(rated.value, relieving):
        raise Refusal(
            f"A relieving pressure of {readable(relieving_psig)} psig is under the "
            f"{readable(rated.value - ATMOSPHERE_PSIA)} psig of the rating, where the valve may not be fully open."
        )
    sheet.step("Relieving pressure", f"p_r + {ATMOSPHERE_PSIA}", relieving, "psia", clause, p_r=relieving_psig)
    if exceeds(relieving_psig, GREATEST_ACCUMULATION * set_psig):
        sheet.warn("UG-125(c)", "This is more than 21% over the set pressure: check it against the vessel's MAWP.")
    if not can_prorate(fluid, relieving_psig):
        reason = f"Steam is prorated up to 1,500 psig, and the valve relieves at {readable(relieving_psig)} psig"
        return _recomputed(sheet, set_psig, relieving, coefficient, area_in2, reason, clause)
    return _multiplied(sheet, capacity, flow.USUAL_UNIT[fluid], relieving, rated.value, clause)


def can_prorate(fluid: Fluid, relieving_psig: float) -> bool:
    high_steam = fluid == Fluid.STEAM and exceeds(relieving_psig, flow.HIGH_PRESSURE_FROM_PSIG)
    return fluid != Fluid.WATER and not high_steam


def _multiplied(sheet: Worksheet, capacity: float, unit: str, new: float, rated: float, clause: str) -> Result:
    multiplier = sheet.step("Multiplier", "P/P_0", new / rated, "", clause, P=new, P_0=rated)
    return sheet.result(
        sheet.step("Capacity", "m·W", multiplier * capacity, unit, clause, m=multiplier, W=capacity), unit
    )


def _recomputed(
    sheet: Worksheet, set_psig: float, psia: float, k: float | None, area_in2: float | None, reason: str, clause: str
) -> Result:
    flow.high_pressure_factor(psia, Section.VIII)  # Over 3200 psig a coefficient would not help either.
    if k is None or area_in2 is None:
        raise Refusal(f"{reason}. Give its coefficient K and its area, so that it can be rated afresh.")
    require_positive(area_in2, "area", "in²")
    figure, duty = CertifiedFigure(method=Method.COEFFICIENT, value=k), Duty(section=Section.VIII, fluid=Fluid.STEAM)
    scope.check_figure(sheet, figure, duty, set_psig)
    sheet.note(clause, f"{reason}, so it is rated afresh from its coefficient.")
    return sheet.result(compressible_capacity(sheet, figure, duty, psia, area_in2), "lb/hr")
