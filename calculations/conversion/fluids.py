"""A capacity in another compressible fluid, at the same set pressure: Appendix 11-1."""

import math
from collections.abc import Callable
from dataclasses import replace

from calculations import flow
from calculations.arrays import exceeds, require_positive
from calculations.editions import get_edition
from calculations.editions.fluids import FLUID_CLAUSES_1998
from calculations.errors import Refusal
from calculations.gases import HIGHEST_K, TYPED_FIGURE_PCT, flow_ratio, named_gas
from calculations.media import Medium
from calculations.rounding import round_capacity
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import CapacityUnit, Fluid, Section, Term
from calculations.wording import Phrase, say
from calculations.worksheet import Result, Worksheet

CLAUSE = FLUID_CLAUSES_1998.conversion
"""For programs. A conversion cites the clause of its own edition."""
_TYPED_AGAINST_THE_GAS = ("gas-k-not-its-own", "gas-z-not-its-own", "gas-z-unchecked")


class Direction(Term):
    """What a converted figure stands for, and so on which side it may err."""

    REQUIRED = "required", "A flow that must be relieved"
    AVAILABLE = "available", "The capacity that a valve has"


def convert(
    capacity: float,
    source: Medium,
    target: Medium,
    unit: CapacityUnit = CapacityUnit.LB_HR,
    relieving_pressure_psig: float | None = None,
    *,
    direction: Direction | None = None,
    edition: str | None = None,
) -> Result:
    """In lb/hr, by equal K·A·P.

    With no direction, a gas whose k is not given has the Code's C = 315, and a warning gives the other figure. With
    one, a named gas has its own k, and any other gas the k that errs on the safe side. The relieving pressure matters
    for steam over 1500 psig, and with a direction for the Z of a named gas.

    >>> round(convert(3020, Medium.named("steam"), Medium.named("air", 100)).value)
    4748
    """
    require_positive(capacity, "capacity", unit)
    clause = get_edition(edition).fluid_clauses.conversion

    def told(sheet: Worksheet, meant: Direction, psig: float | None) -> Result:
        # The result is a ratio of two constants, so it is highest with the source's low and the target's high.
        required = meant == Direction.REQUIRED
        given = _completed(sheet, source, target, psig, clause, high=not required)
        wanted = _completed(sheet, target, source, psig, clause, high=required)
        return _converted(sheet, capacity, given, wanted, unit, relieving_pressure_psig, edition)

    if direction is not None:
        return told(Worksheet(), Direction(direction), relieving_pressure_psig)
    sheet = Worksheet()
    value = _converted(sheet, capacity, source, target, unit, relieving_pressure_psig, edition).value
    either = Worksheet()
    available = told(either, Direction.AVAILABLE, relieving_pressure_psig).value
    required = told(either, Direction.REQUIRED, relieving_pressure_psig).value
    if any(finding.code in _TYPED_AGAINST_THE_GAS for finding in either.findings):
        sheet.warn(clause, say("conversion-keeps-typed"))
    if exceeds(value, available):
        sheet.warn(clause, say("conversion-overstates-capacity", other=_flow(available, target, round_capacity)))
    if exceeds(required, value):
        sheet.warn(clause, say("conversion-understates-need", other=_flow(required, target, _rounded_up)))
    return sheet.result(value, CapacityUnit.LB_HR)


def _completed(
    sheet: Worksheet, medium: Medium, other: Medium, relieving_psig: float | None, clause: str, *, high: bool
) -> Medium:
    """The medium with what its name tells. A k that is still unknown gives the highest C if ``high``, else 315."""
    if medium.fluid != Fluid.GAS:
        return medium
    gas = named_gas(medium.gas) if medium.gas else None
    k = medium.specific_heat_ratio
    if k and gas and (own := gas.specific_heat_ratio) and _is_unsafe("specific_heat_ratio", k, own, high=high):
        sheet.warn(clause, say("gas-k-not-its-own", gas=gas.name, typed=k, k=own))
        k = own
    if k is None and gas and (k := gas.specific_heat_ratio):
        sheet.note(clause, say("gas-own-k", gas=gas.name, k=k, temperature=flow.STANDARD_AIR_F))
    if k is None and gas and medium.gas == other.gas:
        k = other.specific_heat_ratio  # One gas has one k, which cancels whatever it is.
    elif k is None and high:
        k = HIGHEST_K
        sheet.note(clause, say("gas-k-taken-highest", k=k))
    z = medium.compressibility
    if gas and gas.properties and relieving_psig is not None:
        require_positive(relieving_psig, "relieving pressure", "psig")
        temperature_f = flow.STANDARD_AIR_F if medium.temperature_f is None else medium.temperature_f
        psia = relieving_psig + ATMOSPHERE_PSIA
        gas.require_gaseous(temperature_f, psia)
        if z is None:
            z = gas.compressibility(temperature_f, psia)
            sheet.show("gas-own-z", z, clause, gas=gas.name, temperature=temperature_f, pressure=psia)
        elif gas.covers(temperature_f, psia):
            own = float(gas.compressibility(temperature_f, psia))
            if _is_unsafe("compressibility", z, own, high=high):
                sheet.warn(clause, say("gas-z-not-its-own", gas=gas.name, typed=z, z=own))
                z = own
    elif gas and gas.properties and z is not None and _is_unsafe("compressibility", z, 1.0, high=high):
        sheet.warn(clause, say("gas-z-unchecked", gas=gas.name, typed=z))
    if z is None:
        sheet.warn(clause, say("conversion-z-needs-pressure" if gas and gas.properties else "conversion-z-not-given"))
    return replace(medium, specific_heat_ratio=k, compressibility=z)


def _is_unsafe(field: str, typed: float, own: float, *, high: bool) -> bool:
    change = flow_ratio(field, typed, own) - 1
    return bool((-change if high else change) > TYPED_FIGURE_PCT / 100)


def _flow(lb_hr: float, medium: Medium, rounded: Callable[[float], float]) -> Phrase:
    if medium.fluid == Fluid.AIR:
        return say("flow-of-air", mass=rounded(lb_hr), volume=rounded(flow.air_scfm(lb_hr)))
    return say("flow-by-mass", mass=rounded(lb_hr))


def _rounded_up(value: float) -> float:
    return float(math.ceil(value)) if value >= 100 else value


def _converted(
    sheet: Worksheet,
    capacity: float,
    source: Medium,
    target: Medium,
    unit: CapacityUnit,
    relieving_pressure_psig: float | None,
    edition: str | None,
) -> Result:
    clauses = get_edition(edition).fluid_clauses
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
        raise Refusal(f"{clauses.conversion} converts dry saturated steam, which takes no temperature.")
    if relieving_psig is None or medium.fluid != Fluid.STEAM:
        return medium.flow_constant(sheet, label, edition=edition)
    require_positive(relieving_psig, "relieving pressure", "psig")
    n = flow.high_pressure_factor(relieving_psig + ATMOSPHERE_PSIA, Section.VIII)
    return sheet.show("medium-steam-high-pressure", flow.STEAM_CONSTANT * n, clauses.steam_formula, label=label, N=n)
