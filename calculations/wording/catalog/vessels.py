"""What pressure vessels and marine equipment need."""

from calculations.wording.templates import Line

PHRASES = {
    "vessel-may-be-boiler": "If the vessel is an unfired steam boiler, the rules of Section I apply instead.",
    "vessel-not-prorated": "Liquids, and steam over {limit:psig}, are not prorated: stamped capacities are used.",
    "vessel-liquefied-gas": (
        "Capacities are those stamped at {overpressure:%} overpressure. Ullage and MAWP need their own check."
    ),
    "vessel-valve-serves-twice": (
        "Valve {number} serves both in operation and in a fire, and is set over the MAWP. "
        "{clause} allows that and this clause does not: confirm it with the inspector."
    ),
    "vessel-valve-not-credited": (
        "Valve {number} is not credited: it is rated at {rated:psig}, and the vessel may reach only {allowed:psig}."
    ),
    "vessel-valve-for-fire-only": "Valve {number} is not credited: a supplemental valve counts only in a fire.",
    "shell-valve-set-too-high": "The shell valve must be set at or below the MAWP, {mawp:psig}.",
    "marine-disk-allowed": "Up to {limit:psig}, a rupture disk that meets {section} may take the valve's place.",
    "marine-valves-and-test": (
        "The valves must meet {section}. A new unit or a larger orifice needs an accumulation test."
    ),
    "marine-capacity-at-setting": "The valves' capacity must be that at their set pressure, not at an overpressure.",
    "marine-liquid-shell": "A shell that holds liquid needs a liquid relief valve that meets {section} instead.",
    "accumulation-too-high": "The pressure reached {highest:psig}; the limit is {limit:psig}.",
    "accumulation-never-reached": (
        "The pressure reached only {highest:psig}, under the setting of {setting:psig}. "
        "The valves may never have opened, so the test shows nothing."
    ),
    "accumulation-too-short": "The test lasted {minutes:(min)} minutes; it must last {least:(min)}.",
    "accumulation-conditions": (
        "The test counts at normal water level and steam pressure, with all other outlets shut."
    ),
    "vent-too-small": "The distiller's vent is {diameter:in}; it must be at least {least:in}.",
    "vent-shutoff-not-given": (
        "It was not said whether there is a shutoff valve on the way to the distiller. "
        "With one, the evaporator needs a safety valve."
    ),
    "vent-with-shutoff": "With a shutoff valve on the way to the distiller, the evaporator needs a safety valve.",
}

_ALLOWED = "Highest pressure allowed"
LINES = {
    "need-relief-load": Line("Required capacity", "the relief load"),
    "vessel-pressure": Line(_ALLOWED, "{factor:.2x}·MAWP", "psig", symbols="MAWP:psig"),
    "vessel-pressure-with-floor": Line(
        _ALLOWED, "MAWP + max({share:.2x}·MAWP, {floor:psi.0x})", "psig", symbols="MAWP:psig"
    ),
    "vessel-valve-prorated": Line("Valve {number}, prorated", "m·W"),
    "evaporator-ratio": Line("Ratio of absolute settings", "P_1/P", symbols="P_1:psia P:psia"),
    "need-orifice-choked": Line("Required capacity", "51.45·A·P", symbols="A:in² P:psia"),
    "need-orifice-unchoked": Line("Required capacity", "105.3·A·√(P_1·(P − P_1))", symbols="A:in² P:psia P_1:psia"),
    "need-generating-capacity": Line("Required capacity", "the certified generating capacity"),
    "need-burst-tube": Line("Required capacity", "29.81·K·D²·√(P_1 − P_2)", symbols="D:in P_1:psig P_2:psig"),
    "accumulation-limit": Line(_ALLOWED, "{factor:.2x}·p", "psig", symbols="p:psig"),
    "accumulation-rise": Line("Rise over the setting", "100·(p_max/p − 1)", "%", symbols="p_max:psig p:psig"),
    "smallest-vent": Line("Smallest vent allowed", "fixed", "in"),
}
