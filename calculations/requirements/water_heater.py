"""Potable water heaters, HLW-800.1."""

from collections.abc import Sequence

from calculations.arrays import exceeds, require_positive
from calculations.editions.a99 import A99
from calculations.errors import Refusal
from calculations.requirements.assessment import Assessment, Check, Valve, given, total
from calculations.requirements.inlets import check_inlets
from calculations.vocabulary import Fluid, Section, Service
from calculations.wording import say

# The figure of 1998, for programs that import it. An assessment reads its own edition.
BTU_HR_PER_KW_OF_INPUT = A99.water_heater.btu_hr_per_kw.value


def assess_water_heater(
    mawp_psig: float,
    valves: Sequence[Valve] = (),
    *,
    input_btu_hr: float | None = None,
    power_kw: float | None = None,
    weakest_part_psig: float | None = None,
    edition: str | None = None,
) -> Assessment:
    """In Btu/hr. The input is the greatest allowed, or the burner's where that is marked on the casing."""
    require_positive(mawp_psig, "MAWP", "psig")
    check = Check(valves, "Btu/hr", edition=edition)
    rules = check.edition.water_heater
    if not input_btu_hr and not power_kw:
        raise Refusal("The heat input or the power input is needed.")
    heat = given(input_btu_hr, "heat input", "Btu/hr") if input_btu_hr else 0
    power = given(power_kw, "power input", "kW") if power_kw else 0
    check.unless_stated(input_btu_hr, "absent-output")
    check.unless_stated(power_kw, "absent-power")
    rate = rules.btu_hr_per_kw
    required = check.show_capacity(
        "need-heater-input", heat + rate.value * power, rate.clause, rate=rate.value, Q=heat, E=power
    )
    _check_settings(check, mawp_psig, weakest_part_psig)
    check_inlets(check, Fluid.STEAM, Section.IV, Service.HOT_WATER)
    check.sizes_within(rules.smallest_nps.value, None, rules.smallest_nps.clause)
    rise = rules.rise_pct
    late = [valve for valve in valves if exceeds(valve.set_pressure_psig, mawp_psig)]
    for valve in late:
        check.warn(rise.clause, say("heater-valve-not-credited", number=check.number(valve), rise=rise.value))
    if weakest_part_psig is not None and exceeds(mawp_psig, weakest_part_psig):
        early = [valve for valve in valves if not exceeds(valve.set_pressure_psig, weakest_part_psig)]
        if len(early) < len(valves) and exceeds(required, total(early)):
            check.assume(rise.clause, say("weakest-part-overrun", rise=rise.value, weakest=weakest_part_psig))
    return check.conclude(required, rate.clause, total(valves) - total(late))


def _check_settings(check: Check, mawp_psig: float, weakest_part_psig: float | None) -> None:
    further = check.edition.water_heater.further_valve_pct
    if weakest_part_psig is None:
        limit = check.show("heater-first-valve", mawp_psig, further.clause, MAWP=mawp_psig)
        check.warn(further.clause, say("weakest-part-not-given", mawp=mawp_psig))
    else:
        weakest = given(weakest_part_psig, "lowest rating", "psig")
        limit = min(mawp_psig, weakest)
        check.show("heater-first-valve-by-system", limit, further.clause, MAWP=mawp_psig, p_min=weakest)
    check.one_set_within(check.valves, limit, further.clause)
    if check.valves:
        first = min(valve.set_pressure_psig for valve in check.valves)
        check.all_set_within(check.valves, further.share * first, further.clause)
