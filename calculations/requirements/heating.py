"""Heating boilers, and the tanks and heat exchangers of their systems: HG-400."""

from collections.abc import Sequence
from dataclasses import dataclass

from calculations.arrays import exceeds, require_not_negative, require_positive
from calculations.editions import Edition, get_edition
from calculations.editions.a99 import A99
from calculations.errors import Refusal
from calculations.flow import BTU_PER_LB_OF_STEAM
from calculations.requirements.assessment import Assessment, Check, Valve, given, total
from calculations.requirements.inlets import check_inlets
from calculations.rounding import readable
from calculations.unstated import NOT_GIVEN
from calculations.vocabulary import Fluid, Section, Service, Term
from calculations.wording import say

BTU_HR_PER_KW = 3412.14

# The figures of 1998, for programs that import them. An assessment reads its own edition.
LARGEST_NPS = A99.heating.steam_nps.high
SMALL_BOILER_BTU_HR = A99.heating.small_boiler_btu_hr
LB_HR_PER_FT2 = A99.heating.lb_hr_per_ft2


class Construction(Term):
    FIRETUBE = "firetube"
    WATERTUBE = "watertube"
    CAST_IRON = "cast-iron"
    ELECTRIC = "electric"


_LEAST_EFFICIENCY = 0.25
"""Far under any boiler's, and far over what an output in MBH would give."""
_RATED_BY_SURFACE = (Construction.FIRETUBE, Construction.WATERTUBE)


class Firing(Term):
    HAND = "hand", "Hand fired, or gas of up to 200 Btu/ft³"
    STOKER = "stoker", "Stoker fired"
    BURNER = "burner", "Oil, gas or pulverized fuel"


class Exchanger(Term):
    STEAM_TO_WATER = "steam-to-water", "Hot water tank heated by steam"
    WATER_TO_WATER = "water-to-water", "High-temperature water to water"
    WATER_TO_STEAM = "water-to-steam", "High-temperature water to steam"


@dataclass(frozen=True, kw_only=True)
class HeatingBoiler:
    """A source of heat or a waterwall that is left out is taken to be absent, with a warning. Give 0 to say so."""

    steam: bool
    """Else hot water."""
    mawp_psig: float
    construction: Construction
    firing: Firing = Firing.BURNER
    output_btu_hr: float | None = None
    input_btu_hr: float | None = None
    """Of the fuel. It only decides whether a hot water boiler may have a smaller valve."""
    power_kw: float | None = None
    surface_ft2: float | None = None
    waterwall_ft2: float = NOT_GIVEN


def assess_heating_boiler(
    boiler: HeatingBoiler, valves: Sequence[Valve] = (), *, edition: str | None = None
) -> Assessment:
    """In lb/hr of steam, for a hot water boiler too."""
    check = Check(valves, "lb/hr", edition=edition)
    rules = check.edition.heating
    clause = rules.steam_capacity_clause if boiler.steam else rules.hot_water_capacity_clause
    _check_mawp(check.edition, boiler.mawp_psig, boiler.steam)
    _refuse_unused(boiler, clause)
    required = _required_lb_hr(check, boiler, clause)
    if boiler.steam:
        check_inlets(check, Fluid.STEAM, Section.IV, Service.STEAM_BOILER, largest_nps=rules.steam_nps.high)
        check.all_set_within(valves, boiler.mawp_psig, rules.steam_setting_clause)
        check.sizes_within(rules.steam_nps.low, rules.steam_nps.high, rules.steam_nps.clause)
    else:
        check_inlets(check, Fluid.STEAM, Section.IV, Service.HOT_WATER, largest_nps=rules.hot_water_nps.high)
        _check_hot_water_settings(check, boiler.mawp_psig, required)
        _check_hot_water_sizes(check, boiler)
    return check.conclude(required, clause)


def _check_mawp(edition: Edition, mawp_psig: float, steam: bool) -> None:
    require_positive(mawp_psig, "MAWP", "psig")
    most = edition.steam_boiler_set_psig.value
    if steam and exceeds(mawp_psig, most):
        raise Refusal(
            f"A steam MAWP of {readable(mawp_psig)} psig is over Section IV's limit of {readable(most)} psig."
        )


def _refuse_unused(boiler: HeatingBoiler, clause: str) -> None:
    """Whoever gives a figure believes that it counts."""
    if boiler.construction not in _RATED_BY_SURFACE and (boiler.surface_ft2 or boiler.waterwall_ft2):
        raise Refusal(
            f"Only a firetube or watertube boiler is rated by its heating surface ({clause}). "
            "Leave the surfaces out, or change the construction."
        )
    if boiler.steam and boiler.input_btu_hr:
        raise Refusal("A steam boiler is rated by its output. Leave the heat input out.")


def _required_lb_hr(check: Check, boiler: HeatingBoiler, clause: str) -> float:
    """The greatest that any source of heat calls for; the construction says which one must be given."""
    rules = check.edition.heating
    electric = boiler.construction == Construction.ELECTRIC
    needs = []
    if electric or boiler.power_kw:
        power = given(boiler.power_kw, "power input", "kW")
        rate = rules.lb_hr_per_kw
        needs.append(check.show("steam-by-power", rate * power, rules.table_clause, rate=rate, E=power))
    if not electric or boiler.output_btu_hr:
        heat = given(boiler.output_btu_hr, "greatest output", "Btu/hr")
        needs.append(check.show("steam-by-output", heat / BTU_PER_LB_OF_STEAM, clause, Q=heat))
    check.unless_stated(boiler.power_kw, "absent-power")
    check.unless_stated(boiler.output_btu_hr, "absent-output")
    if boiler.construction in _RATED_BY_SURFACE:
        needs.append(_by_surface_lb_hr(check, boiler))
        check.unless_stated(boiler.waterwall_ft2, "absent-waterwall")
    return check.show_capacity("need-greatest", max(needs), clause)


