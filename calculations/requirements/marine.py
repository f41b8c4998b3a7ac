"""Unfired steam boilers, evaporators and heat exchangers on ships: 46 CFR 54.15-15."""

import math
from collections.abc import Sequence

from calculations.arrays import exceeds, require_not_negative, require_positive
from calculations.errors import Refusal
from calculations.requirements.assessment import Assessment, Check, Valve, given
from calculations.rounding import readable
from calculations.units import ATMOSPHERE_PSIA
from calculations.worksheet import Result, Worksheet

CFR = "46 CFR 54.15-15"
CRITICAL_RATIO = 0.58
TUBE_COEFFICIENT = 0.62
DISK_UP_TO_PSIG = 15
MIN_VENT_IN = 1.5
TEST_MINUTES = 5


def _shell(mawp_psig: float, valves: Sequence[Valve], unit: str) -> Check:
    require_positive(mawp_psig, "MAWP of the shell", "psig")
    check = Check(valves, unit)
    check.all_set_within(valves, mawp_psig, f"{CFR}(a)")
    return check


def _shell_setting_psig(check: Check, mawp_psig: float, set_psig: float, source_psig: float, source: str) -> float:
    """The lowest setting, since the lower it is, the more flows in."""
    require_positive(set_psig, "set pressure of the shell valve", "psig")
    if exceeds(set_psig, mawp_psig):
        check.fail(f"{CFR}(a)", f"The shell valve must be set at or below the MAWP, {readable(mawp_psig)} psig.")
    lowest = min([set_psig, *(valve.set_pressure_psig for valve in check.valves)])
    if not exceeds(given(source_psig, source, "psig"), lowest):
        raise Refusal(
            f"The {source} must be over the shell's set pressure, {readable(lowest)} psig, or nothing flows in."
        )
    return lowest


def assess_evaporator(
    mawp_psig: float, shell_set_psig: float, supply_set_psig: float, orifice_in2: float, valves: Sequence[Valve] = ()
) -> Assessment:
    """Paragraph (c): all that the orifice in the steam supply passes. With no orifice, the area is the inlet's.

    >>> round(assess_evaporator(30, 25, 150, 0.5).required)
    4237
    """
    check, area = _shell(mawp_psig, valves, "lb/hr"), given(orifice_in2, "orifice area", "in²")
    setting = _shell_setting_psig(check, mawp_psig, shell_set_psig, supply_set_psig, "set pressure of the steam supply")
    shell, supply = setting + ATMOSPHERE_PSIA, supply_set_psig + ATMOSPHERE_PSIA
    ratio = check.step("Ratio of absolute settings", "P_1/P", shell / supply, "", f"{CFR}(c)", P_1=shell, P=supply)
    if exceeds(ratio, CRITICAL_RATIO):
        passed = 105.3 * area * math.sqrt(shell * (supply - shell))
        required = check.require("105.3·A·√(P_1·(P − P_1))", passed, f"{CFR}(c)(2)", A=area, P=supply, P_1=shell)
    else:
        required = check.require("51.45·A·P", 51.45 * area * supply, f"{CFR}(c)(1)", A=area, P=supply)
    if not exceeds(shell_set_psig, DISK_UP_TO_PSIG):
        check.note(f"{CFR}(a), (b)", "Up to 15 psig, a rupture disk that meets 54.15-13 may take the valve's place.")
    _note_valves_and_test(check)
    return check.conclude(required, f"{CFR}(c)")


def assess_unfired_boiler(mawp_psig: float, generating_lb_hr: float, valves: Sequence[Valve] = ()) -> Assessment:
    """Paragraph (d)."""
    check, steam = _shell(mawp_psig, valves, "lb/hr"), given(generating_lb_hr, "generating capacity", "lb/hr")
    _note_valves_and_test(check)
    return check.conclude(check.require("the certified generating capacity", steam, f"{CFR}(d)"), f"{CFR}(d)")


def _note_valves_and_test(check: Check) -> None:
    check.note(
        f"{CFR}(b), (e)", "The valves must meet 54.15-10. A new unit or a larger orifice needs an accumulation test."
    )


def assess_tube_failure(
    mawp_psig: float, shell_set_psig: float, tube_psig: float, tube_diameter_in: float, valves: Sequence[Valve] = ()
) -> Assessment:
    """Paragraph (g): steam in the shell, and one burst tube of liquid at a higher pressure. In gpm."""
    check, bore = _shell(mawp_psig, valves, "gpm"), given(tube_diameter_in, "inside diameter of the tube", "in")
    setting = _shell_setting_psig(check, mawp_psig, shell_set_psig, tube_psig, "pressure in the tubes")
    gpm = 29.81 * TUBE_COEFFICIENT * bore * bore * math.sqrt(tube_psig - setting)
    symbols = {"K": TUBE_COEFFICIENT, "D": bore, "P_1": tube_psig, "P_2": setting}
    required = check.require("29.81·K·D²·√(P_1 − P_2)", gpm, f"{CFR}(g)(2)", **symbols)
    check.note(f"{CFR}(g)(2)", "The valves' capacity must be that at their set pressure, not at an overpressure.")
    check.note(f"{CFR}(f)", "A shell that holds liquid needs a liquid relief valve that meets 54.15-5 instead.")
    return check.conclude(required, f"{CFR}(g)(2)")


def judge_accumulation_test(set_psig: float, highest_psig: float, minutes: float) -> Result:
    """Paragraph (e). The value is the rise over the setting in percent; a failed test has an error finding."""
    require_positive(set_psig, "set pressure", "psig")
    require_not_negative(highest_psig, "highest pressure", "psig")
    sheet, clause = Worksheet(), f"{CFR}(e)"
    limit = sheet.step("Highest pressure allowed", "1.06·p", 1.06 * set_psig, "psig", clause, p=set_psig)
    rise = 100 * (highest_psig / set_psig - 1)
    sheet.step("Rise over the setting", "100·(p_max/p − 1)", rise, "%", clause, p_max=highest_psig, p=set_psig)
    if exceeds(highest_psig, limit):
        sheet.fail(clause, f"The pressure reached {readable(highest_psig)} psig; the limit is {readable(limit)} psig.")
    if exceeds(TEST_MINUTES, given(minutes, "length of the test", "min")):
        sheet.fail(clause, f"The test lasted {readable(minutes)} minutes; it must last {TEST_MINUTES}.")
    sheet.note(clause, "The test counts at normal water level and steam pressure, with all other outlets shut.")
    return sheet.result(rise, "%")


def judge_distiller_vent(vent_diameter_in: float, *, shutoff_valve: bool) -> Result:
    """Paragraph (a): whether an atmospheric evaporator may go without a safety valve. The value is the least vent."""
    sheet, clause = Worksheet(), f"{CFR}(a)"
    sheet.step("Smallest vent allowed", "fixed", MIN_VENT_IN, "in", clause)
    if exceeds(MIN_VENT_IN, given(vent_diameter_in, "diameter of the vent", "in")):
        sheet.fail(clause, f"The distiller's vent is {readable(vent_diameter_in)} in; it must be at least 1.5 in.")
    if shutoff_valve:
        sheet.fail(clause, "With a shutoff valve on the way to the distiller, the evaporator needs a safety valve.")
    return sheet.result(MIN_VENT_IN, "in")
