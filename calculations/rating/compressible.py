"""The capacity in steam, air or gas that a coefficient, a slope or a listed capacity gives."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from calculations import flow
from calculations.arrays import Floats
from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.media import Medium
from calculations.pressure import overpressure_rule
from calculations.rating.duty import Duty
from calculations.rating.superheat import superheat_factor
from calculations.vocabulary import CapacityUnit, Fluid, Method, Section, Service
from calculations.worksheet import Worksheet

_CLAUSES = {
    Section.I: {Method.COEFFICIENT: "PG-69.2.3", Method.SLOPE: "PG-69.2.2", Method.THREE_VALVE: "PG-69.2.1"},
    Section.III: {Method.COEFFICIENT: "NB-18 3.1", Method.SLOPE: "NB-18 3.2", Method.THREE_VALVE: "NB-18 1.3"},
    Section.IV: {Method.COEFFICIENT: "HG-402.3(a)", Method.SLOPE: "HG-402.3(b)", Method.THREE_VALVE: "HG-402.3(c)"},
    Section.VIII: {Method.COEFFICIENT: "UG-131(e)", Method.SLOPE: "UG-131(d)(2)", Method.THREE_VALVE: "UG-131(d)(1)"},
}


def compressible_capacity(
    sheet: Worksheet, figure: CertifiedFigure, duty: Duty, pressure_psia: Floats, area_in2: Floats
) -> Floats:
    """In the usual unit of the duty's fluid, at an absolute relieving pressure."""
    rule = overpressure_rule(duty.section, duty.service, duty.edition)
    ratio = None if duty.back_pressure_psig else rule.open_discharge_ratio
    flow.require_choked(pressure_psia, duty.outlet_psia, _choking_exponent(figure, duty), ratio)
    if figure.method == Method.COEFFICIENT:
        terms = {"K": figure.value, "c": duty.medium.flow_constant(sheet), "A": area_in2, "P": pressure_psia}
    elif figure.method == Method.SLOPE:
        terms = {"slope": _in_usual_unit(sheet, figure, duty), **_conversion(sheet, figure, duty), "P": pressure_psia}
    else:
        terms = {"listed": _listed(sheet, figure, duty, pressure_psia), **_conversion(sheet, figure, duty)}
    if duty.fluid == Fluid.STEAM:
        terms |= _steam_factors(sheet, figure.method, duty, pressure_psia)
    capacity = _product(terms.values())
    clause = "PVG-12.4" if duty.service == Service.ORGANIC_VAPOR else _CLAUSES[duty.section][figure.method]
    return sheet.step("Rated capacity", "·".join(terms), capacity, flow.USUAL_UNIT[duty.fluid], clause, **terms)


def _product(terms: Iterable[Floats]) -> Floats:
    """In place once it has its full shape, since a long table's time goes into making arrays."""
    product = 1.0
    for term in terms:
        if np.shape(term) == np.shape(product):
            product *= term
        else:
            product = product * term
    return product


def _choking_exponent(figure: CertifiedFigure, duty: Duty) -> float | None:
    if duty.fluid == Fluid.STEAM and (duty.temperature_f is not None or duty.superheat_factor is not None):
        return flow.SUPERHEATED_STEAM_K
    own_gas = duty.molecular_weight is None and duty.specific_heat_ratio is None
    return flow.isentropic_exponent(duty.fluid, figure.specific_heat_ratio if own_gas else duty.specific_heat_ratio)


def _steam_factors(sheet: Worksheet, method: Method, duty: Duty, pressure_psia: Floats) -> dict[str, Floats]:
    """Only those that are not plainly 1, so that the working stays short."""
    factors = {}
    n = flow.high_pressure_factor(pressure_psia, duty.section, method)
    if not _is_one(n):
        formula, clause = "(0.1906·P − 1000)/(0.2292·P − 1061)", _CLAUSES[duty.section][Method.COEFFICIENT]
        factors["N"] = sheet.step("High-pressure factor N", formula, n, "", clause, P=pressure_psia)
    if not _is_one(superheat := superheat_factor(sheet, duty, pressure_psia)):
        factors["K_s"] = superheat
    return factors


def _is_one(factor: Floats) -> bool:
    return isinstance(factor, float) and factor == 1


def _in_usual_unit(sheet: Worksheet, figure: CertifiedFigure, duty: Duty) -> float:
    fluid = figure.fluid or duty.fluid
    if figure.capacity_unit in (None, flow.USUAL_UNIT[fluid]):
        return figure.value
    if (fluid, figure.capacity_unit) != (Fluid.AIR, CapacityUnit.LB_HR):
        raise Refusal(f"A figure for {fluid} cannot be in {figure.capacity_unit}.")
    scfm = flow.air_scfm(figure.value)
    return sheet.step("Certified figure in SCFM", "W/(60·0.0764)", scfm, "", "NB-18 5.1", W=figure.value)


def _listed(sheet: Worksheet, figure: CertifiedFigure, duty: Duty, pressure_psia: Floats) -> Floats:
    """A measured steam capacity holds the gain of high pressure, which no other fluid shares."""
    listed = _in_usual_unit(sheet, figure, duty)
    if figure.fluid != Fluid.STEAM or duty.fluid == Fluid.STEAM:
        return listed
    n = flow.high_pressure_factor(pressure_psia, Section.I)
    return listed if _is_one(n) else sheet.step("Less N", "W/N", listed / n, "lb/hr", "UG-131(e)(2)", W=listed, N=n)


def _conversion(sheet: Worksheet, figure: CertifiedFigure, duty: Duty) -> dict[str, float]:
    """From the fluid that a slope or a listed capacity refers to, to that of the duty: equal K·A·P."""
    fluid = figure.fluid or duty.fluid
    if fluid == Fluid.GAS:
        gas = figure.temperature_f, figure.molecular_weight, figure.specific_heat_ratio, figure.compressibility
        source = Medium(fluid, *gas)
    else:
        source = Medium(fluid)
    target = duty.medium
    if duty.fluid == fluid == Fluid.GAS:
        if source.molecular_weight is None:
            return _unnamed_gas(sheet, figure, target)
        if target.molecular_weight is None:
            target = replace(source, **{name: value for name, value in vars(target).items() if value is not None})
    if target == source or duty.fluid == fluid == Fluid.STEAM:
        return {}
    if fluid == Fluid.GAS and source.specific_heat_ratio is None:
        sheet.warn("Appendix 11-1", "The k of the test gas is not on record; C = 315 may overstate this conversion.")
    certified, rated = source.flow_constant(sheet, "Certified flow constant"), target.flow_constant(sheet)
    return {"r": sheet.step("Conversion r", "c/c_0", rated / certified, "", "Appendix 11-1", c=rated, c_0=certified)}


def _unnamed_gas(sheet: Worksheet, figure: CertifiedFigure, target: Medium) -> dict[str, float]:
    if figure.fluid and target != Medium(Fluid.GAS):
        raise Refusal("The molecular weight of the test gas is not on record, so its figure cannot be converted.")
    sheet.note("Appendix 11-1", "The figure is taken as it stands, for the gas and temperature that it was stated for.")
    return {}
