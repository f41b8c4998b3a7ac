"""A rated capacity at a higher overpressure: UG-131(h) and UG-133(g).

Both divide by the pressure at which the valve was really rated. The printed divisors leave out the
2 and 3 psi floors and the 20% of liquefied gas, and would overstate the capacity there.
"""

from calculations import flow
from calculations.arrays import exceeds, require_positive
from calculations.devices import CertifiedFigure
from calculations.editions import Edition, get_edition
from calculations.editions.a99 import A99
from calculations.errors import Refusal
from calculations.pressure import rating_pressure_step
from calculations.rating import Duty, rate, scope
from calculations.rating.compressible import compressible_capacity
from calculations.rounding import readable
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import Fluid, Method, Section, Service
from calculations.wording import Amount, Phrase, say
from calculations.worksheet import Result, Worksheet

SAME_CAPACITY = 0.02
"""Relative: what rounding leaves between a stamp and the K and area that it was worked from."""

# The figures of 1998, for programs that import them. A conversion reads its own edition.
SECTION_I_MULTIPLIER_TO_PSIA = A99.conversions.boiler_valve_to_psia
GREATEST_ACCUMULATION = (100 + A99.vessel.fire.percent) / 100


def section_i_on_vessel(
    capacity_lb_hr: float,
    set_psig: float,
    *,
    coefficient: float | None = None,
    area_in2: float | None = None,
    edition: str | None = None,
) -> Result:
    """A Section I steam rating, raised to a vessel's 10% overpressure. There is no way back.

    >>> round(section_i_on_vessel(1000, 100).value, 1)
    1059.5
    """
    require_positive(capacity_lb_hr, "capacity", "lb/hr")
    code = get_edition(edition)
    rule = code.conversions.boiler_valve_overpressure_pct
    rated = rating_pressure_step(set_psig, Section.I, edition=code.key)
    sheet = Worksheet([rated])
    factor = (100 + rule.value) / 100
    vessel = sheet.show(
        "pressure-on-vessel", factor * set_psig + ATMOSPHERE_PSIA, rule.clause, factor=factor, p=set_psig
    )
    flow.high_pressure_factor(vessel, Section.VIII, edition=code.key)  # Refuses steam that no vessel formula covers.
    stamped_for = Duty(section=Section.I, fluid=Fluid.STEAM, edition=code.key)
    _compare(sheet, capacity_lb_hr, stamped_for, set_psig, coefficient, area_in2, rule.clause)
    limit = code.conversions.boiler_valve_to_psia
    if exceeds(vessel, limit):
        reason = say("multiplier-ends", limit=limit, relieving=vessel)
        return _recomputed(sheet, code, set_psig, vessel, coefficient, area_in2, reason, rule.clause)
    if vessel < rated.value:
        sheet.note(rule.clause, say("already-rated-higher", overpressure=rule.value))
    return _multiplied(sheet, capacity_lb_hr, "lb/hr", max(vessel, rated.value), rated.value, rule.clause)


def prorate(
    capacity: float,
    fluid: Fluid,
    set_psig: float,
    relieving_psig: float,
    *,
    service: Service = Service.GENERAL,
    coefficient: float | None = None,
    area_in2: float | None = None,
    edition: str | None = None,
) -> Result:
    """A Section VIII capacity, in its fluid's usual unit, at a relieving pressure over its rating pressure."""
    code = get_edition(edition)
    limit = code.conversions.steam_prorated_to_psig
    clause = limit.clause
    if fluid == Fluid.WATER:
        raise Refusal(f"{clause} prorates steam, air and gas; a liquid's flow does not grow with absolute pressure.")
    require_positive(capacity, "capacity")
    require_positive(relieving_psig, "relieving pressure", "psig")
    relieving = relieving_psig + ATMOSPHERE_PSIA
    rated = rating_pressure_step(set_psig, Section.VIII, service, edition=code.key)
    if exceeds(rated.value, relieving):
        raise Refusal(
            f"A relieving pressure of {readable(relieving_psig)} psig is under the "
            f"{readable(rated.value - ATMOSPHERE_PSIA)} psig of the rating, where the valve may not be fully open."
        )
    sheet = Worksheet([rated])
    sheet.show("prorated-pressure", relieving, clause, p_r=relieving_psig)
    greatest_rise_pct = code.vessel.fire.percent
    if exceeds(relieving_psig, (100 + greatest_rise_pct) / 100 * set_psig):
        sheet.warn(code.vessel.one_device.clause, say("prorated-past-accumulation", rise=greatest_rise_pct))
    stamped_for = Duty(section=Section.VIII, fluid=fluid, service=service, edition=code.key)
    _compare(sheet, capacity, stamped_for, set_psig, coefficient, area_in2, clause)
    if not can_prorate(fluid, relieving_psig, edition=code.key):
        reason = say("prorating-ends", limit=limit.value, relieving=relieving_psig)
        return _recomputed(sheet, code, set_psig, relieving, coefficient, area_in2, reason, clause)
    return _multiplied(sheet, capacity, flow.USUAL_UNIT[fluid], relieving, rated.value, clause)


