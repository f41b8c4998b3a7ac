"""A capacity in another compressible fluid, at the same set pressure: Appendix 11-1."""

from calculations import flow
from calculations.arrays import require_positive
from calculations.editions import get_edition
from calculations.editions.fluids import FLUID_CLAUSES_1998
from calculations.errors import Refusal
from calculations.media import Medium
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import CapacityUnit, Fluid, Section
from calculations.wording import say
from calculations.worksheet import Result, Worksheet

CLAUSE = FLUID_CLAUSES_1998.conversion
"""For programs. A conversion cites the clause of its own edition."""


def convert(
    capacity: float,
    source: Medium,
    target: Medium,
    unit: CapacityUnit = CapacityUnit.LB_HR,
    relieving_pressure_psig: float | None = None,
    *,
    edition: str | None = None,
) -> Result:
    """In lb/hr, by equal K·A·P. The relieving pressure matters only for steam over 1500 psig.

    >>> round(convert(3020, Medium.named("steam"), Medium.named("air", 100)).value)
    4748
    """
    require_positive(capacity, "capacity", unit)
    clauses = get_edition(edition).fluid_clauses
    sheet = Worksheet()
    mass = _mass_flow_lb_hr(sheet, capacity, unit, source, clauses.conversion)
    given = _mass_constant(sheet, source, "Given constant", relieving_pressure_psig, edition)
    kap = sheet.show("conversion-kap", mass / given, clauses.conversion, W=mass, c=given)
    wanted = _mass_constant(sheet, target, "Wanted constant", relieving_pressure_psig, edition)
    value = sheet.show("conversion-capacity", wanted * kap, clauses.conversion, c=wanted, KAP=kap)
    if target.fluid == Fluid.AIR:
        sheet.show("conversion-air-volume", flow.air_scfm(value), clauses.conversion, W=value)
    if target.fluid == Fluid.STEAM != source.fluid:
        sheet.note(clauses.steam_test, say("conversion-needs-steam-test"))
    if relieving_pressure_psig is None and Fluid.STEAM in (source.fluid, target.fluid):
        sheet.note(clauses.steam_formula, say("conversion-steam-limit", limit=flow.HIGH_PRESSURE_FROM_PSIG))
    sheet.findings = list(dict.fromkeys(sheet.findings))
    return sheet.result(value, CapacityUnit.LB_HR)


def _mass_flow_lb_hr(sheet: Worksheet, capacity: float, unit: CapacityUnit, medium: Medium, clause: str) -> float:
    if unit == CapacityUnit.LB_HR:
        return capacity
    if unit != CapacityUnit.SCFM or medium.fluid not in (Fluid.AIR, Fluid.GAS):
        raise Refusal(f"A capacity of {medium.fluid} cannot be converted from {unit}; give it in lb/hr.")
    weight = medium.molecular_weight or flow.AIR_MOLECULAR_WEIGHT
    mass = flow.air_lb_hr(capacity) * weight / flow.AIR_MOLECULAR_WEIGHT
    if medium.fluid == Fluid.AIR:
        return sheet.show("conversion-air-mass", mass, clause, Q=capacity)
    return sheet.show("conversion-gas-mass", mass, clause, Q=capacity, M=weight)


def _mass_constant(
    sheet: Worksheet, medium: Medium, label: str, relieving_psig: float | None, edition: str | None
) -> float:
    """lb/hr for each unit of K·A·P."""
    clauses = get_edition(edition).fluid_clauses
    if medium.fluid == Fluid.AIR:
        temperature_f = flow.STANDARD_AIR_F if medium.temperature_f is None else medium.temperature_f
        value = flow.air_flow_lb_hr(1.0, 1.0, temperature_f)
        return sheet.show("medium-air-by-mass", value, clauses.conversion, label=label, T=flow.rankine(temperature_f))
    if medium.fluid == Fluid.STEAM and medium.temperature_f is not None:
        raise Refusal("Appendix 11 converts dry saturated steam, which takes no temperature.")
    if relieving_psig is None or medium.fluid != Fluid.STEAM:
        return medium.flow_constant(sheet, label, edition=edition)
    require_positive(relieving_psig, "relieving pressure", "psig")
    n = flow.high_pressure_factor(relieving_psig + ATMOSPHERE_PSIA, Section.VIII)
    return sheet.show("medium-steam-high-pressure", flow.STEAM_CONSTANT * n, clauses.steam_formula, label=label, N=n)
