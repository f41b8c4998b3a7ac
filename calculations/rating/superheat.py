"""K_sh for superheated and K_sc for supercritical steam (NB-18 2.3, 2.5): entered, from a table, or estimated."""

import numpy as np

from calculations import flow, properties
from calculations.arrays import Floats, plain, refuse_where, require_positive
from calculations.editions import get_edition
from calculations.errors import Refusal
from calculations.rating.duty import Duty
from calculations.rating.superheat_table import MAX_FACTOR, SUPERCRITICAL, SUPERHEAT
from calculations.rounding import readable
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import Section
from calculations.wording import say
from calculations.worksheet import Worksheet

ESTIMATE = "estimate"
ESTIMATE_MARGIN = 0.99
SATURATED_WITHIN_F = 0.5
"""Steam tables print saturation to a whole degree."""


def estimated_factor(
    pressure_psia: float, temperature_f: float, section: Section = Section.I, edition: str | None = None
) -> float:
    """The choked flux of IAPWS-IF97 over ``51.5·P·N``, at most 1, less a margin."""
    saturated = flow.steam_flow_lb_hr(1.0, pressure_psia) * flow.high_pressure_factor(
        pressure_psia, section, edition=edition
    )
    flux = properties.steam_critical_flux_lb_hr_in2(pressure_psia, temperature_f)
    return ESTIMATE_MARGIN * min(flux / saturated, 1.0)


def superheat_factor(sheet: Worksheet, duty: Duty, pressure_psia: Floats) -> Floats:
    """What multiplies a dry saturated rating. A table of pressures has one look-up for each distinct pressure."""
    if duty.temperature_f is None and duty.superheat_factor is None:
        message = "Steam relieving at {} psig is over 3,200 psig: its temperature or the factor K_sc is needed."
        if np.any(supercritical := flow.is_supercritical(pressure_psia)):
            refuse_where(supercritical, message, pressure_psia - ATMOSPHERE_PSIA)
        return 1.0
    distinct, positions = np.unique(pressure_psia, return_inverse=True)
    factors, sources = zip(*(_look_up(duty, float(pressure)) for pressure in distinct), strict=True)
    clause = get_edition(duty.edition).rating.superheat
    if ESTIMATE in sources:
        sheet.warn(clause, say("superheat-estimated"))
    values = plain(np.array(factors)[positions].reshape(np.shape(pressure_psia)))
    if np.all(flow.is_supercritical(pressure_psia)):
        return sheet.show("supercritical-factor", values, clause, source=sources[0])
    return sheet.show("superheat-factor", values, clause, source=sources[0])


def _look_up(duty: Duty, pressure_psia: float) -> tuple[float, str]:
    symbol = SUPERCRITICAL if flow.is_supercritical(pressure_psia) else SUPERHEAT
    temperature_f = duty.temperature_f
    saturated = temperature_f is not None and _is_saturated(pressure_psia, temperature_f)
    if duty.superheat_factor is not None:
        return _entered(duty.superheat_factor, symbol), "entered"
    if temperature_f is None or saturated:
        return 1.0, "saturated"
    for table in duty.superheat_tables:
        if table.symbol == symbol:
            return table.factor(pressure_psia, temperature_f), "this installation's table"
    return estimated_factor(pressure_psia, temperature_f, duty.section, duty.edition), ESTIMATE


def _is_saturated(pressure_psia: float, temperature_f: float) -> bool:
    """Refused for what is not steam at all."""
    boiling_f = properties.boiling_point_f(pressure_psia)
    near = abs(temperature_f - boiling_f) <= SATURATED_WITHIN_F and not flow.is_supercritical(pressure_psia)
    if not near:
        properties.steam_volume_ft3_lb(pressure_psia, temperature_f)
    return near


def _entered(factor: float, symbol: str) -> float:
    require_positive(factor, f"superheat factor {symbol}")
    if factor > MAX_FACTOR[symbol]:
        limit = readable(MAX_FACTOR[symbol])
        raise Refusal(f"A superheat factor {symbol} of {readable(factor)} is over its limit of {limit}.")
    return factor