def can_prorate(fluid: Fluid, relieving_psig: float, *, edition: str | None = None) -> bool:
    limit = get_edition(edition).conversions.steam_prorated_to_psig
    high_steam = fluid == Fluid.STEAM and exceeds(relieving_psig, limit.value)
    return fluid != Fluid.WATER and not high_steam


def _compare(
    sheet: Worksheet, capacity: float, duty: Duty, set_psig: float, k: float | None, area_in2: float | None, clause: str
) -> None:
    """The answer comes either from the capacity or from K and the area. Where all are given, they check each other."""
    if k is None and area_in2 is None:
        return
    if duty.fluid == Fluid.GAS:
        raise Refusal("A gas is prorated from its capacity alone. Leave the coefficient K and the area out.")
    if k is None or area_in2 is None:
        raise Refusal("Give both the coefficient K and the area, or neither.")
    rating = rate(CertifiedFigure(method=Method.COEFFICIENT, value=k), duty, set_psig, area_in2=area_in2)
    ideal = rating.capacity / k
    if exceeds(capacity, ideal):
        raise Refusal(
            f"An area of {readable(area_in2)} in² cannot flow {readable(capacity)} {rating.unit}: an ideal nozzle "
            f"flows {readable(ideal, 4)} {rating.unit}. Check the unit and the decimal point of both."
        )
    given = Amount(capacity, rating.unit)
    rated = Amount(rating.capacity, rating.unit)
    share = sheet.show("capacity-over-figure", capacity / rating.capacity, clause, W=given, W_K=rated)
    if abs(share - 1) > SAME_CAPACITY:
        sheet.warn(clause, say("capacity-differs-from-figure", given=given, rated=rated))


def _multiplied(sheet: Worksheet, capacity: float, unit: str, new: float, rated: float, clause: str) -> Result:
    multiplier = sheet.show("prorating-multiplier", new / rated, clause, P=new, P_0=rated)
    raised = multiplier * capacity
    sheet.show("prorated-capacity", raised, clause, unit=unit, m=multiplier, W=Amount(capacity, unit))
    return sheet.result(raised, unit)


def _recomputed(
    sheet: Worksheet,
    edition: Edition,
    set_psig: float,
    psia: float,
    k: float | None,
    area_in2: float | None,
    reason: Phrase,
    clause: str,
) -> Result:
    # Over 3200 psig this refuses, since a coefficient would not help either.
    flow.high_pressure_factor(psia, Section.VIII, edition=edition.key)
    if k is None or area_in2 is None:
        raise Refusal(f"{reason}. Give its coefficient K and its area, so that it can be rated afresh.")
    require_positive(area_in2, "area", "in²")
    figure = CertifiedFigure(method=Method.COEFFICIENT, value=k)
    duty = Duty(section=Section.VIII, fluid=Fluid.STEAM, edition=edition.key)
    scope.check_figure(sheet, figure, duty, set_psig)
    sheet.note(clause, say("rated-afresh", reason=reason))
    return sheet.result(compressible_capacity(sheet, figure, duty, psia, area_in2), "lb/hr")
