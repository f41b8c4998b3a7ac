"""From a run's readings to its value."""

from calculations.wording.templates import Line

_EITHER = (
    "Either the sheet or the design may be wrong. "
    "Mend the sheet or correct the run, or have the manufacturer correct the design's sizes."
)

PHRASES = {
    "against-design": "{cause} " + _EITHER,
    "area-not-the-designs": "{own:in²} contradicts the design, which gives size {size} {listed:in²}.",
    "seat-not-the-designs": (
        "with this seat it opens {own:in².4}, which contradicts the design: that gives size {size} {listed:in².4}."
    ),
    "size-not-the-designs": "“{size}” is not a size of the design, which has: {sizes}.",
    "lift-under-the-designs": "Its lift of {lift:in} is under the {listed:in} that the design gives its size.",
    "larger-area-used": "Its dimensions give an area of {area:in².4}, which is used in place of {stated:in².4}.",
    "run-over-ideal": "Its K_D of {coefficient:.4} is more than an ideal nozzle flows. Check the units and the area.",
}

_THEORETICAL = "Theoretical flow"
_AT_RATING = "Capacity at the rating pressure"

LINES = {
    "flow-pressure": Line("Flow pressure P", "gauge + barometer", "psia", "{gauge:psig} + {barometer:psia}"),
    "pressure-drop": Line("Pressure drop ΔP", "P − P_d", "psi", symbols="P:psia P_d:psia"),
    "area-of-size": Line("Flow area", "A of the design's size", "in²", "size {size}"),
    "area-of-flat-seat": Line("Flow area", "π·D·L", "in²", symbols="D:in L:in"),
    "area-of-bevel-seat": Line("Flow area", "0.707·π·D·L", "in²", symbols="D:in L:in"),
    "gas-by-mass": Line("Mass flow", "SCFM·60·0.0764·M/28.97", "lb/hr", "{Q:SCFM} × 60 × 0.0764 × {M} / 28.97"),
    "air-at-60f": Line(
        "Capacity at 60 °F", "W·√(T/520)/(60·0.0764)", "SCFM", "{W:lb/hr} × √({T:°R} / 520) / (60 × 0.0764)"
    ),
    "tested-n": Line(
        "High-pressure factor N",
        "(0.1906·P − 1000)/(0.2292·P − 1061)",
        figures="(0.1906 × {P:psia} − 1000) / (0.2292 × {P:psia} − 1061)",
    ),
    "tested-c": Line("Gas constant C", "520·√(k·(2/(k+1))^((k+1)/(k−1)))", figures="k = {k}"),
    "tested-c-without-k": Line("Gas constant C", "315 where k is unknown", figures="k = unknown"),
    "theoretical-steam": Line(_THEORETICAL, "51.5·A·P", "lb/hr", symbols="A:in² P:psia"),
    "theoretical-steam-n": Line(_THEORETICAL, "51.5·A·P·N", "lb/hr", symbols="A:in² P:psia"),
    "theoretical-air": Line(_THEORETICAL, "18.331·A·P", "SCFM", symbols="A:in² P:psia"),
    "theoretical-water": Line(
        _THEORETICAL, "4.814·A·√(62.3058·ΔP)", "gpm", "4.814 × {A:in²} × √(62.3058 × {drop:psi})"
    ),
    "theoretical-gas": Line(
        _THEORETICAL, "C·A·P·√(M/(Z·T))", "lb/hr", "{C} × {A:in²} × {P:psia} × √({M} / ({Z} × {T:°R}))"
    ),
    "capacity": Line("Capacity W", "at reference conditions", figures="{W}"),
    "at-rating-pressure": Line(_AT_RATING, "W·P_rated/P", figures="{W} × {rated:psia} / {measured:psia}"),
    "water-at-rating-pressure": Line(_AT_RATING, "W·√(ΔP_rated/ΔP)", "gpm", "{W} × √({rated:psi} / {measured:psi})"),
    "at-listed-gas": Line("At the state of the listed gas", "value·c_listed/c", figures="{value} × {listed} / {own}"),
    "at-conditions-alone": Line(
        "Capacity at the conditions of the valve alone", "W·W_t,alone/W_t", figures="{W} × {alone} / {own}"
    ),
    "discharge-coefficient": Line("Coefficient K_D", "actual/theoretical", figures="{actual} / {theoretical}"),
    "slope": Line("Slope", "W/P", figures="{W} / {P:psia}"),
    "slope-less-n": Line("Slope", "W/(P·N)", "lb/hr per psia", "{W} / ({P:psia} × {N})"),
    "flow-factor": Line("Flow factor", "gpm/√ΔP", "gpm per √psi", "{W} / √{drop:psi}"),
    "resistance-as-measured": Line("Flow resistance K_R", "as measured", figures="{K_R}"),
    # For a method that keeps its wording in its own file.
    "formula": Line("{label}", "{formula}"),
    # The weighing form
    "dry-steam-volume": Line("(18) Volume of dry saturated steam", "v_ref, IAPWS-IF97", "ft³/lb", "{P:psia} psia"),
    "superheated-volume": Line(
        "(19) Volume at the inlet", "v_act, IAPWS-IF97", "ft³/lb", "{P:psia} psia, {superheat:Δ°F} °F of superheat"
    ),
    "wet-volume": Line(
        "(19) Volume at the inlet", "v_act, IAPWS-IF97", "ft³/lb", "{P:psia} psia, {quality:%}% quality"
    ),
    "weighed-steam": Line(
        "(20) Capacity",
        "60·w/t·√(v_act/v_ref) + w_vl − w_cl",
        "lb/hr",
        "60 × {w:lb} / {t:min} × √({v_act:ft³/lb} / {v_ref:ft³/lb}) + {w_vl:lb/hr} − {w_cl:lb/hr}",
    ),
    "water-density": Line("(25) Density at the inlet", "w, IAPWS-IF97", "lb/ft³", "{temperature:°F} °F"),
    "weighed-water": Line("(27) Measured flow", "60·w/t + w_vl", "lb/hr", "60 × {w:lb} / {t:min} + {w_vl:lb/hr}"),
    "water-at-70f": Line("(28) Flow at 70 °F", "W·√(62.3058/w)", "lb/hr", "{W:lb/hr} × √(62.3058 / {w:lb/ft³})"),
    "water-by-volume": Line("(29) Capacity", "0.1247·W/62.3058", "gpm", "0.1247 × {W:lb/hr} / 62.3058"),
}
