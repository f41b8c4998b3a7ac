"""Certified figures: what they cover, and how they are written."""

from collections.abc import Iterable, Sequence

from calculations.devices import CertifiedFigure
from calculations.vocabulary import CapacityUnit, Fluid, Method
from certification.designs.models import Size

RESISTANCES = (Method.ONE_SIZE, Method.THREE_SIZE)
_NAMES = {
    Method.COEFFICIENT: "K",
    Method.SLOPE: "Slope",
    Method.THREE_VALVE: "Capacity",
    Method.FLOW_FACTOR: "Flow factor",
    Method.LOG_LINE: "a",
    Method.POWER_ACTUATED: "Slope",
    Method.COMBINATION: "Combination factor",
}
_USUAL_UNITS = {Fluid.AIR: CapacityUnit.SCFM, Fluid.WATER: CapacityUnit.GPM}


def rated_fluids(claimed: Iterable[str], tested_on: str) -> list[str]:
    """Liquids are certified apart: a figure earned on water rates only water, and no other figure does."""
    return [fluid for fluid in claimed if not tested_on or (fluid == Fluid.WATER) == (tested_on == Fluid.WATER)]


def covered_sizes(sizes: Iterable[Size], figures: Sequence[CertifiedFigure]) -> list[Size]:
    return [size for size in sizes if any(figure.size in (None, size.name) for figure in figures)]


def name_of(figure: CertifiedFigure) -> str:
    if figure.method in RESISTANCES:
        return {None: "K_RGL", Fluid.WATER: "K_RL"}.get(figure.fluid, "K_RG")
    return _NAMES[figure.method]


def unit_of(figure: CertifiedFigure) -> str:
    flow = figure.capacity_unit or _USUAL_UNITS.get(figure.fluid or Fluid.STEAM, CapacityUnit.LB_HR)
    units = {
        Method.SLOPE: f"{flow}/psia",
        Method.POWER_ACTUATED: f"{flow}/psia",
        Method.THREE_VALVE: str(flow),
        Method.FLOW_FACTOR: f"{flow}/√psi",
        Method.LOG_LINE: f"{flow}/psiⁿ",
    }
    return units.get(figure.method, "")


def describe(figure: CertifiedFigure) -> str:
    """The figure exactly as certified, in US units, without its size.

    >>> describe(CertifiedFigure(method=Method.THREE_VALVE, value=1250, fluid=Fluid.AIR, set_pressure_psig=50))
    'Capacity = 1,250 SCFM at 50 psig'
    >>> describe(CertifiedFigure(method=Method.COEFFICIENT, value=0.85))
    'K = 0.850'
    """
    value = f"{figure.value:,.10g}"
    if figure.method in (Method.COEFFICIENT, Method.COMBINATION) and round(figure.value, 3) == figure.value:
        value = f"{figure.value:.3f}"
    text = f"{name_of(figure)} = {value} {unit_of(figure)}".strip()
    if figure.exponent is not None:
        text += f", n = {figure.exponent:.10g}"
    return text if figure.set_pressure_psig is None else f"{text} at {figure.set_pressure_psig:,.6g} psig"
