"""A power boiler with a fixed waterline, or a high-temperature water boiler: PG-67, PG-68.1, PG-68.2 and PG-71.1."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from calculations.arrays import exceeds, require_not_negative, require_positive
from calculations.errors import Refusal
from calculations.flow import BTU_PER_LB_OF_STEAM
from calculations.pressure import overpressure_psi
from calculations.requirements.assessment import Assessment, Check, Role, Valve, given, in_role, total
from calculations.rounding import readable
from calculations.vocabulary import Section, Term

LB_HR_PER_KW = 3.5


class BoilerKind(Term):
    STEAM = "steam", "Fired steam boiler"
    WASTE_HEAT = "waste-heat", "Waste heat boiler"
    ELECTRIC = "electric", "Electric boiler"
    HIGH_TEMPERATURE_WATER = "high-temperature-water", "High-temperature water boiler"


@dataclass(frozen=True, kw_only=True)
class PowerBoiler:
    mawp_psig: float
    kind: BoilerKind = BoilerKind.STEAM
    steaming_capacity_lb_hr: float | None = None
    auxiliary_firing_lb_hr: float = 0.0
    auxiliary_replaces_waste_heat: bool = False
    output_btu_hr: float | None = None
    power_kw: float | None = None
    bare_surface_ft2: float | None = None
    extended_surface_ft2: float = 0.0
    has_superheater: bool = False
    twin_valves: bool = False
    """On a Y-base, or two in one body."""


def assess_power_boiler(boiler: PowerBoiler, valves: Sequence[Valve] = ()) -> Assessment:
    """
    >>> assess_power_boiler(PowerBoiler(mawp_psig=150, kind=BoilerKind.ELECTRIC, power_kw=200)).required
    700.0
    """
    require_positive(boiler.mawp_psig, "MAWP", "psig")
    check = Check(valves, "lb/hr", (Role.MAIN, Role.SUPERHEATER))
    required, drum = _required_lb_hr(check, boiler), in_role(valves, Role.MAIN)
    _check_number(check, boiler, required)
    check_boiler_settings(check, boiler.mawp_psig, limit_range=boiler.kind != BoilerKind.HIGH_TEMPERATURE_WATER)
    if len(drum) < len(valves):
        check.at_least("The valves on the boiler proper are under 75%", total(drum), 0.75 * required, "PG-68.2")
    elif valves and boiler.has_superheater:
        check.fail("PG-68.1", "An attached superheater needs a valve of its own.")
    _check_pair(check, drum, boiler.twin_valves)
    return check.conclude(required, "PG-67.2")


def _required_lb_hr(check: Check, boiler: PowerBoiler) -> float:
    """The greatest that any figure given calls for; the kind of boiler says which one must be given."""
    needs = []
    if boiler.kind == BoilerKind.HIGH_TEMPERATURE_WATER or boiler.output_btu_hr is not None:
        heat = given(boiler.output_btu_hr, "greatest output", "Btu/hr")
        needs.append(check.step("By output", "Q/1000", heat / BTU_PER_LB_OF_STEAM, "lb/hr", "PG-67.2.4", Q=heat))
    if boiler.kind == BoilerKind.ELECTRIC or boiler.power_kw is not None:
        power = given(boiler.power_kw, "power input", "kW")
        needs.append(check.step("By power", "3.5·E", LB_HR_PER_KW * power, "lb/hr", "PG-67.2.3", E=power))
        check.warn("PG-67.2.3", "The 3.5 lb/hr for each kW is the rate of PG-68.3 and HG-400.1; confirm it in PEB-15.")
    steaming = boiler.kind in (BoilerKind.STEAM, BoilerKind.WASTE_HEAT)
    if steaming or boiler.steaming_capacity_lb_hr is not None or boiler.auxiliary_firing_lb_hr:
        needs.append(_steaming_lb_hr(check, boiler))
    return check.require("the greatest of these", max(needs), "PG-67.2.1")


def _steaming_lb_hr(check: Check, boiler: PowerBoiler) -> float:
    steam, extra = given(boiler.steaming_capacity_lb_hr, "steaming capacity", "lb/hr"), boiler.auxiliary_firing_lb_hr
    require_not_negative(extra, "auxiliary firing", "lb/hr")
    if not extra:
        return check.step("By steaming capacity", "as designed", steam, "lb/hr", "PG-67.2.1")
    formula, value = (
        ("max(W, W_a)", max(steam, extra)) if boiler.auxiliary_replaces_waste_heat else ("W + W_a", steam + extra)
    )
    return check.step("With auxiliary firing", formula, value, "lb/hr", "PG-67.2.2", W=steam, W_a=extra)


def _check_number(check: Check, boiler: PowerBoiler, required: float) -> None:
    bare, extended = boiler.bare_surface_ft2, boiler.extended_surface_ft2
    if bare is None and boiler.kind != BoilerKind.ELECTRIC and len(check.valves) == 1:
        raise Refusal("The bare tube heating surface is needed, to tell whether one valve is enough (PG-67.1).")
    bare = bare or 0
    require_not_negative(bare, "bare tube heating surface", "ft²")
    require_not_negative(extended, "extended heating surface", "ft²")
    large = exceeds(bare, 500) or (exceeds(bare + extended, 500) and exceeds(required, 4000))
    if large or exceeds(boiler.power_kw or 0, 1100):
        record = check.fail if len(check.valves) == 1 else check.note
        record("PG-67.1", "A boiler of this size needs at least two valves.")


def check_boiler_settings(check: Check, mawp_psig: float, *, limit_range: bool = True) -> None:
    """PG-67.3, and the 6% of PG-67.2."""
    drum = in_role(check.valves, Role.MAIN)
    check.one_set_within(drum, mawp_psig, "PG-67.3")
    highest_allowed = check.step(
        "Highest setting allowed", "1.03·MAWP", 1.03 * mawp_psig, "psig", "PG-67.3", MAWP=mawp_psig
    )
    check.all_set_within(check.valves, highest_allowed, "PG-67.3")
    if not drum:
        return
    highest = max(valve.set_pressure_psig for valve in check.valves)
    settings = [valve.set_pressure_psig for valve in drum]
    if limit_range and exceeds(spread := max(settings) - min(settings), 0.1 * highest):
        check.fail("PG-67.3", f"The settings span {readable(spread)} psi; the limit is {readable(0.1 * highest)} psi.")
    if exceeds(overpressure_psi(highest, Section.I), 0.06 * highest):
        check.warn(
            "PG-67.2", "These valves are rated 2 psi over their setting, which is more than the 6% rise allowed."
        )


def _check_pair(check: Check, drum: Sequence[Valve], twin: bool) -> None:
    """Of more than two valves, any two may be the twins: the closest pair is held to the limit."""
    if len(drum) < 2 or (len(drum) > 2 and not twin):
        return
    smaller, larger = max(pairwise(sorted(valve.capacity for valve in drum)), key=lambda pair: pair[0] / pair[1])
    if twin:
        check.at_least("Twin valves must be about equal (within 10%); the smaller", smaller, 0.9 * larger, "PG-71.1")
    else:
        check.at_least("The smaller of two valves is under half of the larger", smaller, 0.5 * larger, "PG-71.1")
