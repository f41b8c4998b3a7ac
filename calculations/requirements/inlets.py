"""No valve flows more than an ideal nozzle as wide as its inlet. A capacity over that is a slip, and is refused.

Example: NPS ¾ has a bore of 0.824 in. Set at 30 psig on a hot water boiler it relieves at 47.7 psia, so it passes at
most 51.5 × 0.533 × 47.7 = 1,310 lb/hr. A stamp of 650,000 can only be in Btu/hr.
"""

from dataclasses import dataclass

from calculations import flow
from calculations.arrays import exceeds, require_positive
from calculations.editions.model import Overpressure
from calculations.errors import Refusal
from calculations.geometry import STANDARD_BORES_IN, pipe_bore_in
from calculations.geometry.standards import nps_text
from calculations.rating.superheat_table import MAX_FACTOR, SUPERCRITICAL
from calculations.requirements.assessment import Check, Valve
from calculations.rounding import readable, round_capacity
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import Fluid, Section, Service
from calculations.wording import say

LARGEST_PIPE_NPS = max(STANDARD_BORES_IN)
MONATOMIC_K = 5 / 3
"""No ideal gas has a higher k, and so none has a higher C."""
HEAVIEST_GAS = 1000
COLDEST_GAS_F = 0
"""With the one above: more flow than any real gas gives, since the colder a gas can be, the lighter it is."""

_SLIPS = {
    "SCFM": (60, "cubic feet an hour"),
    "gpm": (60, "gallons an hour"),
    "lb/hr": (flow.BTU_PER_LB_OF_STEAM, "Btu/hr"),
}
"""By unit: the factor and the name of a smaller unit in which valves are stamped too."""


@dataclass(frozen=True)
class Gas:
    """The gas or vapor in which the valves are stamped, as far as it is known."""

    molecular_weight: float | None = None
    temperature_f: float | None = None

    def __post_init__(self) -> None:
        if (self.molecular_weight is None) != (self.temperature_f is None):
            raise Refusal("Give both the molecular weight and the temperature of the gas or vapor, or neither.")
        if self.molecular_weight is not None:
            require_positive(self.molecular_weight, "molecular weight")
            flow.rankine(self.temperature_f)

    @property
    def known(self) -> bool:
        return self.molecular_weight is not None


def check_inlets(
    check: Check,
    fluid: Fluid | Gas,
    section: Section | None,
    service: Service = Service.GENERAL,
    *,
    largest_nps: float = LARGEST_PIPE_NPS,
) -> None:
    """The section and service give the overpressure of the stamp; with no section it is at the set pressure.

    A valve with no size is held to ``largest_nps``, and makes the assessment provisional.
    """
    rule = None if section is None else check.edition.overpressures[section, service]
    clause = check.edition.fluid_clauses.steam_formula
    if isinstance(fluid, Gas) and fluid.known and not check.valves:
        raise Refusal(
            "The molecular weight and the temperature serve only to check valves. Add one, or leave them out."
        )
    problems = []
    for number, valve in enumerate(check.valves, 1):
        nps = largest_nps if valve.inlet_nps is None else valve.inlet_nps
        bore = pipe_bore_in(nps)
        if bore is None:
            problems.append(f"Valve {number}: no pipe has the nominal size NPS {readable(nps)}. Give it in inches.")
            continue
        code, most, symbols = _ideal_flow(check, fluid, flow.circle_area_in2(bore), _relieving_psia(valve, rule))
        if exceeds(valve.capacity, most):
            problems.append(_impossible(check, valve, nps, most, is_steam=fluid == Fluid.STEAM))
        elif valve.inlet_nps is None:
            check.assume(clause, say("valve-capacity-unchecked", number=number))
        else:
            check.show_capacity(code, most, clause, number=str(number), **symbols)
            if isinstance(fluid, Gas) and not fluid.known:
                check.assume(clause, say("valve-gas-unknown", number=number))
    if problems:
        raise Refusal(*problems)


def _relieving_psia(valve: Valve, rule: Overpressure | None) -> float:
    """For any setting, since one that is too high is a finding of the assessment and no reason to stop."""
    setting = valve.set_pressure_psig
    over = 0 if rule is None else max(setting * rule.percent / 100, rule.floor_psi)
    return setting + over + ATMOSPHERE_PSIA


def _ideal_flow(check: Check, fluid: Fluid | Gas, area: float, psia: float) -> tuple[str, float, dict[str, float]]:
    """The code of its line of working, the flow in the unit of the check, and the symbols of that line."""
    if isinstance(fluid, Gas):
        weight = fluid.molecular_weight or HEAVIEST_GAS
        temperature_f = COLDEST_GAS_F if fluid.temperature_f is None else fluid.temperature_f
        c = flow.gas_constant(MONATOMIC_K)
        symbols = {"C": c, "A": area, "P": psia, "M": weight, "T": flow.rankine(temperature_f)}
        return "inlet-gas", flow.gas_flow_lb_hr(area, psia, c, weight, temperature_f), symbols
    if fluid == Fluid.WATER:
        drop = psia - ATMOSPHERE_PSIA
        return "inlet-water", flow.water_flow_gpm(area, drop), {"A": area, "ΔP": drop}
    if fluid == Fluid.AIR:
        return "inlet-air", flow.air_flow_scfm(area, psia), {"A": area, "P": psia}
    if flow.is_supercritical(psia):
        gain = MAX_FACTOR[SUPERCRITICAL]
    else:
        gain = flow.high_pressure_factor(psia, Section.I, edition=check.edition.key)
    steam = flow.steam_flow_lb_hr(area, psia) * gain
    symbols = {"A": area, "P": psia, "N": gain}
    if check.unit == "Btu/hr":
        return "inlet-heat", steam * flow.BTU_PER_LB_OF_STEAM, symbols
    return "inlet-steam", steam, symbols


def _impossible(check: Check, valve: Valve, nps: float, most: float, *, is_steam: bool) -> str:
    size = nps_text(nps) if valve.inlet_nps else f"{nps_text(nps)}, the largest that it can be,"
    sentence = (
        f"{check.name(valve)} cannot flow {readable(valve.capacity)} {check.unit}: set at "
        f"{readable(valve.set_pressure_psig)} psig, an ideal nozzle of {size} flows "
        f"{readable(round_capacity(most))} {check.unit}."
    )
    factor, other_unit = _SLIPS.get(check.unit, (1, ""))
    suits_the_fluid = is_steam or check.unit != "lb/hr"
    if suits_the_fluid and not exceeds(valve.capacity / factor, most):
        meant = f"{readable(valve.capacity / factor, 4)} {check.unit}"
        sentence += f" If the stamp is in {other_unit}, the capacity is {meant}."
    return f"{sentence} Check the unit, the decimal point and the inlet size."
