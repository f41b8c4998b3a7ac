"""A capacity in another compressible fluid, at the same set pressure: Appendix 11-1."""

from calculations import flow
from calculations.arrays import require_positive
from calculations.errors import Refusal
from calculations.media import Medium
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import CapacityUnit, Fluid, Section
from calculations.worksheet import Result, Worksheet

CLAUSE = "Appendix 11-1"


def convert(
    capacity: float,
    source: Medium,
    target: Medium,
    unit: CapacityUnit = CapacityUnit.LB_HR,
    relieving_pressure_psig: float | None = None,
) -> Result:
    """In lb/hr, by equal K·A·P. The relieving pressure matters only for steam over 1500 psig.

    >>> round(convert(3020, Medium.named("steam"), Medium.named("air", 100)).value)
    4748
    """
    require_positive(capacity, "capacity", unit)
    sheet = Worksheet()
    mass = _mass_flow_lb_hr(sheet, capacity, unit, source)
    given = _mass_constant(sheet, source, "Given constant", relieving_pressure_psig)
    kap = sheet.step("K·A·P", "W/c", mass / given, "lbf", CLAUSE, W=mass, c=given)
    wanted = _mass_constant(sheet, target, "Wanted constant", relieving_pressure_psig)
    value = sheet.step("Converted capacity", "c·KAP", wanted * kap, "lb/hr", CLAUSE, c=wanted, KAP=kap)
    if target.fluid == Fluid.AIR:
        sheet.step("The same air by volume", "W/(60·0.0764)", flow.air_scfm(value), "SCFM", CLAUSE, W=value)
    if target.fluid == Fluid.STEAM != source.fluid:
        sheet.note("UG-131(b)(1)", "A valve certified on air or gas may serve on steam only after a test on steam.")
    if relieving_pressure_psig is None and Fluid.STEAM in (source.fluid, target.fluid):
        sheet.note("UG-131(e)(2)", "This holds up to 1,500 psig. Above that, give the relieving pressure.")
    sheet.findings = list(dict.fromkeys(sheet.findings))
    return sheet.result(value, CapacityUnit.LB_HR)


def _mass_flow_lb_hr(sheet: Worksheet, capacity: float, unit: CapacityUnit, medium: Medium) -> float:
    if unit == CapacityUnit.LB_HR:
        return capacity
    if unit != CapacityUnit.SCFM or medium.fluid not in (Fluid.AIR, Fluid.GAS):
        raise Refusal(f"A capacity of {medium.fluid} cannot be converted from {unit}; give it in lb/hr.")
    weight = medium.molecular_weight or flow.AIR_MOLECULAR_WEIGHT
    mass = flow.air_lb_hr(capacity) * weight / flow.AIR_MOLECULAR_WEIGHT
    formula = "60·0.0764·Q" if medium.fluid == Fluid.AIR else "60·0.0764·Q·M/28.97"
    return sheet.step("Mass flow", formula, mass, "lb/hr", CLAUSE, Q=capacity, M=weight)


def _mass_constant(sheet: Worksheet, medium: Medium, label: str, relieving_psig: float | None) -> float:
    """lb/hr for each unit of K·A·P."""
    if medium.fluid == Fluid.AIR:
        temperature_f = flow.STANDARD_AIR_F if medium.temperature_f is None else medium.temperature_f
        value = flow.air_flow_lb_hr(1.0, 1.0, temperature_f)
        return sheet.step(f"{label}, air", "356·√(28.97/T)", value, "", CLAUSE, T=flow.rankine(temperature_f))
    if medium.fluid == Fluid.STEAM and medium.temperature_f is not None:
        raise Refusal("Appendix 11 converts dry saturated steam, which takes no temperature.")
    if relieving_psig is None or medium.fluid != Fluid.STEAM:
        return medium.flow_constant(sheet, label)
    require_positive(relieving_psig, "relieving pressure", "psig")
    n = flow.high_pressure_factor(relieving_psig + ATMOSPHERE_PSIA, Section.VIII)
    return sheet.step(f"{label}, steam", "51.5·N", flow.STEAM_CONSTANT * n, "", "UG-131(e)(2)", N=n)
