"""A valve with a rupture disk at its inlet, UG-127(a)(3)(b) and UG-132."""

from calculations.arrays import Floats, exceeds, require_positive
from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.rating.duty import Duty
from calculations.rounding import readable
from calculations.vocabulary import Fluid, Method, Section
from calculations.worksheet import Worksheet

UNTESTED_COMBINATION = CertifiedFigure(method=Method.COMBINATION, value=0.9)


def with_disk(sheet: Worksheet, capacity: Floats, unit: str, combination: CertifiedFigure, duty: Duty) -> Floats:
    factor = combination.value
    if combination.method != Method.COMBINATION or duty.section != Section.VIII:
        raise Refusal("Only a combination capacity factor, and only in Section VIII, rates a valve with a disk.")
    require_positive(factor, "combination factor")
    if exceeds(factor, 1):
        raise Refusal(f"A combination factor of {readable(factor)} is over the limit of 1 (UG-132(a)(4)(d)).")
    if duty.fluid == Fluid.WATER and (combination.fluid or exceeds(factor, UNTESTED_COMBINATION.value)):
        raise Refusal("A tested combination factor is for compressible fluids; on water the factor is 0.90 (UG-127).")
    clause = "UG-127(a)(3)(b)(2)" if combination == UNTESTED_COMBINATION else "UG-132(a)(4)(d)"
    return sheet.step("Capacity with the disk", "K_c·W", factor * capacity, unit, clause, K_c=factor, W=capacity)
