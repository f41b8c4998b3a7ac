"""A valve with a rupture disk at its inlet, UG-127(a)(3)(b) and UG-132."""

from calculations.arrays import Floats, exceeds, require_positive
from calculations.devices import CertifiedFigure
from calculations.editions import get_edition
from calculations.editions.rating import RatingRules
from calculations.errors import Refusal
from calculations.methods import procedure_for
from calculations.rating.duty import Duty
from calculations.rounding import readable
from calculations.vocabulary import Fluid, Method
from calculations.wording import Amount
from calculations.worksheet import Worksheet

UNTESTED_COMBINATION = CertifiedFigure(method=Method.COMBINATION, value=RatingRules().untested_combination.value)
"""That of 1998."""


def with_disk(sheet: Worksheet, capacity: Floats, unit: str, combination: CertifiedFigure, duty: Duty) -> Floats:
    edition = get_edition(duty.edition)
    untested = edition.rating.untested_combination
    most = edition.rating.most_combination_factor
    factor = combination.value
    if not procedure_for(combination.method).is_factor or (duty.section, combination.method) not in edition.methods:
        sections = " or ".join(section for section, method in edition.methods if procedure_for(method).is_factor)
        raise Refusal(f"Only a combination capacity factor, and only in Section {sections}, rates a valve with a disk.")
    require_positive(factor, "combination factor")
    if exceeds(factor, most.value):
        raise Refusal(f"A combination factor of {readable(factor)} is over the limit of {most.value} ({most.clause}).")
    if duty.fluid == Fluid.WATER and (combination.fluid or exceeds(factor, untested.value)):
        raise Refusal(
            "A tested combination factor is for compressible fluids; "
            f"on water the factor is {untested.value:.2f} ({edition.clauses.disk_system})."
        )
    is_untested = combination == CertifiedFigure(method=combination.method, value=untested.value)
    clause = untested.clause if is_untested else most.clause
    return sheet.show("with-disk", factor * capacity, clause, unit=unit, K_c=factor, W=Amount(capacity, unit))
