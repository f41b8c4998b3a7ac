"""Rating a device from its certified figure."""

from calculations.wording.templates import Line

PHRASES = {
    "test-gas-z-not-carried": (
        "The test gas had a Z of {z:.4}, which need not hold here, so Z is taken as 1. Name the gas, or give its Z."
    ),
    "figure-as-it-stands": "The figure is taken as it stands, for the gas and temperature that it was stated for.",
    "gallons-of-standard-water": (
        "The capacity is the mass that flows at this temperature, in gallons of {standard:°F} water."
    ),
    "no-operating-pressure": "The set pressure stands in for the operating pressure; a lower one gives less capacity.",
    "k-over-other-caps": "A coefficient K of {k} is over the {cap} at which Sections {sections} stop.",
    "high-back-pressure": (
        "The back pressure of {back:psig} is over {most:%} of the set pressure. A conventional valve may then not "
        "reach its lift: ask its maker."
    ),
    "held-to-ideal": (
        "The certified figure gives more than {derating} of what an ideal nozzle of this area flows, "
        "so the capacity is held to that."
    ),
    "superheat-estimated": (
        "The superheat factor is an estimate from IAPWS-IF97, made to err low. It is not the Code's own "
        "figure: enter that one for a rating that will be stamped."
    ),
}

_RATED = "A:in² P:psia ΔP:psi ΔP_0:psi"

LINES = {
    "rating-pressure": Line("Rating pressure", "p + {term} + 14.7", "psia", "{p:psig} + {overpressure:psi} + 14.7"),
    "controlled-pressure": Line("Rating pressure", "{factor}·p + 14.7", "psia", symbols="p:psig"),
    "rated-capacity": Line("Rated capacity", "{formula}", symbols=_RATED),
    "rated-at-70f": Line("Capacity at 70 °F", "{formula}", "gpm", symbols=_RATED),
    "rated-n": Line("High-pressure factor N", "(0.1906·P − 1000)/(0.2292·P − 1061)", symbols="P:psia"),
    "rated-drop": Line("Pressure drop ΔP", "P − P_d", "psi", symbols="P:psia P_d:psia"),
    "specific-weight": Line("Specific weight w", "IAPWS-IF97", "lb/ft³"),
    "rated-at-temperature": Line("Rated capacity", "Q·√(w/62.3058)", "gpm", symbols="Q:gpm w:lb/ft³"),
    "figure-in-scfm": Line("Certified figure in SCFM", "W/(60·0.0764)"),
    "less-n": Line("Less N", "W/N", "lb/hr", symbols="W:lb/hr"),
    "conversion-r": Line("Conversion r", "c/c_0"),
    "superheat-factor": Line("Superheat factor K_sh", "{source}"),
    "supercritical-factor": Line("Supercritical factor K_sc", "{source}"),
    "steam-volume": Line("Specific volume v", "IAPWS-IF97", "ft³/lb"),
    "power-actuated-capacity": Line(
        "Rated capacity", "1135.8·(slope/51.45)·√(P/v)", "lb/hr", symbols="slope:lb/hr/psia P:psia v:ft³/lb"
    ),
    "held-to-ideal": Line("Capacity, at most", "{derating}·W_t", figures="{derating} × {ideal}"),
    "with-disk": Line("Capacity with the disk", "K_c·W"),
    "stamped": Line("Stamped capacity", "rounded down"),
}
