"""Certified figures: what they cover, and how they are written."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from calculations.devices import CertifiedFigure
from calculations.flow import USUAL_UNIT
from calculations.methods import procedure_for
from calculations.pressure import SAME_PRESSURE
from calculations.units import in_section
from calculations.vocabulary import Fluid
from certification.common.notation import certified_digits
from certification.designs.models import Size


def rated_fluids(claimed: Iterable[str], tested_on: str) -> list[str]:
    """Liquids are certified apart: a figure earned on water rates only water, and no other figure does."""
    return [fluid for fluid in claimed if not tested_on or (fluid == Fluid.WATER) == (tested_on == Fluid.WATER)]


def covered_sizes(sizes: Sequence[Size], figures: Sequence[CertifiedFigure]) -> list[Size]:
    return [size for size in sizes if any(figure.size in (None, size.name) for figure in figures)]


def same_place(one: CertifiedFigure, other: CertifiedFigure) -> bool:
    """Whether two figures of one certification are for the same size and set pressure."""
    first, second = one.set_pressure_psig, other.set_pressure_psig
    return one.size == other.size and math.isclose(first or 0, second or 0, rel_tol=SAME_PRESSURE)


def displaces(new: CertifiedFigure, old: CertifiedFigure) -> bool:
    return new.size is None or same_place(new, old)


def claims_no_more(one: CertifiedFigure, other: CertifiedFigure) -> bool:
    """Whether ``one`` is as safe as ``other``. Figures that differ in unit, exponent or gas cannot be ranked."""
    if (
        not same_place(one, other)
        or replace(one, value=other.value, set_pressure_psig=other.set_pressure_psig) != other
    ):
        return False
    return one.value >= other.value if procedure_for(one.method).is_resistance else one.value <= other.value


def name_of(figure: CertifiedFigure) -> str:
    procedure = procedure_for(figure.method)
    if procedure.is_resistance:
        return {None: "K_RGL", Fluid.WATER: "K_RL"}.get(figure.fluid, "K_RG")
    return procedure.name


def unit_of(figure: CertifiedFigure) -> str:
    per = procedure_for(figure.method).per
    if per is None:
        return ""
    flow = figure.capacity_unit or USUAL_UNIT[figure.fluid or Fluid.STEAM]
    return f"{flow}/{per}" if per else str(flow)


def describe(figure: CertifiedFigure, section: str = "") -> str:
    """The figure exactly as certified, in US units, without its size.

    >>> from calculations.vocabulary import Method
    >>> describe(CertifiedFigure(method=Method.THREE_VALVE, value=1250, fluid=Fluid.AIR, set_pressure_psig=50))
    'Capacity = 1,250 SCFM at 50 psig'
    >>> describe(CertifiedFigure(method=Method.COEFFICIENT, value=0.85))
    'K = 0.850'
    >>> describe(CertifiedFigure(method=Method.SLOPE, value=12.5), "IV")
    'Slope = 12.5 lb/hr/psia (12,500 Btu/hr/psia)'
    """
    text = f"{name_of(figure)} = {certified_digits(figure.value, figure.method)} {unit_of(figure)}".strip()
    heat, unit = in_section(figure.value, unit_of(figure), section)
    if unit != unit_of(figure):
        text += f" ({heat:,.10g} {unit})"
    if figure.exponent is not None:
        text += f", n = {figure.exponent:.10g}"
    if figure.set_pressure_psig is not None:
        word = "from" if procedure_for(figure.method).is_factor else "at"
        text += f" {word} {figure.set_pressure_psig:,.6g} psig"
    return text


def rows(figures: Iterable[CertifiedFigure], section: str = "") -> list[tuple[str, str]]:
    """What each figure holds for, and the figure with the gas that it refers to."""
    return [(_scope(figure), describe(figure, section) + _gas(figure)) for figure in figures]


def _scope(figure: CertifiedFigure) -> str:
    return "All sizes" if figure.size is None else f"Size {figure.size}"


def _gas(figure: CertifiedFigure) -> str:
    known = {
        "M": figure.molecular_weight,
        "k": figure.specific_heat_ratio,
        "Z": figure.compressibility,
        "T in °F": figure.temperature_f,
    }
    facts = ", ".join(f"{name} = {value:.5g}" for name, value in known.items() if value is not None)
    return f", of a gas with {facts}" if facts else ""
