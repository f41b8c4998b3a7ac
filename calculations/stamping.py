"""Whether the capacity stamped on a device is within the certified one."""

from dataclasses import dataclass

from calculations import flow
from calculations.arrays import exceeds, require_positive
from calculations.errors import Refusal
from calculations.rating import Rating
from calculations.rounding import readable, round_capacity
from calculations.units import converts, find_unit, from_us
from calculations.vocabulary import Fluid
from calculations.working import Finding, Step
from calculations.worksheet import Worksheet

CLAUSE = "NB-18 1.0"
SUSPICIOUSLY_LOW = 0.5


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
    unit = unit or rating.unit
    require_positive(stamped, "stamped capacity", unit)
    sheet = Worksheet(list(rating.steps[:-1]), list(rating.findings))
    certified = _in_unit(rating, unit)
    if unit != rating.unit:
        sheet.step("In the unit of the stamp", f"from {rating.unit}", certified, unit, "")
    share = sheet.step("Stamped over certified", "W_s/W", stamped / certified, "", CLAUSE, W_s=stamped, W=certified)
    within = not exceeds(stamped, certified)
    if not within:
        rounded = (
            " The excess is under one unit, so it may have been rounded up."
            if stamped - certified < 1 < certified / 100
            else ""
        )
        most = f"{readable(round_capacity(certified))} {unit}"
        sheet.fail(CLAUSE, f"The stamped {readable(stamped)} {unit} is over the certified {most}.{rounded}")
    elif share < SUSPICIOUSLY_LOW:
        sheet.warn(CLAUSE, "The stamp is under half of the certified capacity: check the size, the fluid and the unit.")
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
