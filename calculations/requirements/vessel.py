"""Pressure vessels: UG-125, UG-128, UG-133 and UG-134."""

from collections.abc import Sequence

from calculations.arrays import exceeds, require_positive
from calculations.conversion.overpressure import can_prorate, prorate
from calculations.flow import USUAL_UNIT
from calculations.pressure import overpressure_psi
from calculations.requirements.assessment import Assessment, Check, Role, Valve, given, in_role
from calculations.rounding import readable
from calculations.vocabulary import Fluid, Section, Service, Term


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
) -> Assessment:
    """``load`` is the most that can be generated or supplied; it and the capacities are in the fluid's usual unit.

    With ``prorated``, each valve is credited at the pressure that the vessel may reach, UG-133(g).
    """
    require_positive(mawp_psig, "MAWP", "psig")
    check = Check(valves, USUAL_UNIT[fluid], (Role.MAIN, Role.SUPPLEMENTAL))
    clause = "UG-133(a)" if hazard == Hazard.OPERATING else "UG-133(b)"
    required = check.require("the relief load", given(load, "relief load"), clause)
    main = in_role(valves, Role.MAIN)
    allowed = _allowed_pressure_psig(check, mawp_psig, hazard, len(main) > 1)
    _check_settings(check, mawp_psig, hazard)
    if fluid == Fluid.STEAM:
        check.note("UG-125(b)", "If the vessel is an unfired steam boiler, the rules of Section I apply instead.")
    if fluid == Fluid.WATER:
        check.sizes_within(0.5, None, "UG-128")
    if prorated and not can_prorate(fluid, allowed):
        check.warn("UG-133(g)", "Liquids, and steam over 1,500 psig, are not prorated: stamped capacities are used.")
    serving = main if hazard == Hazard.OPERATING else valves
    service = Service.LIQUEFIED_GAS if hazard == Hazard.LIQUEFIED_GAS else Service.GENERAL
    credits = [_credit(check, valve, fluid, service, allowed, prorated) for valve in serving]
    return check.conclude(required, clause, sum(credits))


def _allowed_pressure_psig(check: Check, mawp_psig: float, hazard: Hazard, several: bool) -> float:
    share, floor, clause = {
        Hazard.OPERATING: (0.16, 4, "UG-125(c)(1)") if several else (0.10, 3, "UG-125(c)"),
        Hazard.FIRE: (0.21, 0, "UG-125(c)(2)"),
        Hazard.LIQUEFIED_GAS: (0.20, 0, "UG-125(c)(3)"),
    }[hazard]
    formula = f"MAWP + max({share:.2f}·MAWP, {floor})" if floor else f"{1 + share:.2f}·MAWP"
    allowed = mawp_psig + max(share * mawp_psig, floor)
    return check.step("Highest pressure allowed", formula, allowed, "psig", clause, MAWP=mawp_psig)


def _check_settings(check: Check, mawp_psig: float, hazard: Hazard) -> None:
    if hazard == Hazard.LIQUEFIED_GAS:
        check.all_set_within(check.valves, mawp_psig, "UG-125(c)(3)(b)")
        check.note(
            "UG-125(c)(3)", "Capacities are those stamped at 20% overpressure. Ullage and MAWP need their own check."
        )
        return
    main = in_role(check.valves, Role.MAIN)
    check.one_set_within(main, mawp_psig, "UG-134(a)")
    if len(main) > 1:
        check.all_set_within(main, 1.05 * mawp_psig, "UG-134(a)")
    check.all_set_within(in_role(check.valves, Role.SUPPLEMENTAL), 1.1 * mawp_psig, "UG-134(b)")
    for valve in main if hazard == Hazard.FIRE and len(main) > 1 else ():
        if exceeds(valve.set_pressure_psig, mawp_psig):
            check.warn(
                "UG-134(b)",
                f"{check.name(valve)} serves both in operation and in a fire, and is set over the MAWP. "
                "UG-125(c)(2) allows that and this clause does not: confirm it with the inspector.",
            )


def _credit(check: Check, valve: Valve, fluid: Fluid, service: Service, allowed_psig: float, prorated: bool) -> float:
    setting = valve.set_pressure_psig
    if exceeds(open_psig := setting + overpressure_psi(setting, Section.VIII, service), allowed_psig):
        check.warn(
            "UG-125(c)",
            f"{check.name(valve)} is not credited: it is rated at {readable(open_psig)} psig, and the vessel "
            f"may reach only {readable(allowed_psig)} psig.",
        )
        return 0.0
    if not prorated or not can_prorate(fluid, allowed_psig):
        return valve.capacity
    raised = prorate(valve.capacity, fluid, setting, allowed_psig, service=service).value
    label, multiplier = f"{check.name(valve)}, prorated", raised / valve.capacity
    return check.step(label, "m·W", raised, check.unit, "UG-133(g)", m=multiplier, W=valve.capacity)
