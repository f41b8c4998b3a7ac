"""Capacities at another overpressure, in saturated water and through disks."""

from calculations.wording.templates import Line

PHRASES = {
    "already-rated-higher": (
        "The valve was already rated at more than {overpressure:%} overpressure, so its capacity stays as it is."
    ),
    "prorated-past-accumulation": (
        "This is more than {rise:%} over the set pressure: check it against the vessel's MAWP."
    ),
    "multiplier-ends": "The multiplier holds up to {limit:psia}, and the valve relieves at {relieving:psia}",
    "prorating-ends": "Steam is prorated up to {limit:psig}, and the valve relieves at {relieving:psig}",
    "rated-afresh": "{reason}, so it is rated afresh from its coefficient.",
    "capacity-differs-from-figure": (
        "The capacity given, {given}, is not the {rated} that this K and area give at the set pressure. "
        "Check that all three belong to the same valve."
    ),
    "saturated-flux-computed": (
        "The flux is computed from IAPWS-IF97 on the basis of {figure}, not read from that figure."
    ),
    "saturated-water-only": "It holds only while the inlet sees nothing but saturated water. Rate a mixture as steam.",
    "disk-resistance-not-given": "No certified flow resistance was given, so K_R is {resistance}.",
    "disk-friction-low": "Hardly any pipe has a Darcy factor as low as {factor}. Multiply a Fanning factor by 4.",
    "disk-resistance-for-liquids": (
        "In a liquid the disk's resistance must be one certified for liquids, K_RL or K_RGL."
    ),
}

_SYSTEM = "Flow of the system"
LINES = {
    "pressure-on-vessel": Line("Pressure on the vessel", "{factor:.2x}·p + 14.7", "psia", symbols="p:psig"),
    "prorated-pressure": Line("Relieving pressure", "p_r + 14.7", "psia", symbols="p_r:psig"),
    "prorating-multiplier": Line("Multiplier", "P/P_0", symbols="P:psia P_0:psia"),
    "capacity-over-figure": Line("Capacity given, over that of K and the area", "W/W_K"),
    "prorated-capacity": Line("Capacity", "m·W"),
    "saturated-pressure": Line("Rating pressure", "{factor:.2x}·p + 14.7", "psia", symbols="p:psig"),
    "saturated-flux": Line("Theoretical flux G", "isentropic equilibrium critical flow", "lb/hr/in²"),
    "saturated-coefficient": Line("Coefficient K", "min({derating}·K_D, {cap})"),
    "saturated-capacity": Line("Rated capacity", "K·A·G", "lb/hr", symbols="A:in² G:lb/hr/in²"),
    "assumed-coefficient": Line("Coefficient K", "assumed"),
    "system-bore": Line("Bore of the system", "min(D_p, D_d)", "in", symbols="D_p:in D_d:in"),
    "system-pipe-area": Line("Pipe area", "π/4·D²", "in²", symbols="D:in"),
    "system-resistance": Line("Total resistance", "K_R + K_f + f·L/D", symbols="L:in D:in"),
    "system-share": Line("Share of an ideal nozzle's flow", "adiabatic flow with friction"),
    "system-gas-flow": Line(_SYSTEM, "c·A·P·s", symbols="A:in² P:psia"),
    "system-steam-flow": Line(_SYSTEM, "c·A·P·N·K_s·s", symbols="A:in² P:psia"),
    "system-liquid-flow": Line(_SYSTEM, "4.814·A·√(w·ΔP/(1 + K))", "gpm", symbols="A:in² w:lb/ft³ ΔP:psi"),
    "system-capacity": Line("Rated capacity", "{factor:.2x}·W"),
}
