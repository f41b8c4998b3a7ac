"""Unfired steam boilers, evaporators and heat exchangers on ships: 46 CFR 54.15-15."""

import math
from collections.abc import Sequence

from calculations.arrays import exceeds, require_not_negative, require_positive
from calculations.editions import get_edition
from calculations.editions.a99 import A99
from calculations.errors import Refusal
from calculations.requirements.assessment import Assessment, Check, Valve, given
from calculations.requirements.inlets import check_inlets
from calculations.rounding import readable
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import Fluid, Section
from calculations.wording import say
from calculations.worksheet import Result, Worksheet

# The figures that go with 1998, for programs that import them. An assessment reads its own edition.
CFR = A99.marine.setting_clause.partition("(")[0]
CRITICAL_RATIO = A99.marine.choked_ratio.value
TUBE_COEFFICIENT = A99.marine.tube_coefficient.value
DISK_UP_TO_PSIG = A99.marine.disk_up_to_psig.value
MIN_VENT_IN = A99.marine.smallest_vent_in.value
TEST_MINUTES = A99.marine.test_minutes


def _shell(mawp_psig: float, valves: Sequence[Valve], unit: str, edition: str | None) -> Check:
    require_positive(mawp_psig, "MAWP of the shell", "psig")
    check = Check(valves, unit, edition=edition)
    check.all_set_within(valves, mawp_psig, check.edition.marine.setting_clause)
    return check


def _shell_setting_psig(check: Check, mawp_psig: float, set_psig: float, source_psig: float, source: str) -> float:
    """The lowest setting, since the lower it is, the more flows in."""
    require_positive(set_psig, "set pressure of the shell valve", "psig")
    if exceeds(set_psig, mawp_psig):
        check.fail(check.edition.marine.setting_clause, say("shell-valve-set-too-high", mawp=mawp_psig))
    lowest = min([set_psig, *(valve.set_pressure_psig for valve in check.valves)])
    if not exceeds(given(source_psig, source, "psig"), lowest):
        raise Refusal(
            f"The {source} must be over the shell's set pressure, {readable(lowest)} psig, or nothing flows in."
        )
    return lowest


def assess_evaporator(
    mawp_psig: float,
    shell_set_psig: float,
    supply_set_psig: float,
    orifice_in2: float,
    valves: Sequence[Valve] = (),
    *,
    edition: str | None = None,
) -> Assessment:
    """Paragraph (c): all that the orifice in the steam supply passes. With no orifice, the area is the inlet's.

    >>> round(assess_evaporator(30, 25, 150, 0.5).required)
    4237
    """
    check = _shell(mawp_psig, valves, "lb/hr", edition)
    rules = check.edition.marine
    area = given(orifice_in2, "orifice area", "in²")
    setting = _shell_setting_psig(check, mawp_psig, shell_set_psig, supply_set_psig, "set pressure of the steam supply")
    shell = setting + ATMOSPHERE_PSIA
    supply = supply_set_psig + ATMOSPHERE_PSIA
    ratio = check.show("evaporator-ratio", shell / supply, rules.evaporator_clause, P_1=shell, P=supply)
    if exceeds(ratio, rules.choked_ratio.value):
        steam = 105.3 * area * math.sqrt(shell * (supply - shell))
        required = check.show_capacity(
            "need-orifice-unchoked", steam, rules.unchoked_clause, A=area, P=supply, P_1=shell
        )
    else:
        steam = 51.45 * area * supply
        required = check.show_capacity("need-orifice-choked", steam, rules.choked_ratio.clause, A=area, P=supply)
    disk = rules.disk_up_to_psig
    if not exceeds(shell_set_psig, disk.value):
        check.note(disk.clause, say("marine-disk-allowed", limit=disk.value, section=rules.disk_section))
    _check_steam_valves(check)
    return check.conclude(required, rules.evaporator_clause)


