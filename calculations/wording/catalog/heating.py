"""What Section IV equipment needs."""

from calculations.wording.templates import Line

PHRASES = {
    "hot-water-rests-on-further-valves": (
        "The capacity rests on valves set over the MAWP, so the pressure can rise more than {rise:%} over it. "
        "The clause is read as allowing that; confirm it with the jurisdiction."
    ),
    "heating-steam-too-high": "The heating steam must not be over the tank's {mawp:psig}.",
    "weakest-part-overrun": (
        "The valves reach the required capacity only at more than {rise:%} over the {weakest:psig} of the weakest "
        "part. Confirm that this part can bear that."
    ),
    "heater-valve-not-credited": "Valve {number} is not credited: it is not fully open at {rise:%} over the MAWP.",
}

_FURTHER_VALVE = "Highest setting of a further valve"
LINES = {
    "boiler-heat-input": Line("Heat input", "Q + 3412.14·E", "Btu/hr", symbols="Q:Btu/hr E:kW"),
    "steam-by-surface": Line(
        "By heating surface",
        "{rate:.0x}·S + {wall_rate:.0x}·S_w",
        "lb/hr",
        symbols="S:ft² S_w:ft² rate:lb/hr/ft² wall_rate:lb/hr/ft²",
    ),
    "further-valve-by-share": Line(_FURTHER_VALVE, "{factor:.2x}·MAWP", "psig", symbols="MAWP:psig"),
    "further-valve-by-margin": Line(_FURTHER_VALVE, "MAWP + {margin:psi.0x}", "psig", symbols="MAWP:psig"),
    "need-heater-input": Line("Required capacity", "Q + {rate:.0x}·E", symbols="Q:Btu/hr E:kW rate:Btu/hr/kW"),
    "heater-first-valve": Line("Highest setting of the first valve", "MAWP", "psig", symbols="MAWP:psig"),
    "heater-first-valve-by-system": Line(
        "Highest setting of the first valve", "min(MAWP, p_min)", "psig", symbols="MAWP:psig p_min:psig"
    ),
}
