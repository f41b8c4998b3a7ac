"""Power-actuated relieving valves, PG-69.3 and PG-69.4."""

import numpy as np

from calculations import flow, properties
from calculations.arrays import Floats, exceeds, plain, refuse_where, require_positive
from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.rating.duty import Duty
from calculations.rounding import readable
from calculations.units import ATMOSPHERE_PSIA
from calculations.worksheet import Worksheet

MIN_TEMPERATURE_F = 800


def power_actuated_pressure_psia(sheet: Worksheet, duty: Duty, set_psig: Floats) -> Floats:
    """3% over the full-load operating pressure."""
    operating = duty.operating_pressure_psig
    if operating is None:
        sheet.warn("PG-69.4", "The set pressure stands in for the operating pressure; a lower one gives less capacity.")
    else:
        require_positive(operating, "operating pressure", "psig")
        message = "The operating pressure, {} psig, is over the controller's set pressure of {} psig."
        refuse_where(exceeds(operating, set_psig), message, operating, set_psig)
    gauge = set_psig if operating is None else plain(np.full(np.shape(set_psig), operating))
    formula = f"1.03·p + {ATMOSPHERE_PSIA}"
    return sheet.step("Rating pressure", formula, 1.03 * gauge + ATMOSPHERE_PSIA, "psia", "PG-69.4", p=gauge)


def power_actuated_capacity(sheet: Worksheet, figure: CertifiedFigure, duty: Duty, pressure_psia: Floats) -> Floats:
    """``figure`` is 0.9·dW/dP."""
    if duty.temperature_f is None or exceeds(MIN_TEMPERATURE_F, duty.temperature_f):
        given = "none was given" if duty.temperature_f is None else f"it is {readable(duty.temperature_f)} °F"
        raise Refusal(f"A power-actuated valve is rated at a temperature of {MIN_TEMPERATURE_F} °F or more; {given}.")
    flow.require_choked(pressure_psia, duty.outlet_psia, flow.SUPERHEATED_STEAM_K)
    volume = np.vectorize(properties.steam_volume_ft3_lb, otypes=[float])(pressure_psia, duty.temperature_f)
    sheet.step("Specific volume v", "IAPWS-IF97", volume, "ft³/lb", "PG-69.3")
    capacity = 1135.8 * figure.value / 51.45 * np.sqrt(pressure_psia / volume)
    symbols = {"slope": figure.value, "P": pressure_psia, "v": volume}
    return sheet.step("Rated capacity", "1135.8·(slope/51.45)·√(P/v)", capacity, "lb/hr", "PG-69.3", **symbols)