def assess_unfired_boiler(
    mawp_psig: float, generating_lb_hr: float, valves: Sequence[Valve] = (), *, edition: str | None = None
) -> Assessment:
    """Paragraph (d)."""
    check = _shell(mawp_psig, valves, "lb/hr", edition)
    clause = check.edition.marine.unfired_boiler_clause
    steam = given(generating_lb_hr, "generating capacity", "lb/hr")
    _check_steam_valves(check)
    return check.conclude(check.show_capacity("need-generating-capacity", steam, clause), clause)


def _check_steam_valves(check: Check) -> None:
    check_inlets(check, Fluid.STEAM, Section.VIII)
    rules = check.edition.marine
    check.note(rules.valves_and_test_clause, say("marine-valves-and-test", section=rules.safety_valve_section))


def assess_tube_failure(
    mawp_psig: float,
    shell_set_psig: float,
    tube_psig: float,
    tube_diameter_in: float,
    valves: Sequence[Valve] = (),
    *,
    edition: str | None = None,
) -> Assessment:
    """Paragraph (g): steam in the shell, and one burst tube of liquid at a higher pressure. In gpm."""
    check = _shell(mawp_psig, valves, "gpm", edition)
    rules = check.edition.marine
    coefficient = rules.tube_coefficient.value
    clause = rules.tube_coefficient.clause
    bore = given(tube_diameter_in, "inside diameter of the tube", "in")
    setting = _shell_setting_psig(check, mawp_psig, shell_set_psig, tube_psig, "pressure in the tubes")
    gpm = 29.81 * coefficient * bore * bore * math.sqrt(tube_psig - setting)
    required = check.show_capacity("need-burst-tube", gpm, clause, K=coefficient, D=bore, P_1=tube_psig, P_2=setting)
    check_inlets(check, Fluid.WATER, None)
    check.note(clause, say("marine-capacity-at-setting"))
    check.note(rules.liquid_shell_clause, say("marine-liquid-shell", section=rules.liquid_valve_section))
    return check.conclude(required, clause)


def judge_accumulation_test(
    set_psig: float, highest_psig: float, minutes: float, *, edition: str | None = None
) -> Result:
    """Paragraph (e). The value is the rise over the setting in percent; a failed test has an error finding."""
    require_positive(set_psig, "set pressure", "psig")
    require_not_negative(highest_psig, "highest pressure", "psig")
    rules = get_edition(edition).marine
    factor = (100 + rules.test_rise_pct.value) / 100
    clause = rules.test_rise_pct.clause
    sheet = Worksheet()
    limit = sheet.show("accumulation-limit", factor * set_psig, clause, factor=factor, p=set_psig)
    rise = sheet.show("accumulation-rise", 100 * (highest_psig / set_psig - 1), clause, p_max=highest_psig, p=set_psig)
    if exceeds(highest_psig, limit):
        sheet.fail(clause, say("accumulation-too-high", highest=highest_psig, limit=limit))
    if exceeds(set_psig, highest_psig):
        sheet.fail(clause, say("accumulation-never-reached", highest=highest_psig, setting=set_psig))
    if exceeds(rules.test_minutes, given(minutes, "length of the test", "min")):
        sheet.fail(clause, say("accumulation-too-short", minutes=minutes, least=rules.test_minutes))
    sheet.note(clause, say("accumulation-conditions"))
    return sheet.result(rise, "%")


def judge_distiller_vent(vent_diameter_in: float, *, shutoff_valve: bool | None, edition: str | None = None) -> Result:
    """Paragraph (a): whether an atmospheric evaporator may go without a safety valve. The value is the least vent."""
    least = get_edition(edition).marine.smallest_vent_in
    sheet = Worksheet()
    sheet.show("smallest-vent", least.value, least.clause)
    if exceeds(least.value, given(vent_diameter_in, "diameter of the vent", "in")):
        sheet.fail(least.clause, say("vent-too-small", diameter=vent_diameter_in, least=least.value))
    if shutoff_valve:
        sheet.fail(least.clause, say("vent-with-shutoff"))
    elif shutoff_valve is None:
        sheet.warn(least.clause, say("vent-shutoff-not-given"))
    return sheet.result(least.value, "in")
