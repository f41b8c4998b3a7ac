"""Heating boilers, and the tanks and heat exchangers of their systems: HG-400."""

from collections.abc import Sequence
from dataclasses import dataclass

from calculations.arrays import exceeds, require_not_negative, require_positive
from calculations.editions import get_edition
from calculations.errors import Refusal
from calculations.flow import BTU_PER_LB_OF_STEAM
from calculations.requirements.assessment import Assessment, Check, Valve, given, total
from calculations.requirements.power_boiler import LB_HR_PER_KW
from calculations.rounding import readable
from calculations.vocabulary import Term

LARGEST_NPS = 4.5
SMALL_BOILER_BTU_HR = 15_000
BTU_HR_PER_KW = 3412.14


class Construction(Term):
    FIRETUBE = "firetube"
    WATERTUBE = "watertube"
    CAST_IRON = "cast-iron"
    ELECTRIC = "electric"


class Firing(Term):
    HAND = "hand", "Hand fired, or gas of up to 200 Btu/ft³"
    STOKER = "stoker", "Stoker fired"
    BURNER = "burner", "Oil, gas or pulverized fuel"


class Exchanger(Term):
    STEAM_TO_WATER = "steam-to-water", "Hot water tank heated by steam"
    WATER_TO_WATER = "water-to-water", "High-temperature water to water"
    WATER_TO_STEAM = "water-to-steam", "High-temperature water to steam"


LB_HR_PER_FT2 = {
    Construction.FIRETUBE: {Firing.HAND: (5, 8), Firing.STOKER: (7, 10), Firing.BURNER: (8, 14)},
    Construction.WATERTUBE: {Firing.HAND: (6, 8), Firing.STOKER: (8, 12), Firing.BURNER: (10, 16)},
}
"""Table HG-400.1: for boiler surface, and for waterwall surface."""


@dataclass(frozen=True, kw_only=True)
class HeatingBoiler:
    steam: bool
    """Else hot water."""
    mawp_psig: float
    construction: Construction
    firing: Firing = Firing.BURNER
    output_btu_hr: float | None = None
    input_btu_hr: float | None = None
    power_kw: float | None = None
    surface_ft2: float | None = None
    waterwall_ft2: float = 0.0


def assess_heating_boiler(boiler: HeatingBoiler, valves: Sequence[Valve] = ()) -> Assessment:
    """In lb/hr of steam, for a hot water boiler too."""
    check, clause = Check(valves, "lb/hr"), "HG-400.1(d)" if boiler.steam else "HG-400.2(e)"
    _check_mawp(boiler.mawp_psig, boiler.steam)
    required = _required_lb_hr(check, boiler, clause)
    if boiler.steam:
        check.all_set_within(valves, boiler.mawp_psig, "HG-400.1(a), (e)")
        check.sizes_within(0.5, LARGEST_NPS, "HG-400.1(b)")
    else:
        _check_hot_water(check, boiler, required)
    return check.conclude(required, clause)


def _check_mawp(mawp_psig: float, steam: bool) -> None:
    require_positive(mawp_psig, "MAWP", "psig")
    if steam and exceeds(mawp_psig, most := get_edition().steam_boiler_set_psig.value):
        raise Refusal(f"A steam MAWP of {readable(mawp_psig)} psig is over Section IV's limit of {most} psig.")


def _required_lb_hr(check: Check, boiler: HeatingBoiler, clause: str) -> float:
    if boiler.construction == Construction.ELECTRIC:
        power = given(boiler.power_kw, "power input", "kW")
        return check.require("3.5·E", LB_HR_PER_KW * power, "Table HG-400.1", E=power)
    heat = given(boiler.output_btu_hr, "greatest output", "Btu/hr")
    by_output = check.step("By output", "Q/1000", heat / BTU_PER_LB_OF_STEAM, "lb/hr", clause, Q=heat)
    if boiler.construction == Construction.CAST_IRON:
        return check.require("by output alone", by_output, clause)
    surface, wall = given(boiler.surface_ft2, "heating surface", "ft²"), boiler.waterwall_ft2
    require_not_negative(wall, "waterwall surface", "ft²")
    rate, wall_rate = LB_HR_PER_FT2[boiler.construction][boiler.firing]
    formula, value = f"{rate}·S + {wall_rate}·S_w", rate * surface + wall_rate * wall
    by_surface = check.step("By heating surface", formula, value, "lb/hr", "Table HG-400.1", S=surface, S_w=wall)
    return check.require("the greater of these", max(by_output, by_surface), clause)


def _check_hot_water(check: Check, boiler: HeatingBoiler, required: float) -> None:
    mawp = boiler.mawp_psig
    check.one_set_within(check.valves, mawp, "HG-400.2(a)")
    formula, limit = ("1.05·MAWP", 1.05 * mawp) if exceeds(mawp, 60) else ("MAWP + 6", mawp + 6)
    check.step("Highest setting of a further valve", formula, limit, "psig", "HG-400.2(c)", MAWP=mawp)
    check.all_set_within(check.valves, limit, "HG-400.2(c)")
    first = [valve for valve in check.valves if not exceeds(valve.set_pressure_psig, mawp)]
    if 0 < len(first) < len(check.valves) and exceeds(required, total(first)):
        check.warn(
            "HG-400.2(g)",
            "The capacity rests on valves set over the MAWP, so the pressure can rise more than 10% over it. "
            "The clause is read as allowing that; confirm it with the jurisdiction.",
        )
    inputs = ((boiler.input_btu_hr, 1.0), (boiler.power_kw, BTU_HR_PER_KW))
    heat = sum(given(figure, "heat input") * factor for figure, factor in inputs if figure is not None)
    small = heat > 0 and not exceeds(heat, SMALL_BOILER_BTU_HR)
    check.sizes_within(0.5 if small else 0.75, LARGEST_NPS, "HG-400.2(d)")


def assess_heat_exchanger(
    kind: Exchanger,
    mawp_psig: float,
    heat_btu_hr: float,
    valves: Sequence[Valve] = (),
    *,
    steam_pressure_psig: float | None = None,
) -> Assessment:
    """HG-400.3 gives no formula: the valves must carry off the greatest heat that the coil can pass."""
    clause = f"HG-400.3({'abc'[list(Exchanger).index(kind)]})"
    _check_mawp(mawp_psig, kind == Exchanger.WATER_TO_STEAM)
    check, heat = Check(valves, "lb/hr"), given(heat_btu_hr, "greatest heat transfer", "Btu/hr")
    required = check.require("Q/1000", heat / BTU_PER_LB_OF_STEAM, "HG-402.7(a)", Q=heat)
    check.all_set_within(valves, mawp_psig, clause)
    if kind == Exchanger.STEAM_TO_WATER:
        check.sizes_within(1, None, clause)
        if exceeds(given(steam_pressure_psig, "pressure of the heating steam", "psig"), mawp_psig):
            check.fail(clause, f"The heating steam must not be over the tank's {readable(mawp_psig)} psig.")
    return check.conclude(required, clause)
