"""A capacity in steam, air or gas: the method's own terms, and what every method adds to them."""

from collections.abc import Iterable

import numpy as np

from calculations import flow
from calculations.arrays import Floats, is_one
from calculations.devices import CertifiedFigure
from calculations.methods import procedure_for
from calculations.pressure import overpressure_rule
from calculations.rating.duty import Duty
from calculations.rating.relief import Relief
from calculations.rating.superheat import superheat_factor
from calculations.vocabulary import Fluid
from calculations.worksheet import Worksheet


def compressible_capacity(
    sheet: Worksheet, figure: CertifiedFigure, duty: Duty, pressure_psia: Floats, area_in2: Floats
) -> Floats:
    """In the usual unit of the duty's fluid, at an absolute relieving pressure."""
    relief = Relief(sheet, figure, duty, pressure_psia, area_in2)
    if not is_as_tested(figure, duty):
        rule = overpressure_rule(duty.section, duty.service, duty.edition)
        ratio = None if duty.back_pressure_psig else rule.open_discharge_ratio
        flow.require_choked(pressure_psia, duty.outlet_psia, choking_exponent(figure, duty), ratio)
    terms = procedure_for(figure.method).compressible_terms(relief)
    if duty.fluid == Fluid.STEAM:
        terms |= _steam_factors(relief)
    capacity = _product(terms.values())
    clause = relief.edition.rating.service_clauses.get(duty.service)
    clause = clause or relief.edition.rating_clause(duty.section, figure.method)
    unit = flow.USUAL_UNIT[duty.fluid]
    return sheet.show("rated-capacity", capacity, clause, unit=unit, formula="·".join(terms), **terms)


def is_as_tested(figure: CertifiedFigure, duty: Duty) -> bool:
    """A listed capacity on the fluid of its tests, into the atmosphere, needs no formula, and so no choked flow."""
    others = (duty.temperature_f, duty.molecular_weight, duty.specific_heat_ratio, duty.compressibility)
    plain = all(other is None for other in (*others, duty.superheat_factor)) and not duty.back_pressure_psig
    return plain and figure.set_pressure_psig is not None and figure.fluid == duty.fluid


def _product(terms: Iterable[Floats]) -> Floats:
    """In place once it has its full shape, since a long table's time goes into making arrays."""
    product = 1.0
    for term in terms:
        if np.shape(term) == np.shape(product):
            product *= term
        else:
            product = product * term
    return product


def choking_exponent(figure: CertifiedFigure, duty: Duty) -> float | None:
    if duty.fluid == Fluid.STEAM and (duty.temperature_f is not None or duty.superheat_factor is not None):
        return flow.SUPERHEATED_STEAM_K
    own_gas = duty.molecular_weight is None and duty.specific_heat_ratio is None
    return flow.isentropic_exponent(duty.fluid, figure.specific_heat_ratio if own_gas else duty.specific_heat_ratio)


def _steam_factors(relief: Relief) -> dict[str, Floats]:
    """Only those that are not plainly 1, so that the working stays short."""
    duty = relief.duty
    factors = {}
    n = flow.high_pressure_factor(relief.pressure_psia, duty.section, relief.figure.method, edition=duty.edition)
    if not is_one(n):
        clause = relief.edition.high_pressure_clause(duty.section)
        factors["N"] = relief.sheet.show("rated-n", n, clause, P=relief.pressure_psia)
    superheat = superheat_factor(relief.sheet, duty, relief.pressure_psia)
    if not is_one(superheat):
        factors["K_s"] = superheat
    return factors
