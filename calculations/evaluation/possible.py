"""What a figure of a run can be at all. One outside is an input error, most likely a slip of units."""

from calculations.flow import SPECIFIC_HEAT_RATIOS
from calculations.units import ATMOSPHERE_PSIA

SMALLEST, _LARGEST, _MOST_PSIG = 1e-9, 1e9, 100_000
POSITIVE = (SMALLEST, _LARGEST, "")
BAROMETER_PSIA = (8, 16)
LEAST_RESISTANCE = -0.5
"""A disk can measure a little under the bare pipe. Far under it, a reading is wrong."""
POSSIBLE: dict[str, tuple[float, float, str]] = {
    "set_pressure_psig": (SMALLEST, _MOST_PSIG, " psig"),
    "reseat_pressure_psig": (0, _MOST_PSIG, " psig"),
    "back_pressure_psig": (-ATMOSPHERE_PSIA, _MOST_PSIG, " psig"),
    "barometer_psia": (*BAROMETER_PSIA, " psia"),
    "temperature_f": (-455, 2000, " °F"),
    "base_temperature_r": (350, 1500, " °R"),
    "steam_quality_pct": (1.5, 100, "%"),
    "superheat_f": (-5, 1000, " °F"),
    "molecular_weight": (1, 1000, ""),
    "specific_heat_ratio": (*SPECIFIC_HEAT_RATIOS, ""),
    "compressibility": (0.1, 3, ""),
    "area_in2": (SMALLEST, 3000, " in²"),
    "seat_diameter_in": (SMALLEST, 60, " in"),
    "lift_in": (SMALLEST, 20, " in"),
    "seat_angle_deg": (0, 90, "°"),
    "rig_diameter_in": (SMALLEST, 72, " in"),
    "flow_resistance": (LEAST_RESISTANCE, 1e6, ""),
    "stated_coefficient": (0, _LARGEST, ""),
    "valve_leakage_lb_hr": (0, _LARGEST, " lb/hr"),
    "condenser_leakage_lb_hr": (0, _LARGEST, " lb/hr"),
}
"""The least, the most and the unit. Every other figure is ``POSITIVE``."""
