"""The figures of one size, and what follows from them."""

import math

from calculations.devices import Size
from calculations.flow import SEAT_FACTORS, circle_area_in2, seat_area_in2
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


def dimensioned_area_in2(size: Size, basis: AreaBasis) -> float | None:
    """The area that the throat gives, or seat and lift, whatever area is stated."""
    if basis == AreaBasis.NOZZLE and size.diameter_in:
        return float(circle_area_in2(size.diameter_in))
    if basis == AreaBasis.LIFT and size.diameter_in and size.lift_in and size.seat_angle_deg in SEAT_FACTORS:
        return float(seat_area_in2(size.diameter_in, size.lift_in, size.seat_angle_deg))
    return None


def throat_in(size: Size) -> float | None:
    """Of a size whose throat sets the area: the stated diameter, else that of the stated area."""
    if size.diameter_in or not size.area_in2:
        return size.diameter_in
    return math.sqrt(4 * size.area_in2 / math.pi)
