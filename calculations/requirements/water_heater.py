"""Potable water heaters, HLW-800.1."""

from collections.abc import Sequence

from calculations.arrays import exceeds, require_positive
from calculations.errors import Refusal
from calculations.requirements.assessment import Assessment, Check, Valve, given, total

BTU_HR_PER_KW_OF_INPUT = 3500


def assess_water_heater(
    mawp_psig: float,
    valves: Sequence[Valve] = (),
    *,
    input_btu_hr: float | None = None,
    power_kw: float | None = None,
    weakest_part_psig: float | None = None,
) -> Assessment:
    """In Btu/hr. The input is the greatest allowed, or the burner's where that is marked on the casing."""
    require_positive(mawp_psig, "MAWP", "psig")
    check, clause = Check(valves, "Btu/hr"), "HLW-800.1(c)"
    if input_btu_hr is None and power_kw is None:
        raise Refusal("The heat input or the power input is needed.")
    heat = 0 if input_btu_hr is None else given(input_btu_hr, "heat input", "Btu/hr")
    power = 0 if power_kw is None else given(power_kw, "power input", "kW")
    required = check.require("Q + 3500·E", heat + BTU_HR_PER_KW_OF_INPUT * power, clause, Q=heat, E=power)
    limit = (
        mawp_psig if weakest_part_psig is None else min(mawp_psig, given(weakest_part_psig, "lowest rating", "psig"))
    )
    check.step("Highest setting of the first valve", "the lowest rating in the system", limit, "psig", "HLW-800.1(b)")
    check.one_set_within(valves, limit, "HLW-800.1(b)")
    if valves:
        check.all_set_within(valves, 1.1 * min(valve.set_pressure_psig for valve in valves), "HLW-800.1(b)")
    check.sizes_within(0.75, None, "HLW-800.1(a)")
    late = [valve for valve in valves if exceeds(valve.set_pressure_psig, mawp_psig)]
    for valve in late:
        check.warn(clause, f"{check.name(valve)} is not credited: it is not fully open at 10% over the MAWP.")
    return check.conclude(required, clause, total(valves) - total(late))
