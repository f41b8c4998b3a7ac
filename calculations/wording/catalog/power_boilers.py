"""What Section I equipment needs."""

from calculations.wording.templates import Line

PHRASES = {
    "boiler-rate-borrowed": "The {rate:lb/hr} for each kW is the rate of {source}; confirm it in {clause}.",
    "boiler-needs-two-valves": "A boiler of this size needs at least two valves.",
    "boiler-settings-span": "The settings span {span:psi}; the limit is {limit:psi}.",
    "boiler-rated-over-rise": (
        "These valves are rated {overpressure:psi} over their setting, which is more than the {rise:%} rise allowed."
    ),
    "boiler-proper-short": "The valves on the boiler proper are under {least:%}",
    "superheater-needs-valve": "An attached superheater needs a valve of its own.",
    "twin-valves-unequal": "Twin valves must be about equal (within {difference:%}); the smaller",
    "smaller-valve-under-half": "The smaller of two valves is under half of the larger",
    "smaller-valve-under-share": "The smaller of two valves is under {least:%} of the larger",
    "reheater-outlet-short": "Too little capacity at the outlet",
    "vaporizer-pressure-not-given": "No operating pressure was given; the MAWP must be at least {margin:psi} over it.",
    "vaporizer-margin-short": "The MAWP must be at least {least:psig}, {margin:psi} over the operating pressure.",
    "vaporizer-valve-open": "Valve {number} would be open at the operating pressure of {pressure:psig}.",
    "forced-flow-power-actuated-short": "Too little power-actuated capacity",
    "forced-flow-superheater-needs-valve": "The superheater needs a spring-loaded valve of its own.",
    "forced-flow-too-small": "The alternative is only for boilers of {least:lb/hr} or more.",
    "forced-flow-needs-two-valves": "At least two spring-loaded valves are needed.",
    "forced-flow-needs-valves": "At least {count} spring-loaded valves are needed.",
    "forced-flow-controls": "The controls, trips and power supplies of {clause} must be verified on the plant.",
}

LINES = {
    "steam-by-power": Line("By power", "{rate:.0x}·E", "lb/hr", symbols="E:kW rate:lb/hr/kW"),
    "steam-as-designed": Line("By steaming capacity", "as designed", "lb/hr"),
    "steam-with-auxiliary": Line("With auxiliary firing", "W + W_a", "lb/hr", symbols="W:lb/hr W_a:lb/hr"),
    "steam-or-auxiliary": Line("With auxiliary firing", "max(W, W_a)", "lb/hr", symbols="W:lb/hr W_a:lb/hr"),
    "boiler-surface": Line("Heating surface", "S + S_e", "ft²", symbols="S:ft² S_e:ft²"),
    "boiler-pressure-by-mawp": Line("Highest pressure allowed", "{factor:.2x}·MAWP", "psig", symbols="MAWP:psig"),
    "boiler-pressure-by-setting": Line("Highest pressure allowed", "{factor:.2x}·p", "psig", symbols="p:psig"),
    "boiler-valve-lowered": Line(
        "Valve {number}, at the pressure allowed", "W·P/P_0", "lb/hr", symbols="W:lb/hr P:psia P_0:psia"
    ),
    "need-greatest": Line("Required capacity", "the greatest of these"),
    "need-superheater-surface": Line("Required capacity", "{rate:.0x}·x", symbols="x:ft² rate:lb/hr/ft²"),
    "need-superheater-heat": Line("Required capacity", "x/1000", symbols="x:Btu/hr"),
    "need-superheater-power": Line("Required capacity", "{rate:.0x}·x", symbols="x:kW rate:lb/hr/kW"),
    "need-reheater": Line("Required capacity", "the greatest steam flow"),
    "reheater-outlet": Line("At the outlet, at least", "{share:.2x}·W", "lb/hr", symbols="W:lb/hr"),
    # The fuel is by weight or by volume, so only the product C·H has a known unit.
    "need-vaporizer": Line("Required capacity", "{share:.2x}·C·H/h", symbols="h:Btu/lb"),
    "vaporizer-least-mawp": Line("Lowest MAWP allowed", "p + {margin:psi.0x}", "psig", symbols="p:psig"),
    "need-steaming-capacity": Line("Required capacity", "the steaming capacity"),
    "need-share-of-steam": Line("Required capacity", "{share:.2x}·W", symbols="W:lb/hr"),
    "least-power-actuated": Line("Power-actuated, at least", "{share:.2x}·W", "lb/hr", symbols="W:lb/hr"),
    "most-power-actuated": Line("Power-actuated credit, at most", "{share:.2x}·W", "lb/hr", symbols="W:lb/hr"),
}
