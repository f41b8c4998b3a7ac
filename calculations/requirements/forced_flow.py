"""A forced-flow steam generator with no fixed waterline, protected as PG-67.4 allows."""

from collections.abc import Sequence

from calculations.arrays import exceeds, require_positive
from calculations.editions.a99 import A99
from calculations.editions.limits import Limit
from calculations.requirements.assessment import Assessment, Check, Role, Valve, in_role, total
from calculations.requirements.inlets import check_inlets
from calculations.vocabulary import Fluid, Section, Service
from calculations.wording import say

# The figures of 1998, for programs that import them. An assessment reads its own edition.
MIN_POWER_ACTUATED_SHARE = A99.forced_flow.least_power_actuated_pct.share
MAX_POWER_ACTUATED_CREDIT = A99.forced_flow.most_power_actuated_credit_pct.share
ALTERNATE_FROM_LB_HR = A99.forced_flow.alternative_from_lb_hr.value


def assess_forced_flow(
    mawp_psig: float,
    steaming_capacity_lb_hr: float,
    valves: Sequence[Valve] = (),
    *,
    trip_controls: bool = False,
    edition: str | None = None,
) -> Assessment:
    """``trip_controls`` claims the alternative of PG-67.4.3: a unit system whose controls cut fuel and feedwater."""
    require_positive(mawp_psig, "MAWP", "psig")
    require_positive(steaming_capacity_lb_hr, "steaming capacity", "lb/hr")
    check = Check(valves, "lb/hr", (Role.MAIN, Role.SUPERHEATER, Role.POWER_ACTUATED), edition=edition)
    rules = check.edition.forced_flow
    steam = steaming_capacity_lb_hr
    powered = in_role(valves, Role.POWER_ACTUATED)
    spring = in_role(valves, Role.MAIN, Role.SUPERHEATER)
    check_inlets(check, Fluid.STEAM, Section.I, Service.FORCED_FLOW)

    least = _share_of_steam(check, "least-power-actuated", rules.least_power_actuated_pct, steam)
    clause = rules.least_power_actuated_pct.clause
    check.at_least(say("forced-flow-power-actuated-short"), total(powered), least, clause)
    check.all_set_within(powered, mawp_psig, clause)
    if valves and not in_role(valves, Role.SUPERHEATER):
        check.fail(check.edition.power_boiler.superheater_clause, say("forced-flow-superheater-needs-valve"))
    if trip_controls:
        return _alternative(check, mawp_psig, steam, spring)

    required = check.show_capacity("need-steaming-capacity", steam, rules.capacity_clause)
    most = _share_of_steam(check, "most-power-actuated", rules.most_power_actuated_credit_pct, steam)
    check.all_set_within(spring, _highest_setting(check, rules.highest_setting_pct, mawp_psig), rules.capacity_clause)
    return check.conclude(required, rules.capacity_clause, total(spring) + min(total(powered), most))


def _alternative(check: Check, mawp_psig: float, steam: float, spring: Sequence[Valve]) -> Assessment:
    rules = check.edition.forced_flow
    smallest = rules.alternative_from_lb_hr
    if exceeds(smallest.value, steam):
        check.fail(smallest.clause, say("forced-flow-too-small", least=smallest.value))
        required = check.show_capacity("need-steaming-capacity", steam, rules.capacity_clause)
        return check.conclude(required, rules.capacity_clause, total(spring))
    fewest = rules.alternative_least_valves
    if check.valves and len(spring) < fewest.value:
        two = fewest.value == 2
        too_few = say("forced-flow-needs-two-valves") if two else say("forced-flow-needs-valves", count=fewest.value)
        check.fail(fewest.clause, too_few)
    setting = rules.alternative_highest_setting_pct
    check.all_set_within(spring, _highest_setting(check, setting, mawp_psig), setting.clause)
    check.warn(rules.alternative_controls_clause, say("forced-flow-controls", clause=rules.alternative_clause))
    required = _share_of_steam(check, "need-share-of-steam", rules.alternative_capacity_pct, steam)
    return check.conclude(required, rules.alternative_capacity_pct.clause, total(spring))


def _share_of_steam(check: Check, code: str, rule: Limit, steam: float) -> float:
    return check.show_capacity(code, rule.share * steam, rule.clause, share=rule.share, W=steam)


def _highest_setting(check: Check, rule: Limit, mawp_psig: float) -> float:
    return check.show("highest-setting", rule.share * mawp_psig, rule.clause, factor=rule.share, MAWP=mawp_psig)
