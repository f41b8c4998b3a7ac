"""All checks on a design's table of sizes, for the form in which it is entered and for the evaluation of its tests."""

from calculations.geometry.checks import check_geometry
from calculations.geometry.dimensions import (
    FIGURES,
    bore_in,
    dimensioned_area_in2,
    larger_area_in2,
    most_area_in2,
    opened_area_in2,
)
from calculations.geometry.findings import GeometryFinding, GeometryKind
from calculations.geometry.nominal import inlet_nps, nominal_size_in, orifice_letter_of
from calculations.geometry.standards import API_526_AREAS_IN2, STANDARD_BORES_IN, pipe_bore_in

__all__ = [
    "API_526_AREAS_IN2",
    "FIGURES",
    "STANDARD_BORES_IN",
    "GeometryFinding",
    "GeometryKind",
    "bore_in",
    "check_geometry",
    "dimensioned_area_in2",
    "inlet_nps",
    "larger_area_in2",
    "most_area_in2",
    "nominal_size_in",
    "opened_area_in2",
    "orifice_letter_of",
    "pipe_bore_in",
]
