"""Pressure vessels: UG-125, UG-128, UG-133 and UG-134."""

from collections.abc import Sequence

from calculations.arrays import exceeds, require_positive
from calculations.conversion.overpressure import can_prorate, prorate
from calculations.errors import Refusal
from calculations.flow import USUAL_UNIT
from calculations.pressure import overpressure_psi, overpressure_rule
from calculations.requirements.assessment import Assessment, Check, Role, Valve, given, in_role
from calculations.requirements.inlets import Gas, check_inlets
from calculations.vocabulary import Fluid, Section, Service, Term
from calculations.wording import Amount, say


class Hazard(Term):
    OPERATING = "operating", "An upset in operation"
    FIRE = "fire", "Fire or other outside heat"
    LIQUEFIED_GAS = "liquefied-gas", "Fire, on a storage vessel for liquefied gas"


def assess_vessel(
    mawp_psig: float,
    fluid: Fluid,
    load: float,
    valves: Sequence[Valve] = (),
    *,
    hazard: Hazard = Hazard.OPERATING,
    prorated: bool = False,
    molecular_weight: float | None = None,
    temperature_f: float | None = None,
    edition: str | None = None,
) -> Assessment:
    """``load`` is the most that can be generated or supplied; it and the capacities are in the fluid's usual unit.

    With ``prorated``, each valve is credited at the pressure that the vessel may reach, UG-133(g). The molecular weight
    and the relieving temperature of a gas serve to check that each valve can flow its capacity.
    """
    require_positive(mawp_psig, "MAWP", "psig")
    if fluid != Fluid.GAS and (molecular_weight is not None or temperature_f is not None):
        raise Refusal(f"A molecular weight and a temperature are for a gas, not for {fluid}. Leave them out.")
    check = Check(valves, USUAL_UNIT[fluid], (Role.MAIN, Role.SUPPLEMENTAL), edition=edition)
    rules = check.edition.vessel
    clause = rules.operating_capacity_clause if hazard == Hazard.OPERATING else rules.fire_capacity_clause
    required = check.show_capacity("need-relief-load", given(load, "relief load"), clause)
    main = in_role(valves, Role.MAIN)
    allowed = _allowed_pressure_psig(check, mawp_psig, hazard, len(main) > 1)
    _check_settings(check, mawp_psig, hazard)
    if fluid == Fluid.STEAM:
        check.note(rules.unfired_boiler_clause, say("vessel-may-be-boiler"))
    if fluid == Fluid.WATER:
        check.sizes_within(rules.smallest_liquid_nps.value, None, rules.smallest_liquid_nps.clause)
    if prorated and not can_prorate(fluid, allowed, edition=edition):
        limit = check.edition.conversions.steam_prorated_to_psig
        check.warn(limit.clause, say("vessel-not-prorated", limit=limit.value))
    service = Service.LIQUEFIED_GAS if hazard == Hazard.LIQUEFIED_GAS else Service.GENERAL
    check_inlets(check, Gas(molecular_weight, temperature_f) if fluid == Fluid.GAS else fluid, Section.VIII, service)
    credited = 0.0
    for number, valve in enumerate(valves, 1):
        if hazard == Hazard.OPERATING and valve.role == Role.SUPPLEMENTAL:
            check.note(rules.fire.clause, say("vessel-valve-for-fire-only", number=number))
        else:
            credited += _credit(check, valve, fluid, service, allowed, prorated)
    return check.conclude(required, clause, credited)


def _allowed_pressure_psig(check: Check, mawp_psig: float, hazard: Hazard, several: bool) -> float:
    rules = check.edition.vessel
    rule = {
        Hazard.OPERATING: rules.several_devices if several else rules.one_device,
        Hazard.FIRE: rules.fire,
        Hazard.LIQUEFIED_GAS: rules.liquefied_gas,
    }[hazard]
    share = rule.percent / 100
    allowed = mawp_psig + max(share * mawp_psig, rule.floor_psi)
    if rule.floor_psi:
        return check.show(
            "vessel-pressure-with-floor", allowed, rule.clause, share=share, floor=rule.floor_psi, MAWP=mawp_psig
        )
    return check.show("vessel-pressure", allowed, rule.clause, factor=1 + share, MAWP=mawp_psig)


def _check_settings(check: Check, mawp_psig: float, hazard: Hazard) -> None:
    rules = check.edition.vessel
    if hazard == Hazard.LIQUEFIED_GAS:
        check.all_set_within(check.valves, mawp_psig, rules.liquefied_gas_setting_clause)
        stamped_at = overpressure_rule(Section.VIII, Service.LIQUEFIED_GAS, check.edition.key)
        check.note(rules.liquefied_gas.clause, say("vessel-liquefied-gas", overpressure=stamped_at.percent))
        return
    main = in_role(check.valves, Role.MAIN)
    further = rules.further_valve_pct
    supplemental = rules.supplemental_valve_pct
    check.one_set_within(main, mawp_psig, further.clause)
    if len(main) > 1:
        check.all_set_within(main, further.share * mawp_psig, further.clause)
    check.all_set_within(in_role(check.valves, Role.SUPPLEMENTAL), supplemental.share * mawp_psig, supplemental.clause)
    if hazard != Hazard.FIRE or len(main) < 2:
        return
    for valve in main:
        if exceeds(valve.set_pressure_psig, mawp_psig):
            twice = say("vessel-valve-serves-twice", number=check.number(valve), clause=rules.fire.clause)
            check.warn(supplemental.clause, twice)


def _credit(check: Check, valve: Valve, fluid: Fluid, service: Service, allowed_psig: float, prorated: bool) -> float:
    edition = check.edition
    number = check.number(valve)
    setting = valve.set_pressure_psig
    open_psig = setting + overpressure_psi(setting, Section.VIII, service, edition=edition.key)
    if exceeds(open_psig, allowed_psig):
        too_late = say("vessel-valve-not-credited", number=number, rated=open_psig, allowed=allowed_psig)
        check.warn(edition.vessel.one_device.clause, too_late)
        return 0.0
    if not prorated or not can_prorate(fluid, allowed_psig, edition=edition.key):
        return valve.capacity
    raised = prorate(valve.capacity, fluid, setting, allowed_psig, service=service, edition=edition.key).value
    return check.show_capacity(
        "vessel-valve-prorated",
        raised,
        edition.conversions.steam_prorated_to_psig.clause,
        number=str(number),
        m=raised / valve.capacity,
        W=Amount(valve.capacity, check.unit),
    )
