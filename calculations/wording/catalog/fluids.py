"""The flow constants of steam, air and gases, and the conversion of a capacity between them."""

from calculations.wording.templates import Line

PHRASES = {
    "gas-k-not-given": "No specific heat ratio k was given, so C is {c}, the lowest of any gas.",
    "gas-temperature-not-given": "No temperature was given, so the gas is taken at {temperature:°F}.",
    "gas-k-not-its-own": "A k of {typed} is not that of {gas} and errs on the unsafe side, so its own {k:.4} is used.",
    "gas-z-not-its-own": "A Z of {typed} is not that of {gas} and errs on the unsafe side, so its own {z:.4} is used.",
    "gas-z-unchecked": "A Z of {typed} is taken as typed. Give the relieving pressure to check it against {gas}.",
    "conversion-keeps-typed": (
        "A typed k or Z may not be that of the named gas, and is used as typed. Leave it empty, or give the direction "
        "and the relieving pressure."
    ),
    "gas-own-k": "The k of {gas} is {k:.4}, as an ideal gas at {temperature:°F}.",
    "gas-k-taken-highest": "The k of the gas is not known, so it is taken as {k:.4}, the highest of any gas.",
    "gas-not-in-table": "The table of gases does not have {gas}. Its k and Z count only if they are given.",
    "vaporizer-temperature-not-given": (
        "The temperature of the vapor is not given, so this capacity is too high for a hot vaporizer. Do not stamp it."
    ),
    "gas-vaporizer-without-z": "A vaporizer valve is rated without the compressibility Z.",
    "test-gas-k-highest": (
        "The k of the test gas is not on record, so it is taken as {k:.4}, the highest of any gas. "
        "That gives the lowest capacity in another fluid."
    ),
    "test-gas-z-unknown": "The Z of the test gas is not on record. If it was under 1, this conversion is too high.",
    "flow-by-mass": "{mass:lb/hr}",
    "flow-of-air": "{mass:lb/hr} ({volume:SCFM})",
    "conversion-overstates-capacity": (
        "With C = 315, this figure is too high for the capacity that a valve has. The safe figure for that is {other}. "
        "Give k, or say whether a required flow or an available capacity is meant."
    ),
    "conversion-understates-need": (
        "With C = 315, this figure is too low for a flow that must be relieved. The safe figure for that is {other}. "
        "Give k, or say whether a required flow or an available capacity is meant."
    ),
    "conversion-z-needs-pressure": "Z is taken as 1, which may err on either side. Give the relieving pressure or Z.",
    "conversion-z-not-given": "Z is taken as 1, which may err on either side. Give Z if the gas is far from ideal.",
    "conversion-needs-steam-test": "A valve certified on air or gas may serve on steam only after a test on steam.",
    "conversion-steam-limit": "This holds up to {limit:psig}. Above that, give the relieving pressure.",
}

LINES = {
    "medium-steam": Line("{label}, steam", "51.5"),
    "medium-steam-high-pressure": Line("{label}, steam", "51.5·N"),
    "medium-air-by-volume": Line("{label}, air in SCFM", "18.331·√(520/T)", symbols="T:°R"),
    "medium-air-by-mass": Line("{label}, air", "356·√(28.97/T)", symbols="T:°R"),
    "medium-gas": Line("{label}, gas", "C·√(M/(Z·T))", symbols="T:°R"),
    "medium-gas-c": Line("Gas constant C", "520·√(k·(2/(k+1))^((k+1)/(k−1)))"),
    "gas-own-z": Line(
        "Compressibility Z of {gas}", "from the table of gases", figures="{temperature:°F} °F, {pressure:psia} psia"
    ),
    "conversion-air-mass": Line("Mass flow", "60·0.0764·Q", "lb/hr", symbols="Q:SCFM"),
    "conversion-gas-mass": Line("Mass flow", "60·0.0764·Q·M/28.97", "lb/hr", symbols="Q:SCFM"),
    "conversion-kap": Line("K·A·P", "W/c", "lbf", symbols="W:lb/hr"),
    "conversion-capacity": Line("Converted capacity", "c·KAP", "lb/hr", symbols="KAP:lbf"),
    "conversion-air-volume": Line("The same air by volume", "W/(60·0.0764)", "SCFM", symbols="W:lb/hr"),
}
