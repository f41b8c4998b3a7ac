"""The form for a rupture disk's flow resistance. The numbers in the labels are those of its steps."""

from calculations.wording.templates import Line

PHRASES = {
    "roughness-outside": "The pipe's roughness comes out at {roughness:in.3}, outside {low:(in)} to {high:in}.",
    "rig-narrower-than-disk": (
        "The rig's diameter of {rig:in} is less than the disk's bore of {bore:in}. "
        "If that is the nominal size and not the pipe's measured bore, K_R comes out too low."
    ),
    "tap-c-disturbed": "The resistance of C-D is {off:%.3} off that of A-B, more than {most:%}",
    "tap-d-used": "{cause}. The empty rig passed, so B-D is used in place of B-C.",
    "rig-not-calibrated": "{cause}, and no passing calibration of the empty rig is recorded.",
}

LINES = {
    "rig-mass-flow": Line("(6) Mass flow", "SCFM·60·0.0764·M/28.97", "lb/hr", "{Q:SCFM} × 60 × 0.0764 × {M} / 28.97"),
    "rig-mass-velocity": Line(
        "(17) Mass velocity G", "W/(3600·π·D²/4)", "lb/ft²·s", "{W:lb/hr} / (3600 × π × {D:ft}² / 4)"
    ),
    "rig-entrance-mach": Line(
        "(18) Mach number at the entrance M₁",
        "G/(144·P_B)·√(Y₁^((k+1)/(k−1))·1544·T₀/(32.2·M·k)), Y₁ = 1 + (k−1)·M₁²/2",
        figures="{G:lb/ft²·s} / (144 × {P_B:psia}) × √({Y}^{power} × 1544 × {T:°R} / (32.2 × {M} × {k}))",
    ),
    "rig-entrance-pressure": Line(
        "(19) Pressure at the entrance P₁", "P_B/Y₁^(k/(k−1))", "psia", "{P_B:psia} / {Y}^{power}"
    ),
    "rig-entrance-temperature": Line(
        "(20) Temperature at the entrance T₁", "T₀·(P₁/P_B)^((k−1)/k)", "°R", "{T:°R} × ({P:psia} / {P_B:psia})^{power}"
    ),
    "rig-tap-a": Line("Pressure at tap A", "P_tapB + ΔP_AB", "psia", "{P:psia} + {drop:psi}"),
    "rig-tap-c": Line("Pressure at tap C", "P_tapB − ΔP_BC", "psia", "{P:psia} − {drop:psi}"),
    "rig-tap-d": Line("Pressure at tap D", "P_tapC − ΔP_CD", "psia", "{P:psia} − {drop:psi}"),
    "rig-tap-temperature": Line(
        "(21) Temperature at tap {tap}",
        "T₁·(√(1 + 2·x·Y₁) − 1)/x, x = (k−1)·M₁²·(P₁/P_tap)²",
        "°R",
        "{T:°R} × (√(1 + 2 × {x} × {Y}) − 1) / {x}",
    ),
    "rig-sonic-velocity": Line(
        "(22) Sonic velocity at tap {tap}", "√(32.2·k·1544·T/M)", "ft/s", "√(32.2 × {k} × 1544 × {T:°R} / {M})"
    ),
    "rig-volume": Line(
        "(23) Specific volume at tap {tap}", "1544·T/(M·144·P)", "ft³/lb", "1544 × {T:°R} / ({M} × 144 × {P:psia})"
    ),
    "rig-mach": Line("(24) Mach number at tap {tap}", "G·V/C", figures="{G:lb/ft²·s} × {V:ft³/lb} / {C:ft/s}"),
    "rig-expansion": Line(
        "(25) Expansion factor at tap {tap}", "1 + (k−1)·M_tap²/2", figures="1 + {excess} × {mach}² / 2"
    ),
    "rig-resistance-to-tap": Line(
        "(26) Resistance to tap {tap}",
        "(1/M₁² − 1/M_tap² − (k+1)/2·ln(M_tap²·Y₁/(M₁²·Y_tap)))/k",
        figures="(1/{M_1}² − 1/{mach}² − {half} × ln({mach}² × {Y_1} / ({M_1}² × {Y}))) / {k}",
    ),
    "rig-resistance-between": Line(
        "({number}) Resistance from tap {first} to {last}", "K_{last} − K_{first}", figures="{to_last} − {to_first}"
    ),
    "rig-friction": Line("(30) Friction factor", "K_AB·D/(4·L_AB)", figures="{K} × {D:ft} / (4 × {L:ft})"),
    "rig-viscosity": Line("(31) Viscosity of air", "Sutherland's law", "cP", "{T:°R} °R"),
    "rig-reynolds": Line(
        "(32) Reynolds number", "D·G/(μ/1488)", figures="{D:ft} × {G:lb/ft²·s} / ({viscosity:cP} / 1488)"
    ),
    "rig-roughness": Line(
        "(33) Pipe roughness",
        "44.4·D·(10^(−1/(4·√f)) − 1.256/(Re·√f))",
        "in",
        "44.4 × {D:ft} × (10^(−1/(4 × √{f})) − 1.256 / ({Re} × √{f}))",
    ),
    "rig-agreement": Line(
        "C-D against A-B, per foot", "100·((K_CD/L_CD)/(K_AB/L_AB) − 1)", "%", "100 × ({downstream} / {upstream} − 1)"
    ),
    "rig-pipe-resistance": Line("(34) Resistance of the pipe", "4·f·L_{span}/D", figures="4 × {f} × {L:ft} / {D:ft}"),
    "rig-disk-resistance": Line("(35) Flow resistance K_R", "K_{span} − K_pipe", figures="{across} − {pipe}"),
}
