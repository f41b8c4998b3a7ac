"""A power boiler with a fixed waterline, or a high-temperature water boiler: PG-67, PG-68.1, PG-68.2 and PG-71.1."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from calculations.arrays import exceeds, require_not_negative, require_positive
from calculations.editions.a99 import A99
from calculations.errors import Refusal
from calculations.flow import BTU_PER_LB_OF_STEAM
from calculations.pressure import overpressure_psi, rating_pressure_psia
from calculations.requirements.assessment import Assessment, Check, Role, Valve, given, in_role
from calculations.requirements.inlets import check_inlets
from calculations.units import ATMOSPHERE_PSIA
from calculations.unstated import NOT_GIVEN
from calculations.vocabulary import Fluid, Section, Term
from calculations.wording import say

# The figure of 1998, for programs that import it. An assessment reads its own edition.
LB_HR_PER_KW = A99.power_boiler.lb_hr_per_kw.value


class BoilerKind(Term):
    STEAM = "steam", "Fired steam boiler"
    WASTE_HEAT = "waste-heat", "Waste heat boiler"
    ELECTRIC = "electric", "Electric boiler"
    HIGH_TEMPERATURE_WATER = "high-temperature-water", "High-temperature water boiler"


@dataclass(frozen=True, kw_only=True)
class PowerBoiler:
    """What is left out is taken to be absent, with a warning. Give 0 or False to say that it is."""

    mawp_psig: float
    kind: BoilerKind = BoilerKind.STEAM
    steaming_capacity_lb_hr: float | None = None
    auxiliary_firing_lb_hr: float = NOT_GIVEN
    auxiliary_replaces_waste_heat: bool = False
    output_btu_hr: float | None = None
    power_kw: float | None = None
    bare_surface_ft2: float | None = None
    extended_surface_ft2: float = NOT_GIVEN
    has_superheater: bool | None = None
    twin_valves: bool | None = None
    """On a Y-base, or two in one body."""


def assess_power_boiler(boiler: PowerBoiler, valves: Sequence[Valve] = (), *, edition: str | None = None) -> Assessment:
    """
    >>> assess_power_boiler(PowerBoiler(mawp_psig=150, kind=BoilerKind.ELECTRIC, power_kw=200)).required
    700.0
    """
    require_positive(boiler.mawp_psig, "MAWP", "psig")
    check = Check(valves, "lb/hr", (Role.MAIN, Role.SUPERHEATER), edition=edition)
    rules = check.edition.power_boiler
    required = _required_lb_hr(check, boiler)
    drum = in_role(valves, Role.MAIN)
    _check_number(check, boiler, required)
    check_boiler_settings(check, boiler.mawp_psig, limit_range=boiler.kind != BoilerKind.HIGH_TEMPERATURE_WATER)
    check_inlets(check, Fluid.STEAM, Section.I)
    credits = credits_lb_hr(check, boiler.mawp_psig)
    if len(drum) < len(valves):
        least = rules.boiler_proper_pct
        on_drum = sum(credit for valve, credit in zip(valves, credits, strict=True) if valve.role == Role.MAIN)
        check.at_least(say("boiler-proper-short", least=least.value), on_drum, least.share * required, least.clause)
    elif valves:
        check.unless_stated(boiler.has_superheater, "absent-superheater")
        if boiler.has_superheater:
            check.fail(rules.superheater_clause, say("superheater-needs-valve"))
    if len(drum) > 1:
        check.unless_stated(boiler.twin_valves, "absent-twins")
    check_pair(check, drum, bool(boiler.twin_valves))
    return check.conclude(required, rules.rise_pct.clause, sum(credits))


def credits_lb_hr(check: Check, mawp_psig: float) -> list[float]:
    """What each valve flows with the pressure 6% over the MAWP or over the highest setting, whichever is lower.

    Example: with an MAWP of 200 psig the boiler may reach 212 psig. A valve set at 206 psig is stamped at 212.18 psig,
    so it counts for 226.7/226.88 of its stamp. No valve counts for more than its stamp.
    """
    if not check.valves:
        return []
    rise = check.edition.power_boiler.rise_pct
    factor = (100 + rise.value) / 100
    highest = max(valve.set_pressure_psig for valve in check.valves)
    if highest < mawp_psig:
        allowed = check.show("boiler-pressure-by-setting", factor * highest, rise.clause, factor=factor, p=highest)
    else:
        allowed = check.show("boiler-pressure-by-mawp", factor * mawp_psig, rise.clause, factor=factor, MAWP=mawp_psig)
    allowed_psia = allowed + ATMOSPHERE_PSIA
    credits = []
    for number, valve in enumerate(check.valves, 1):
        credit = valve.capacity
        rated_psia = rating_pressure_psia(valve.set_pressure_psig, Section.I, edition=check.edition.key)
        if exceeds(rated_psia, allowed_psia):
            credit *= allowed_psia / rated_psia
            symbols = {"W": valve.capacity, "P": allowed_psia, "P_0": rated_psia}
            check.show("boiler-valve-lowered", credit, rise.clause, number=str(number), **symbols)
        credits.append(credit)
    return credits


def _required_lb_hr(check: Check, boiler: PowerBoiler) -> float:
    """The greatest that any figure given calls for; the kind of boiler says which one must be given."""
    rules = check.edition.power_boiler
    check.unless_stated(boiler.power_kw, "absent-power")
    check.unless_stated(boiler.auxiliary_firing_lb_hr, "absent-auxiliary-firing")
    check.unless_stated(boiler.steaming_capacity_lb_hr, "absent-steaming")
    check.unless_stated(boiler.output_btu_hr, "absent-rated-output")
    needs = []
    if boiler.kind == BoilerKind.HIGH_TEMPERATURE_WATER or boiler.output_btu_hr:
        heat = given(boiler.output_btu_hr, "greatest output", "Btu/hr")
        needs.append(check.show("steam-by-output", heat / BTU_PER_LB_OF_STEAM, rules.output_clause, Q=heat))
    if boiler.kind == BoilerKind.ELECTRIC or boiler.power_kw:
        power = given(boiler.power_kw, "power input", "kW")
        rate = rules.lb_hr_per_kw
        needs.append(check.show("steam-by-power", rate.value * power, rate.clause, rate=rate.value, E=power))
        clauses = {"source": rules.rate_borrowed_from, "clause": rules.electric_boiler_clause}
        check.warn(rate.clause, say("boiler-rate-borrowed", rate=rate.value, **clauses))
    steaming = boiler.kind in (BoilerKind.STEAM, BoilerKind.WASTE_HEAT)
    if steaming or boiler.steaming_capacity_lb_hr or boiler.auxiliary_firing_lb_hr:
        needs.append(_steaming_lb_hr(check, boiler))
    return check.show_capacity("need-greatest", max(needs), rules.steaming_clause)


def _steaming_lb_hr(check: Check, boiler: PowerBoiler) -> float:
    rules = check.edition.power_boiler
    steam = given(boiler.steaming_capacity_lb_hr, "steaming capacity", "lb/hr")
    extra = boiler.auxiliary_firing_lb_hr
    require_not_negative(extra, "auxiliary firing", "lb/hr")
    if not extra:
        return check.show("steam-as-designed", steam, rules.steaming_clause)
    if boiler.auxiliary_replaces_waste_heat:
        return check.show("steam-or-auxiliary", max(steam, extra), rules.auxiliary_firing_clause, W=steam, W_a=extra)
    return check.show("steam-with-auxiliary", steam + extra, rules.auxiliary_firing_clause, W=steam, W_a=extra)


def _check_number(check: Check, boiler: PowerBoiler, required: float) -> None:
    rules = check.edition.power_boiler
    most = rules.one_valve_surface_ft2
    has_surface = boiler.bare_surface_ft2 is not None and bool(boiler.bare_surface_ft2 or boiler.extended_surface_ft2)
    if not has_surface and boiler.kind != BoilerKind.ELECTRIC and len(check.valves) == 1:
        raise Refusal(f"The bare tube heating surface is needed, to tell whether one valve is enough ({most.clause}).")
    bare = boiler.bare_surface_ft2 or 0
    extended = boiler.extended_surface_ft2
    require_not_negative(bare, "bare tube heating surface", "ft²")
    require_not_negative(extended, "extended heating surface", "ft²")
    if bare or extended:
        check.show("boiler-surface", bare + extended, most.clause, S=bare, S_e=extended)
    if len(check.valves) < 2:
        check.unless_stated(boiler.bare_surface_ft2, "absent-bare-surface")
        if exceeds(required, rules.one_valve_steam_lb_hr):
            check.unless_stated(extended, "absent-extended-surface")
    large = (
        exceeds(bare, most.value)
        or (exceeds(bare + extended, most.value) and exceeds(required, rules.one_valve_steam_lb_hr))
        or exceeds(boiler.power_kw or 0, rules.one_valve_power_kw)
    )
    if large:
        record = check.fail if len(check.valves) == 1 else check.note
        record(most.clause, say("boiler-needs-two-valves"))


def check_boiler_settings(check: Check, mawp_psig: float, *, limit_range: bool = True) -> None:
    """PG-67.3, and the 6% of PG-67.2."""
    rules = check.edition.power_boiler
    most = rules.highest_setting_pct
    drum = in_role(check.valves, Role.MAIN)
    check.one_set_within(drum, mawp_psig, most.clause)
    allowed = check.show("highest-setting", most.share * mawp_psig, most.clause, factor=most.share, MAWP=mawp_psig)
    check.all_set_within(check.valves, allowed, most.clause)
    if not drum:
        return
    highest = max(valve.set_pressure_psig for valve in check.valves)
    settings = [valve.set_pressure_psig for valve in drum]
    span = max(settings) - min(settings)
    widest = rules.settings_span_pct.share * highest
    if limit_range and exceeds(span, widest):
        check.fail(rules.settings_span_pct.clause, say("boiler-settings-span", span=span, limit=widest))
    rise = rules.rise_pct
    overpressure = overpressure_psi(highest, Section.I, edition=check.edition.key)
    if exceeds(overpressure, rise.share * highest):
        check.warn(rise.clause, say("boiler-rated-over-rise", overpressure=overpressure, rise=rise.value))


def check_pair(check: Check, drum: Sequence[Valve], twin: bool) -> None:
    """Of more than two valves, any two may be the twins: the closest pair is held to the limit."""
    if len(drum) < 2 or (len(drum) > 2 and not twin):
        return
    smaller, larger = max(pairwise(sorted(valve.capacity for valve in drum)), key=lambda pair: pair[0] / pair[1])
    if twin:
        most = check.edition.power_boiler.twin_difference_pct
        needed = (100 - most.value) / 100 * larger
        check.at_least(say("twin-valves-unequal", difference=most.value), smaller, needed, most.clause)
    else:
        least = check.edition.power_boiler.smaller_of_two_pct
        half = least.value == 50
        what = say("smaller-valve-under-half") if half else say("smaller-valve-under-share", least=least.value)
        check.at_least(what, smaller, least.share * larger, least.clause)
