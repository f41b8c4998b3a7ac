"""Whether the capacity stamped on a device is within the certified one."""

from dataclasses import dataclass

from calculations import flow
from calculations.arrays import exceeds, require_positive
from calculations.editions import get_edition
from calculations.editions.a99 import A99
from calculations.errors import Refusal
from calculations.nameplate import require_stamped_conditions
from calculations.rating import Rating
from calculations.rounding import round_capacity
from calculations.units import converts, find_unit, from_us
from calculations.vocabulary import Fluid
from calculations.wording import Amount, say
from calculations.working import Finding, Step
from calculations.worksheet import Worksheet

SUSPICIOUSLY_LOW = 0.5

# The clause of 1998, for programs that import it. A check reads the edition of its rating.
CLAUSE = A99.marking.stamped_capacity


@dataclass(frozen=True)
class StampCheck:
    within: bool
    stamped: float
    certified: float
    """In the unit of the stamp, not rounded."""
    unit: str
    steps: tuple[Step, ...]
    findings: tuple[Finding, ...]


def check_stamped_capacity(rating: Rating, stamped: float, unit: str | None = None) -> StampCheck:
    """``unit`` is any that suits the fluid: Btu/hr, kW or kg/h for steam, lb/min for air, L/min for water."""
    require_stamped_conditions(rating.duty)
    unit = unit or rating.unit
    require_positive(stamped, "stamped capacity", unit)
    sheet = Worksheet(list(rating.steps[:-1]), list(rating.findings))
    certified = _in_unit(rating, unit)
    if unit != rating.unit:
        sheet.show("stamp-unit", certified, "", unit=unit, rated_in=rating.unit)
    clause = get_edition(rating.duty.edition).marking.stamped_capacity
    on_plate = Amount(stamped, unit)
    share = sheet.show("stamp-share", stamped / certified, clause, W_s=on_plate, W=Amount(certified, unit))
    within = not exceeds(stamped, certified)
    if not within:
        rounded_up = stamped - certified < 1 < certified / 100
        most = Amount(round_capacity(certified), unit)
        sheet.fail(clause, say("stamp-rounded-up" if rounded_up else "stamp-over", stamped=on_plate, certified=most))
    elif share < SUSPICIOUSLY_LOW:
        sheet.warn(clause, say("stamp-very-low"))
    return StampCheck(within, stamped, certified, str(unit), tuple(sheet.steps), tuple(sheet.findings))


def _in_unit(rating: Rating, unit: str) -> float:
    fluid, capacity = rating.duty.fluid, rating.capacity
    equivalents: dict[str, float] = {rating.unit: capacity}
    if fluid == Fluid.STEAM:
        equivalents["Btu/hr"] = capacity * flow.BTU_PER_LB_OF_STEAM
    elif fluid == Fluid.AIR:
        equivalents["lb/hr"] = flow.air_lb_hr(capacity)
    elif fluid == Fluid.WATER:
        equivalents["lb/hr"] = capacity / flow.water_gpm(1.0)
    for us_unit, value in equivalents.items():
        if (wanted := find_unit(unit)) and (own := find_unit(us_unit)) and converts(wanted, own):
            return from_us(value, us_unit, unit)
    raise Refusal(f"A capacity of {fluid} is not stamped in “{unit}”.")
