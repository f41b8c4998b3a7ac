"""Parts of a power boiler that need valves of their own, and organic fluid vaporizers."""

from collections.abc import Sequence

from calculations.arrays import exceeds, require_positive
from calculations.errors import Refusal
from calculations.flow import BTU_PER_LB_OF_STEAM
from calculations.requirements.assessment import Assessment, Check, Role, Valve, given, in_role, total
from calculations.requirements.power_boiler import LB_HR_PER_KW, check_boiler_settings
from calculations.rounding import readable

VAPORIZER_MARGIN_PSI = 40


def _check(mawp_psig: float, valves: Sequence[Valve], *roles: Role) -> Check:
    """These clauses give no settings of their own, so those of the boiler proper hold."""
    require_positive(mawp_psig, "MAWP", "psig")
    check = Check(valves, "lb/hr", (Role.MAIN, *roles))
    check.one_set_within(valves, mawp_psig, "PG-67.3")
    check.all_set_within(valves, 1.03 * mawp_psig, "PG-67.3")
    return check


def assess_economizer(mawp_psig: float, absorption_btu_hr: float, valves: Sequence[Valve] = ()) -> Assessment:
    """One that can be shut off from the boiler, PG-67.2.6."""
    check, heat = _check(mawp_psig, valves), given(absorption_btu_hr, "heat absorption", "Btu/hr")
    return check.conclude(check.require("Q/1000", heat / BTU_PER_LB_OF_STEAM, "PG-67.2.6", Q=heat), "PG-67.2.6")


def assess_fired_superheater(
    mawp_psig: float,
    valves: Sequence[Valve] = (),
    *,
    surface_ft2: float | None = None,
    absorption_btu_hr: float | None = None,
    power_kw: float | None = None,
) -> Assessment:
    """One that is separately fired and can be shut off, by any one of the three measures of PG-68.3."""
    check = _check(mawp_psig, valves)
    measures = [
        ("6·x", 6, surface_ft2, "heating surface"),
        ("x/1000", 1 / BTU_PER_LB_OF_STEAM, absorption_btu_hr, "heat absorption"),
        ("3.5·x", LB_HR_PER_KW, power_kw, "power input"),
    ]
    chosen = [measure for measure in measures if measure[2] is not None]
    if len(chosen) != 1:
        raise Refusal("Give exactly one of the heating surface, the heat absorption and the power input.")
    formula, rate, figure, name = chosen[0]
    amount = given(figure, name)
    return check.conclude(check.require(formula, rate * amount, "PG-68.3", x=amount), "PG-68.3")


def assess_reheater(mawp_psig: float, steam_flow_lb_hr: float, valves: Sequence[Valve] = ()) -> Assessment:
    """PG-68.4. These valves never count toward the boiler's."""
    check = _check(mawp_psig, valves, Role.REHEATER_OUTLET)
    required = check.require("the greatest steam flow", given(steam_flow_lb_hr, "steam flow", "lb/hr"), "PG-68.4")
    least = check.step("At the outlet, at least", "0.15·W", 0.15 * required, "lb/hr", "PG-68.4", W=required)
    check.at_least("Too little capacity at the outlet", total(in_role(valves, Role.REHEATER_OUTLET)), least, "PG-68.4")
    return check.conclude(required, "PG-68.4")


def assess_vaporizer(
    mawp_psig: float,
    valves: Sequence[Valve] = (),
    *,
    fuel_per_hr: float,
    heating_value_btu: float,
    latent_heat_btu_lb: float,
    operating_pressure_psig: float | None = None,
) -> Assessment:
    """PVG-12.6. The fuel is in lb or ft³ an hour, and its heating value is for the same unit."""
    require_positive(mawp_psig, "MAWP", "psig")
    check = Check(valves, "lb/hr")
    fuel, value = given(fuel_per_hr, "fuel burned"), given(heating_value_btu, "heat of combustion")
    latent = given(latent_heat_btu_lb, "latent heat", "Btu/lb")
    required = check.require("0.75·C·H/h", 0.75 * fuel * value / latent, "PVG-12.6", C=fuel, H=value, h=latent)
    check_boiler_settings(check, mawp_psig)
    if operating_pressure_psig is None:
        check.warn("PVG-12.1", "No operating pressure was given; the MAWP must be at least 40 psi over it.")
    elif exceeds(least := given(operating_pressure_psig, "operating pressure") + VAPORIZER_MARGIN_PSI, mawp_psig):
        check.fail("PVG-12.1", f"The MAWP must be at least {readable(least)} psig, 40 psi over the operating pressure.")
    return check.conclude(required, "PVG-12.6")
