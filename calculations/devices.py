"""A device design, and the figure that a certification gives it."""

from dataclasses import dataclass

from calculations.vocabulary import AreaBasis, CapacityUnit, Fluid, Method


@dataclass(frozen=True, kw_only=True)
class Size:
    """One row of a design's size table. For a disk the pressures are burst pressures and the area is net."""

    name: str
    inlet: str = ""
    """The nominal size of the inlet, as the maker wrote it."""
    orifice_letter: str = ""
    inlet_diameter_in: float | None = None
    diameter_in: float | None = None
    """Of the throat, or of the seat where the lift sets the area."""
    lift_in: float | None = None
    seat_angle_deg: float | None = None
    area_in2: float | None = None
    min_pressure_psig: float
    max_pressure_psig: float


@dataclass(frozen=True, kw_only=True)
class Design:
    """What the manufacturer claims. ``fluids`` are those it is certified for, whatever it is tested on."""

    sizes: tuple[Size, ...]
    fluids: tuple[Fluid, ...]
    area_basis: AreaBasis = AreaBasis.NOZZLE


@dataclass(frozen=True, kw_only=True)
class CertifiedFigure:
    """A certified K, slope, capacity, flow factor, ``a``, K_R or combination factor, as ``method`` says."""

    method: Method
    value: float
    fluid: Fluid | None = None
    """The fluid it was earned on."""
    capacity_unit: CapacityUnit | None = None
    """The unit of flow inside a slope or a listed capacity; None means the usual one of the fluid."""
    exponent: float | None = None
    molecular_weight: float | None = None
    """With the next three: the gas that a slope or capacity in lb/hr of gas refers to."""
    specific_heat_ratio: float | None = None
    compressibility: float | None = None
    temperature_f: float | None = None
    size: str | None = None
    """None where it holds for the whole design."""
    set_pressure_psig: float | None = None
    """Only where it holds at one set pressure."""
