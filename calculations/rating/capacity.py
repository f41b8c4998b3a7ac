"""A capacity by its method's formula, and never more than the area can pass."""

from dataclasses import replace

import numpy as np

from calculations import flow
from calculations.arrays import Floats, exceeds, plain
from calculations.methods import procedure_for
from calculations.rating.compressible import choking_exponent, compressible_capacity, is_as_tested
from calculations.rating.duty import Duty
from calculations.rating.liquid import water_capacity
from calculations.rating.relief import Relief
from calculations.vocabulary import Fluid
from calculations.wording import Amount, say
from calculations.worksheet import Worksheet

_VACUUM_PSIG = -14.0
"""A back pressure at which every nozzle is choked."""


def rated_capacity(relief: Relief) -> Floats:
    """A slope or a line is rated beyond the pressures of its tests, where it can leave every real nozzle behind."""
    capacity = _by_formula(relief)
    ideal = _ideal_flow(relief, capacity)
    if ideal is None:
        return capacity
    derating = relief.edition.derating
    if not np.any(exceeds(capacity, derating * ideal)):
        return capacity
    clause = relief.edition.rating_clause(relief.duty.section, relief.figure.method)
    unit = flow.USUAL_UNIT[relief.duty.fluid]
    relief.sheet.warn(clause, say("held-to-ideal", derating=derating))
    held = plain(np.minimum(capacity, derating * ideal))
    return relief.sheet.show("held-to-ideal", held, clause, unit=unit, derating=derating, ideal=Amount(ideal, unit))


def _by_formula(relief: Relief) -> Floats:
    if own_formula := procedure_for(relief.figure.method).own_formula:
        return own_formula(relief)
    formula = water_capacity if relief.duty.fluid == Fluid.WATER else compressible_capacity
    return formula(relief.sheet, relief.figure, relief.duty, relief.pressure_psia, relief.area_in2)


def _ideal_flow(relief: Relief, capacity: Floats) -> Floats | None:
    """None where it cannot be the limit, or where the area or the gas is not known."""
    procedure = procedure_for(relief.figure.method)
    if procedure.uses_area:
        return capacity / relief.figure.value if relief.figure.value > relief.edition.derating else None
    duty = _with_certified_gas(relief)
    if relief.area_in2 is None or (duty.fluid == Fluid.GAS and duty.molecular_weight is None):
        return None
    ideal = procedure.ideal_figure(relief.area_in2)
    if duty.fluid == Fluid.WATER or not is_as_tested(relief.figure, relief.duty):
        return _by_formula(replace(relief, sheet=Worksheet(), figure=ideal, duty=duty))
    into_vacuum = replace(duty, back_pressure_psig=_VACUUM_PSIG)
    choked = _by_formula(replace(relief, sheet=Worksheet(), figure=ideal, duty=into_vacuum))
    return choked * flow.unchoked_share(relief.pressure_psia, duty.outlet_psia, choking_exponent(ideal, duty))


def _with_certified_gas(relief: Relief) -> Duty:
    """A duty that names no gas of its own is rated for that of the tests."""
    duty = relief.duty
    if duty.fluid != Fluid.GAS or duty.molecular_weight is not None:
        return duty
    fields = ("molecular_weight", "specific_heat_ratio", "compressibility", "temperature_f")
    return replace(duty, **{name: getattr(relief.figure, name) for name in fields if getattr(duty, name) is None})
