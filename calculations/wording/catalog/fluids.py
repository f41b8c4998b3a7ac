"""The flow constants of steam, air and gases, and the conversion of a capacity between them."""

from calculations.wording.templates import Line

PHRASES = {
    "gas-k-not-given": "No specific heat ratio k was given, so C is {c}, the lowest of any gas.",
    "gas-temperature-not-given": "No temperature was given, so the gas is taken at {temperature:°F}.",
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
    "conversion-air-mass": Line("Mass flow", "60·0.0764·Q", "lb/hr", symbols="Q:SCFM"),
    "conversion-gas-mass": Line("Mass flow", "60·0.0764·Q·M/28.97", "lb/hr", symbols="Q:SCFM"),
    "conversion-kap": Line("K·A·P", "W/c", "lbf", symbols="W:lb/hr"),
    "conversion-capacity": Line("Converted capacity", "c·KAP", "lb/hr", symbols="KAP:lbf"),
    "conversion-air-volume": Line("The same air by volume", "W/(60·0.0764)", "SCFM", symbols="W:lb/hr"),
}
