"""From a certified figure to the capacity of one device, or of a whole table of sizes and pressures."""

from calculations.rating.combination import UNTESTED_COMBINATION
from calculations.rating.duty import Duty
from calculations.rating.rate import Rating, RatingTable, capacity_table, rate, rate_table
from calculations.rating.scope import figure_for, fluids_rated, size_area_in2

__all__ = [
    "UNTESTED_COMBINATION",
    "Duty",
    "Rating",
    "RatingTable",
    "capacity_table",
    "figure_for",
    "fluids_rated",
    "rate",
    "rate_table",
    "size_area_in2",
]
