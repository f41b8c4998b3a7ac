"""The capacity in water that a coefficient, a flow factor, a log line or a listed capacity gives."""

import numpy as np

from calculations import flow, properties
from calculations.arrays import Floats, require_positive
from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.rating.duty import Duty
from calculations.rounding import readable
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import CapacityUnit, Method, Section
from calculations.worksheet import Worksheet


def water_capacity(
    sheet: Worksheet, figure: CertifiedFigure, duty: Duty, pressure_psia: Floats, area_in2: Floats
) -> Floats:
    """In gpm of 70 °F water, at an absolute relieving pressure."""
    part = "NB-18 3" if duty.section == Section.III else "NB-18 5"
    drop = flow.pressure_drop_psi(pressure_psia, duty.outlet_psia)
    sheet.step("Pressure drop ΔP", "P − P_d", drop, "psi", f"{part}.1", P=pressure_psia, P_d=duty.outlet_psia)
    value, label = _in_gpm(figure), "Rated capacity" if duty.temperature_f is None else "Capacity at 70 °F"
    symbols = {"ΔP": drop}
    if figure.method == Method.COEFFICIENT:
        formula, gpm, clause = "4.814·K·A·√(62.3058·ΔP)", value * flow.water_flow_gpm(area_in2, drop), f"{part}.1"
        symbols |= {"K": value, "A": area_in2}
    elif figure.method == Method.FLOW_FACTOR:
        formula, gpm, clause = "F·√ΔP", value * np.sqrt(drop), f"{part}.2"
        symbols |= {"F": value}
    elif figure.method == Method.LOG_LINE:
        formula, gpm, clause = "a·ΔP^n", value * np.power(drop, _exponent(figure)), "UG-131(d)(2)(b)"
        symbols |= {"a": value, "n": figure.exponent}
    else:
        tested = pressure_psia - ATMOSPHERE_PSIA
        formula, gpm, clause = "listed·√(min(ΔP/ΔP_0, 1))", value * np.sqrt(np.minimum(drop / tested, 1)), "NB-18 1.3"
        symbols |= {"listed": value, "ΔP_0": tested}
    gpm = sheet.step(label, formula, gpm, "gpm", clause, **symbols)
    return gpm if duty.temperature_f is None else _at_temperature(sheet, gpm, duty.temperature_f, duty.outlet_psia)


def _in_gpm(figure: CertifiedFigure) -> float:
    if figure.method == Method.COEFFICIENT or figure.capacity_unit in (None, CapacityUnit.GPM):
        return figure.value
    if figure.capacity_unit != CapacityUnit.LB_HR:
        raise Refusal(f"A figure for water cannot be in {figure.capacity_unit}.")
    return flow.water_gpm(figure.value)


def _exponent(figure: CertifiedFigure) -> float:
    if figure.exponent is None:
        raise Refusal("A log line needs its exponent n.")
    require_positive(figure.exponent, "exponent n")
    return figure.exponent


def liquid_density_lb_ft3(temperature_f: float, outlet_psia: float) -> float:
    """Refused for water that would flash on its way out, which flows far less than a liquid."""
    if temperature_f >= (boiling_f := properties.boiling_point_f(outlet_psia)):
        raise Refusal(
            f"Water at a temperature of {readable(temperature_f)} °F would flash: the liquid formula holds under "
            f"{readable(boiling_f, 4)} °F at this back pressure. Rate it as saturated water (Appendix 11-2)."
        )
    return properties.water_density_lb_ft3(temperature_f, outlet_psia)


def _at_temperature(sheet: Worksheet, gpm: Floats, temperature_f: float, outlet_psia: float) -> Floats:
    density = liquid_density_lb_ft3(temperature_f, outlet_psia)
    sheet.step("Specific weight w", "IAPWS-IF97", density, "lb/ft³", "UG-131(e)(2)")
    sheet.note("UG-131(e)(2)", "The capacity is the mass that flows at this temperature, in gallons of 70 °F water.")
    rated = gpm / flow.water_referenced_to_70f(1.0, density)
    return sheet.step("Rated capacity", "Q·√(w/62.3058)", rated, "gpm", "UG-131(e)(2)", Q=gpm, w=density)
