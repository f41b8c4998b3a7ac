"""Parts of a power boiler that need valves of their own, and organic fluid vaporizers."""

from collections.abc import Sequence

from calculations.arrays import exceeds, require_positive
from calculations.editions.a99 import A99
from calculations.errors import Refusal
from calculations.flow import BTU_PER_LB_OF_STEAM
from calculations.requirements.assessment import Assessment, Check, Role, Valve, given, in_role, total
from calculations.requirements.inlets import Gas, check_inlets
from calculations.requirements.power_boiler import check_boiler_settings, check_pair, credits_lb_hr
from calculations.vocabulary import Fluid, Section, Service
from calculations.wording import say

# The figure of 1998, for programs that import it. An assessment reads its own edition.
VAPORIZER_MARGIN_PSI = A99.boiler_parts.vaporizer_margin_psi.value


def _check(mawp_psig: float, valves: Sequence[Valve], edition: str | None, *roles: Role) -> Check:
    """These clauses give no settings of their own, so those of the boiler proper hold."""
    require_positive(mawp_psig, "MAWP", "psig")
    check = Check(valves, "lb/hr", (Role.MAIN, *roles), edition=edition)
    most = check.edition.power_boiler.highest_setting_pct
    check.one_set_within(valves, mawp_psig, most.clause)
    allowed = check.show("highest-setting", most.share * mawp_psig, most.clause, factor=most.share, MAWP=mawp_psig)
    check.all_set_within(valves, allowed, most.clause)
    check_inlets(check, Fluid.STEAM, Section.I)
    return check


def assess_economizer(
    mawp_psig: float, absorption_btu_hr: float, valves: Sequence[Valve] = (), *, edition: str | None = None
) -> Assessment:
    """One that can be shut off from the boiler, PG-67.2.6."""
    check = _check(mawp_psig, valves, edition)
    clause = check.edition.boiler_parts.economizer_clause
    heat = given(absorption_btu_hr, "heat absorption", "Btu/hr")
    required = check.show_capacity("need-by-heat", heat / BTU_PER_LB_OF_STEAM, clause, Q=heat)
    return check.conclude(required, clause)


def assess_fired_superheater(
    mawp_psig: float,
    valves: Sequence[Valve] = (),
    *,
    surface_ft2: float | None = None,
    absorption_btu_hr: float | None = None,
    power_kw: float | None = None,
    edition: str | None = None,
) -> Assessment:
    """One that is separately fired and can be shut off, by any one of the three measures of PG-68.3."""
    check = _check(mawp_psig, valves, edition)
    rules = check.edition.boiler_parts
    clause = rules.superheater_lb_hr_per_ft2.clause
    if sum(measure is not None for measure in (surface_ft2, absorption_btu_hr, power_kw)) != 1:
        raise Refusal("Give exactly one of the heating surface, the heat absorption and the power input.")
    if surface_ft2 is not None:
        surface = given(surface_ft2, "heating surface")
        rate = rules.superheater_lb_hr_per_ft2.value
        required = check.show_capacity("need-superheater-surface", rate * surface, clause, rate=rate, x=surface)
    elif absorption_btu_hr is not None:
        heat = given(absorption_btu_hr, "heat absorption")
        required = check.show_capacity("need-superheater-heat", heat * (1 / BTU_PER_LB_OF_STEAM), clause, x=heat)
    else:
        power = given(power_kw, "power input")
        rate = rules.superheater_lb_hr_per_kw
        required = check.show_capacity("need-superheater-power", rate * power, clause, rate=rate, x=power)
    return check.conclude(required, clause)


def assess_reheater(
    mawp_psig: float, steam_flow_lb_hr: float, valves: Sequence[Valve] = (), *, edition: str | None = None
) -> Assessment:
    """PG-68.4. These valves never count toward the boiler's."""
    check = _check(mawp_psig, valves, edition, Role.REHEATER_OUTLET)
    rule = check.edition.boiler_parts.reheater_outlet_pct
    required = check.show_capacity("need-reheater", given(steam_flow_lb_hr, "steam flow", "lb/hr"), rule.clause)
    least = check.show("reheater-outlet", rule.share * required, rule.clause, share=rule.share, W=required)
    check.at_least(say("reheater-outlet-short"), total(in_role(valves, Role.REHEATER_OUTLET)), least, rule.clause)
    return check.conclude(required, rule.clause)


def assess_vaporizer(
    mawp_psig: float,
    valves: Sequence[Valve] = (),
    *,
    fuel_per_hr: float,
    heating_value_btu: float,
    latent_heat_btu_lb: float,
    operating_pressure_psig: float | None = None,
    molecular_weight: float | None = None,
    temperature_f: float | None = None,
    edition: str | None = None,
) -> Assessment:
    """PVG-12.6. The fuel is in lb or ft³ an hour, and its heating value is for the same unit.

    The vapor's molecular weight and relieving temperature serve to check that each valve can flow its capacity.
    """
    require_positive(mawp_psig, "MAWP", "psig")
    check = Check(valves, "lb/hr", edition=edition)
    rule = check.edition.boiler_parts.vaporizer_heat_pct
    fuel = given(fuel_per_hr, "fuel burned")
    heating_value = given(heating_value_btu, "heat of combustion")
    latent = given(latent_heat_btu_lb, "latent heat", "Btu/lb")
    vapor = rule.share * fuel * heating_value / latent
    required = check.show_capacity(
        "need-vaporizer", vapor, rule.clause, share=rule.share, C=fuel, H=heating_value, h=latent
    )
    check_boiler_settings(check, mawp_psig)
    check_pair(check, valves, twin=False)
    _check_margin(check, mawp_psig, operating_pressure_psig)
    check_inlets(check, Gas(molecular_weight, temperature_f), Section.I, Service.ORGANIC_VAPOR)
    return check.conclude(required, rule.clause, sum(credits_lb_hr(check, mawp_psig)))


def _check_margin(check: Check, mawp_psig: float, operating_psig: float | None) -> None:
    margin = check.edition.boiler_parts.vaporizer_margin_psi
    if operating_psig is None:
        check.assume(margin.clause, say("vaporizer-pressure-not-given", margin=margin.value))
        return
    least = given(operating_psig, "operating pressure") + margin.value
    check.show("vaporizer-least-mawp", least, margin.clause, margin=margin.value, p=operating_psig)
    if exceeds(least, mawp_psig):
        check.fail(margin.clause, say("vaporizer-margin-short", least=least, margin=margin.value))
    for valve in check.valves:
        if not exceeds(valve.set_pressure_psig, operating_psig):
            check.fail(margin.clause, say("vaporizer-valve-open", number=check.number(valve), pressure=operating_psig))
