"""The figures of one size, and what follows from them."""

import math

from calculations.devices import Size
from calculations.flow import SEAT_FACTORS, circle_area_in2, seat_area_in2
from calculations.geometry.nominal import inlet_nps
from calculations.geometry.standards import pipe_bore_in
from calculations.rounding import last_digit
from calculations.units import from_us
from calculations.vocabulary import AreaBasis

FIGURES = {
    "inlet_diameter_in": ("inlet bore", "in"),
    "diameter_in": ("throat or seat diameter", "in"),
    "lift_in": ("lift", "in"),
    "seat_angle_deg": ("seat angle", "deg"),
    "area_in2": ("flow area", "in²"),
    "min_pressure_psig": ("lowest set pressure", "psig"),
    "max_pressure_psig": ("highest set pressure", "psig"),
}
"""Each figure of a size, with its name for people and its unit."""
FLAT_SEAT_DEG = 90
CATALOG_ROUNDING_PCT = 0.5
"""What three significant digits can cost an area."""


def dimensioned_area_in2(size: Size, basis: AreaBasis) -> float | None:
    """The area that the throat gives, or seat and lift, whatever area is stated."""
    if basis == AreaBasis.NOZZLE and size.diameter_in:
        return float(circle_area_in2(size.diameter_in))
    if basis == AreaBasis.LIFT and size.diameter_in and size.lift_in and size.seat_angle_deg in SEAT_FACTORS:
        return float(seat_area_in2(size.diameter_in, size.lift_in, size.seat_angle_deg))
    return None


def opened_area_in2(size: Size, basis: AreaBasis) -> float | None:
    """The same for a seat of any angle. The Code's two formulas are the curtain times the sine of the angle."""
    if dimensioned := dimensioned_area_in2(size, basis):
        return dimensioned
    if basis == AreaBasis.LIFT and size.diameter_in and size.lift_in and size.seat_angle_deg:
        return curtain_in2(size.diameter_in, size.lift_in, size.seat_angle_deg)
    return None


def curtain_in2(diameter_in: float, lift_in: float, seat_angle_deg: float) -> float:
    return math.sin(math.radians(seat_angle_deg)) * math.pi * diameter_in * lift_in


def bore_in(size: Size) -> float | None:
    """Of the inlet: as stated, else that of standard pipe of its nominal size."""
    return size.inlet_diameter_in or pipe_bore_in(inlet_nps(size))


def most_area_in2(size: Size, basis: AreaBasis) -> float | None:
    """What the flow area cannot exceed, for a size that does not give it: the narrowest opening that is known."""
    openings = [float(circle_area_in2(diameter)) for diameter in (bore_in(size), size.diameter_in) if diameter]
    if basis == AreaBasis.LIFT and size.diameter_in and size.lift_in:
        openings.append(curtain_in2(size.diameter_in, size.lift_in, size.seat_angle_deg or FLAT_SEAT_DEG))
    return min(openings, default=None)


def larger_area_in2(typed_in2: float, dimensioned_in2: float) -> float:
    """The larger of the two, unless the typed area is only the other one rounded, in in² or in mm².

    >>> [larger_area_in2(typed, 1.4957) for typed in (1.5, 1.495, 1.49, 1.494, 1.4)]
    [1.5, 1.495, 1.49, 1.4957, 1.4957]
    """
    short_in2 = dimensioned_in2 - typed_in2
    rounded = short_in2 <= typed_in2 * CATALOG_ROUNDING_PCT / 100 and any(
        from_us(short_in2, "in²", unit) < last_digit(from_us(typed_in2, "in²", unit)) for unit in ("in²", "mm²")
    )
    return typed_in2 if rounded else dimensioned_in2


def throat_in(size: Size) -> float | None:
    """Of a size whose throat sets the area: the stated diameter, else that of the stated area."""
    if size.diameter_in or not size.area_in2:
        return size.diameter_in
    return math.sqrt(4 * size.area_in2 / math.pi)