def _by_surface_lb_hr(check: Check, boiler: HeatingBoiler) -> float:
    rules = check.edition.heating
    surface = given(boiler.surface_ft2, "heating surface", "ft²")
    wall = boiler.waterwall_ft2
    require_not_negative(wall, "waterwall surface", "ft²")
    rate, wall_rate = rules.lb_hr_per_ft2[boiler.construction][boiler.firing]
    steam = rate * surface + wall_rate * wall
    return check.show(
        "steam-by-surface", steam, rules.table_clause, rate=rate, wall_rate=wall_rate, S=surface, S_w=wall
    )


def _check_hot_water_settings(check: Check, mawp_psig: float, required: float) -> None:
    rules = check.edition.heating
    check.one_set_within(check.valves, mawp_psig, rules.hot_water_setting_clause)
    clause = rules.further_valve_psi.clause
    if exceeds(mawp_psig, rules.further_valve_psi_up_to_psig):
        factor = rules.further_valve_pct / 100
        limit = check.show("further-valve-by-share", factor * mawp_psig, clause, factor=factor, MAWP=mawp_psig)
    else:
        margin = rules.further_valve_psi.value
        limit = check.show("further-valve-by-margin", mawp_psig + margin, clause, margin=margin, MAWP=mawp_psig)
    check.all_set_within(check.valves, limit, clause)
    first = [valve for valve in check.valves if not exceeds(valve.set_pressure_psig, mawp_psig)]
    if 0 < len(first) < len(check.valves) and exceeds(required, total(first)):
        rise = rules.hot_water_rise_pct
        check.assume(rise.clause, say("hot-water-rests-on-further-valves", rise=rise.value))


def _check_hot_water_sizes(check: Check, boiler: HeatingBoiler) -> None:
    rules = check.edition.heating
    sizes = rules.hot_water_nps
    heat = _heat_input_btu_hr(check, boiler)
    small = heat is not None and not exceeds(heat, rules.small_boiler_btu_hr)
    check.sizes_within(rules.small_boiler_nps if small else sizes.low, sizes.high, sizes.clause)


def _heat_input_btu_hr(check: Check, boiler: HeatingBoiler) -> float | None:
    """Of all sources together. None for a boiler that burns a fuel whose input was not given."""
    power = boiler.power_kw or 0
    fuel = given(boiler.input_btu_hr, "heat input", "Btu/hr") if boiler.input_btu_hr else 0
    output = boiler.output_btu_hr or 0
    heat = fuel + BTU_HR_PER_KW * power
    if not fuel and (boiler.construction != Construction.ELECTRIC or exceeds(output, heat)):
        return None
    if fuel and not output:
        raise Refusal("A boiler with a heat input from fuel needs its greatest output too.")
    if exceeds(output, heat) or (fuel and output < _LEAST_EFFICIENCY * fuel):
        relation = "more than" if output > heat else "far under"
        raise Refusal(
            f"The output of {readable(output)} Btu/hr is {relation} the heat input of {readable(heat)} Btu/hr. "
            "Check both figures and their units."
        )
    return check.show("boiler-heat-input", heat, check.edition.heating.hot_water_nps.clause, Q=fuel, E=power)


def assess_heat_exchanger(
    kind: Exchanger,
    mawp_psig: float,
    heat_btu_hr: float,
    valves: Sequence[Valve] = (),
    *,
    steam_pressure_psig: float | None = None,
    edition: str | None = None,
) -> Assessment:
    """HG-400.3 gives no formula: the valves must carry off the greatest heat that the coil can pass."""
    _check_mawp(get_edition(edition), mawp_psig, kind == Exchanger.WATER_TO_STEAM)
    check = Check(valves, "lb/hr", edition=edition)
    rules = check.edition.heating
    clause = rules.exchanger_clause_by_kind[kind]
    heat = given(heat_btu_hr, "greatest heat transfer", "Btu/hr")
    required = check.show_capacity("need-by-heat", heat / BTU_PER_LB_OF_STEAM, rules.heat_as_steam_clause, Q=heat)
    check.all_set_within(valves, mawp_psig, clause)
    service = Service.STEAM_BOILER if kind == Exchanger.WATER_TO_STEAM else Service.HOT_WATER
    check_inlets(check, Fluid.STEAM, Section.IV, service)
    if kind == Exchanger.STEAM_TO_WATER:
        check.sizes_within(rules.steam_heated_tank_nps, None, clause)
        if exceeds(given(steam_pressure_psig, "pressure of the heating steam", "psig"), mawp_psig):
            check.fail(clause, say("heating-steam-too-high", mawp=mawp_psig))
    elif steam_pressure_psig is not None:
        raise Refusal("The pressure of the heating steam is for a tank heated by steam. Leave it out for this kind.")
    return check.conclude(required, clause)
