"""What is taken of a gas in a rating: the figures of a named one, and the safe side for those not on record."""

import math
from dataclasses import replace

import numpy as np

from calculations import flow
from calculations.arrays import Floats, refuse_where
from calculations.editions import get_edition
from calculations.errors import Refusal
from calculations.gases import HIGHEST_K, TYPED_FIGURE_PCT, Gas, flow_ratio, named_gas
from calculations.media import Medium
from calculations.rating.duty import Duty
from calculations.vocabulary import Fluid, Service
from calculations.wording import say
from calculations.worksheet import Worksheet

_NAMES = {"molecular_weight": "molecular weight", "specific_heat_ratio": "k", "compressibility": "Z"}
_SAME_WEIGHT = 0.001
"""Relative. It takes 28.02 and 28.01 for one gas, and still tells nitrogen from ethylene."""


def with_gas_figures(sheet: Worksheet, duty: Duty, pressure_psia: Floats) -> Duty:
    """The duty with M, k and Z of its named gas, where they are not given. For many pressures, Z is an array."""
    if duty.service == Service.ORGANIC_VAPOR and duty.compressibility not in (None, 1):
        raise Refusal(
            f"A vaporizer valve is rated without the compressibility Z ({_vaporizer_clause(duty)}). Leave it empty."
        )
    if (duty.service, duty.fluid, duty.temperature_f) == (Service.ORGANIC_VAPOR, Fluid.GAS, None):
        sheet.warn(_vaporizer_clause(duty), say("vaporizer-temperature-not-given"))
    if duty.gas is None:
        return duty
    gas = named_gas(duty.gas)
    clause = get_edition(duty.edition).fluid_clauses.conversion
    own = {"molecular_weight": gas.molecular_weight, "specific_heat_ratio": gas.specific_heat_ratio}
    if gas.molecular_weight is None and duty.molecular_weight is None:
        raise Refusal(f"The table of gases does not have {gas.name}. Give its molecular weight, k and Z.")
    if gas.properties is None:
        sheet.note(clause, say("gas-not-in-table", gas=gas.name))
    else:
        if duty.specific_heat_ratio is None:
            k = gas.properties.specific_heat_ratio
            sheet.note(clause, say("gas-own-k", gas=gas.name, k=k, temperature=flow.STANDARD_AIR_F))
        own["compressibility"] = _compressibility(sheet, duty, gas, pressure_psia, clause)
    supplied: dict[str, Floats] = {}
    for field, figure in own.items():
        typed = getattr(duty, field)
        if typed is None:
            supplied[field] = figure
        elif figure is not None:
            _refuse_contradiction(gas, field, typed, figure)
    return replace(duty, gas=gas.name, **supplied)


def _compressibility(sheet: Worksheet, duty: Duty, gas: Gas, pressure_psia: Floats, clause: str) -> Floats:
    temperature_f = flow.STANDARD_AIR_F if duty.temperature_f is None else duty.temperature_f
    gas.require_gaseous(temperature_f, pressure_psia)
    if duty.service == Service.ORGANIC_VAPOR:
        sheet.note(_vaporizer_clause(duty), say("gas-vaporizer-without-z"))
        return None
    if duty.compressibility is not None:
        return gas.compressibility(temperature_f, pressure_psia) if gas.covers(temperature_f, pressure_psia) else None
    z = gas.compressibility(temperature_f, pressure_psia)
    return sheet.show("gas-own-z", z, clause, gas=gas.name, temperature=temperature_f, pressure=pressure_psia)


def _vaporizer_clause(duty: Duty) -> str:
    return get_edition(duty.edition).rating.service_clauses.get(Service.ORGANIC_VAPOR, "")


def _refuse_contradiction(gas: Gas, field: str, typed: float, own: Floats) -> None:
    """A k or Z that lowers the capacity is the user's caution, such as the lower k of a hot gas."""
    change = flow_ratio(field, typed, own) - 1
    if field == "molecular_weight":
        change = np.abs(change)
    message = (
        f"The {_NAMES[field]} of {gas.name} is {{}} here, not {{}}. Leave it empty, or name the fluid “gas” "
        "to rate with figures of your own."
    )
    refuse_where(change > TYPED_FIGURE_PCT / 100, message, own, typed)


def certified_gas(sheet: Worksheet, source: Medium, target: Medium, clause: str) -> Medium:
    """The gas that a slope or listed capacity was earned on, with nothing unknown that raises a converted figure.

    The higher its flow constant, the lower the capacity in ``target``. So a k that is not on record is the highest
    there is, unless the target is the same gas: then both have one k, and it cancels.
    """
    if source.fluid != Fluid.GAS:
        return source
    same = _same_gas(source, target)
    if source.specific_heat_ratio is None and same:
        source = replace(source, specific_heat_ratio=target.specific_heat_ratio)
    elif source.specific_heat_ratio is None:
        sheet.warn(clause, say("test-gas-k-highest", k=HIGHEST_K))
        source = replace(source, specific_heat_ratio=HIGHEST_K)
    if source.compressibility is None and same and target.compressibility is not None:
        source = replace(source, compressibility=min(1.0, target.compressibility))
    elif source.compressibility is None and not same:
        sheet.warn(clause, say("test-gas-z-unknown"))
    return source


def _same_gas(source: Medium, target: Medium) -> bool:
    """The test gas has no name on record, so a gas that is named cannot be shown to be the same."""
    if target.gas or source.molecular_weight is None or target.molecular_weight is None:
        return False
    return math.isclose(source.molecular_weight, target.molecular_weight, rel_tol=_SAME_WEIGHT)
