"""A forced-flow steam generator with no fixed waterline, protected as PG-67.4 allows."""

from collections.abc import Sequence

from calculations.arrays import exceeds, require_positive
from calculations.requirements.assessment import Assessment, Check, Role, Valve, in_role, total

MIN_POWER_ACTUATED_SHARE, MAX_POWER_ACTUATED_CREDIT = 0.10, 0.30
ALTERNATE_FROM_LB_HR = 1_000_000


def assess_forced_flow(
    mawp_psig: float, steaming_capacity_lb_hr: float, valves: Sequence[Valve] = (), *, trip_controls: bool = False
) -> Assessment:
    """``trip_controls`` claims the alternative of PG-67.4.3: a unit system whose controls cut fuel and feedwater."""
    require_positive(mawp_psig, "MAWP", "psig")
    require_positive(steaming_capacity_lb_hr, "steaming capacity", "lb/hr")
    check, steam = Check(valves, "lb/hr", (Role.MAIN, Role.SUPERHEATER, Role.POWER_ACTUATED)), steaming_capacity_lb_hr
    powered, spring = in_role(valves, Role.POWER_ACTUATED), in_role(valves, Role.MAIN, Role.SUPERHEATER)
    least = check.step(
        "Power-actuated, at least", "0.10·W", MIN_POWER_ACTUATED_SHARE * steam, "lb/hr", "PG-67.4.1", W=steam
    )
    check.at_least("Too little power-actuated capacity", total(powered), least, "PG-67.4.1")
    check.all_set_within(powered, mawp_psig, "PG-67.4.1")
    if valves and not in_role(valves, Role.SUPERHEATER):
        check.fail("PG-68.1", "The superheater needs a spring-loaded valve of its own.")
    if trip_controls:
        return _alternate(check, mawp_psig, steam, spring)
    required = check.require("the steaming capacity", steam, "PG-67.4.2")
    most = check.step(
        "Power-actuated credit, at most", "0.30·W", MAX_POWER_ACTUATED_CREDIT * steam, "lb/hr", "PG-67.4.2", W=steam
    )
    limit = check.step("Highest setting allowed", "1.17·MAWP", 1.17 * mawp_psig, "psig", "Fig. PG-67.4", MAWP=mawp_psig)
    check.all_set_within(spring, limit, "PG-67.4.2")
    return check.conclude(required, "PG-67.4.2", total(spring) + min(total(powered), most))


def _alternate(check: Check, mawp_psig: float, steam: float, spring: Sequence[Valve]) -> Assessment:
    clause = "PG-67.4.3.3"
    if exceeds(ALTERNATE_FROM_LB_HR, steam):
        check.fail("PG-67.4.3.1", "The alternative is only for boilers of 1,000,000 lb/hr or more.")
        return check.conclude(check.require("the steaming capacity", steam, "PG-67.4.2"), "PG-67.4.2", total(spring))
    if check.valves and len(spring) < 2:
        check.fail(clause, "At least two spring-loaded valves are needed.")
    limit = check.step("Highest setting allowed", "1.20·MAWP", 1.2 * mawp_psig, "psig", clause, MAWP=mawp_psig)
    check.all_set_within(spring, limit, clause)
    check.warn("PG-67.4.3.2", "The controls, trips and power supplies of PG-67.4.3 must be verified on the plant.")
    return check.conclude(check.require("0.10·W", 0.1 * steam, clause, W=steam), clause, total(spring))
