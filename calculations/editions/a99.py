"""The Boiler and Pressure Vessel Code of 1998 with its 1999 addenda, and PTC 25-1994 with its 1998 addenda."""

from calculations.editions.model import (
    BlowdownRule,
    Edition,
    FluidRule,
    Limit,
    MethodRule,
    OpeningRule,
    Overpressure,
    Replacement,
    Scope,
    Span,
    Tier,
)
from calculations.vocabulary import DeviceKind, Fluid, Method, Section, Service

_STEAM_BOILER_PSIG = Limit(15, "HG-402.3(a)")
_NUCLEAR_FROM_PSIG = Limit(15, "NB-18 3.3")
_POWER_BOILER = Overpressure(3, 2, "PG-69.2.3")
_OVERPRESSURES = {
    (Section.I, Service.GENERAL): _POWER_BOILER,
    (Section.I, Service.ORGANIC_VAPOR): Overpressure(3, 0, "PVG-12.4"),
    (Section.I, Service.FORCED_FLOW): _POWER_BOILER,
    (Section.I, Service.HIGH_TEMPERATURE_WATER): _POWER_BOILER,
    (Section.III, Service.GENERAL): Overpressure(
        10, 2.5, "NB-18 3.1, 3.2", slope_floor_psi=3, least_set_psig=_NUCLEAR_FROM_PSIG
    ),
    (Section.III, Service.MAIN_STEAM): Overpressure(3, 0, "NB-18 3.1", least_set_psig=_NUCLEAR_FROM_PSIG),
    # At a ratio of 0.6, which a setting of 5 psig just meets, a nozzle passes 99.9% of its choked flow of steam.
    (Section.IV, Service.STEAM_BOILER): Overpressure(
        0, 5, "HG-402.3, HG-402.4", max_set_psig=_STEAM_BOILER_PSIG.value, open_discharge_ratio=0.6
    ),
    (Section.IV, Service.HOT_WATER): Overpressure(10, 0, "HG-402.3"),
    (Section.VIII, Service.GENERAL): Overpressure(10, 3, "UG-131(c)(1)"),
    (Section.VIII, Service.LIQUEFIED_GAS): Overpressure(20, 3, "UG-131(c)(2)"),
}

_ONE_RUN_ONCE = Replacement(rounds=1, most=1)
_TWO_RUNS_ONCE = Replacement(rounds=1, most=2)
_TWO_RUNS_IN_ALL = Replacement(rounds=2, most=2)
_MAKERS_CHOICE = Replacement(rounds=2, most=2, new_runs=(1, 2), makers_choice=True)
_WITHOUT_LIMIT = Replacement(rounds=None, most=None)
_EACH_FAILURE_ONCE = Replacement(rounds=1, most=None)

_METHODS = {
    (Section.I, Method.COEFFICIENT): MethodRule("PG-69.2.3", 3, 3, _TWO_RUNS_ONCE),
    (Section.I, Method.SLOPE): MethodRule("PG-69.2.2", 4, 1, _TWO_RUNS_IN_ALL),
    (Section.I, Method.THREE_VALVE): MethodRule("PG-69.2.1", 3, 1, _ONE_RUN_ONCE),
    (Section.I, Method.POWER_ACTUATED): MethodRule("PG-69.3", 4),
    (Section.I, Method.PRODUCTION): MethodRule("PG-73.3.3", 2, 1, _EACH_FAILURE_ONCE),
    (Section.IV, Method.COEFFICIENT): MethodRule("HG-402.3(a)", 3, 3, _MAKERS_CHOICE),
    (Section.IV, Method.SLOPE): MethodRule("HG-402.3(b)", 4, 1, _TWO_RUNS_IN_ALL),
    (Section.IV, Method.THREE_VALVE): MethodRule("HG-402.3(c)", 3, 1, _ONE_RUN_ONCE),
    (Section.IV, Method.PRODUCTION): MethodRule("HG-401.3(c)", 2, 1, _EACH_FAILURE_ONCE),
    (Section.VIII, Method.COEFFICIENT): MethodRule("UG-131(e)(2)", 3, 3),
    (Section.VIII, Method.SLOPE): MethodRule("UG-131(d)(2)", 4, 1, _TWO_RUNS_IN_ALL),
    (Section.VIII, Method.THREE_VALVE): MethodRule("UG-131(d)(1)", 3),
    (Section.VIII, Method.FLOW_FACTOR): MethodRule("UG-131(d)(2)", 4, 1, _TWO_RUNS_IN_ALL),
    (Section.VIII, Method.LOG_LINE): MethodRule("UG-131(d)(2)", 4, 1, _TWO_RUNS_IN_ALL),
    (Section.VIII, Method.ONE_SIZE): MethodRule("UG-131(p)(3)", 3, 1, _WITHOUT_LIMIT),
    (Section.VIII, Method.THREE_SIZE): MethodRule("UG-131(p)(3)", 3, 3, _WITHOUT_LIMIT),
    (Section.VIII, Method.COMBINATION): MethodRule("UG-132(a)(4)", 3),
    (Section.VIII, Method.PRODUCTION): MethodRule("UG-136(c)(3)", 2, 1, _EACH_FAILURE_ONCE),
}

_OPENING: dict[Scope, OpeningRule] = {
    Section.I: OpeningRule(
        "PG-72.2", (Tier(up_to=70, psi=2), Tier(up_to=300, pct=3), Tier(up_to=1000, psi=10), Tier(pct=1))
    ),
    (Section.IV, Service.STEAM_BOILER): OpeningRule("HG-401.1(k)", (Tier(psi=2),)),
    (Section.IV, Service.HOT_WATER): OpeningRule("HG-401.1(k)", (Tier(up_to=60, psi=3), Tier(pct=5))),
    Section.VIII: OpeningRule("UG-134(d)(1)", (Tier(up_to=70, psi=2), Tier(pct=3))),
    (Section.VIII, Service.LIQUEFIED_GAS): OpeningRule("UG-134(d)(2)", (Tier(pct=10),), under=(Tier(),)),
    DeviceKind.RUPTURE_DISK: OpeningRule("UG-127(a)(1)", (Tier(up_to=40, psi=2), Tier(pct=5))),
    DeviceKind.BREAKING_PIN: OpeningRule(
        "UG-127(b)(3)", (Tier(up_to=150, psi=5), Tier(up_to=275, psi=10), Tier(psi=15))
    ),
    DeviceKind.NON_RECLOSING: OpeningRule("UG-127(c)(1)", (Tier(pct=5),)),
}

_STEAM_BOILER_BLOWDOWN = BlowdownRule("HG-401.1(e)", (Tier(psi=4),), least=(Tier(psi=2),))
_TEN_PERCENT = (Tier(pct=10),)
_POWER_BOILER_LEAST = (Tier(pct=2, psi=2),)
_BLOWDOWN: dict[Scope, BlowdownRule] = {
    Section.I: BlowdownRule("PG-69.1.4", (Tier(pct=4, psi=4),), _POWER_BOILER_LEAST, least_clause="PG-72.1"),
    (Section.I, Service.FORCED_FLOW): BlowdownRule(
        "PG-69.1.4", _TEN_PERCENT, _POWER_BOILER_LEAST, least_clause="PG-72.1"
    ),
    (Section.I, Service.HIGH_TEMPERATURE_WATER): BlowdownRule(
        "PG-69.1.4", _TEN_PERCENT, _POWER_BOILER_LEAST, least_clause="PG-72.1"
    ),
    (Section.IV, Service.STEAM_BOILER): _STEAM_BOILER_BLOWDOWN,
    Section.VIII: BlowdownRule("UG-131(c)(3)", (Tier(pct=5, psi=3),), adjustable_only=True),
}

_POWER_BOILER_MOST = (Tier(below=67, psi=4), Tier(up_to=250, pct=6), Tier(below=375, psi=15), Tier(pct=4))
_PRODUCTION_BLOWDOWN: dict[Scope, BlowdownRule] = {
    Section.I: BlowdownRule("PG-72.1", _POWER_BOILER_MOST, _POWER_BOILER_LEAST),
    (Section.I, Service.FORCED_FLOW): BlowdownRule("PG-72.1", _TEN_PERCENT, _POWER_BOILER_LEAST),
    (Section.I, Service.HIGH_TEMPERATURE_WATER): BlowdownRule("PG-72.1", _TEN_PERCENT, _POWER_BOILER_LEAST),
    (Section.IV, Service.STEAM_BOILER): _STEAM_BOILER_BLOWDOWN,
    Section.VIII: BlowdownRule("UG-136(c)(3)", (Tier(pct=7, psi=3),), adjustable_only=True),
}

A99 = Edition(
    key="1998-A99",
    title="ASME Boiler and Pressure Vessel Code, 1998 edition with the 1999 addenda",
    designators={
        "V": "Section I safety valves",
        "NV": "Section III safety valves",
        "HV": "Section IV safety and safety relief valves",
        "UV": "Section VIII pressure relief valves",
        "UD": "Section VIII rupture disk devices",
    },
    term_years=5,
    renewal_window_months=6,
    revocation_days=60,
    laboratory_term_years=5,  # UG-131(f)
    authorization_term_years=3,  # PG-105.2
    term_clauses={"V": "PG-73.3.3", "HV": "HG-401.3(c)", "UV": "UG-136(c)(3)", "UD": "UG-137(c)(3)"},
    overpressures=_OVERPRESSURES,
    methods=_METHODS,
    test_fluids={
        Section.I: FluidRule((Fluid.STEAM,), "PG-69.1.1"),
        Section.IV: FluidRule((Fluid.STEAM,), "HG-402.7"),
        Section.VIII: FluidRule(tuple(Fluid), "UG-131(b)(1)"),
        DeviceKind.RUPTURE_DISK: FluidRule((Fluid.AIR, Fluid.GAS), "UG-131(l)"),
    },
    opening=_OPENING,
    blowdown=_BLOWDOWN,
    production_blowdown=_PRODUCTION_BLOWDOWN,
    flow_pressure_clauses={
        Section.I: "PG-69.1.4",
        Section.IV: "HG-402.4",
        Section.VIII: "UG-131(c)(1)",
        (Section.VIII, Service.LIQUEFIED_GAS): "UG-131(c)(2)",
        DeviceKind.TEMPERATURE_AND_PRESSURE: "HG-402.5",
        DeviceKind.RUPTURE_DISK: "UG-131(m)",
    },
    chatter_clauses={Section.I: "PG-72.1", Section.IV: "PTC 25 4.7.7", Section.VIII: "PTC 25 4.7.7"},
    least_overpressure_psi={Section.VIII: Limit(3, "UG-131(c)(1)")},
    coefficient_cap={Section.I: Limit(0.878, "PG-69.2.3"), Section.VIII: Limit(0.878, "UG-131(e)(2)")},
    beta_ratio={
        Section.I: Span(0.15, 0.75, "PG-69.2.3"),
        Section.IV: Span(0.15, 0.75, "PG-69.2.3"),
        Section.VIII: Span(0.15, 0.75, "UG-131(e)(4)"),
    },
    least_steam_quality_pct=98,
    most_superheat_f=20,
    band_pct=5,
    derating=0.9,
    water_temperature_f=Span(40, 125, "UG-131(b)(2)"),
    steam_boiler_set_psig=_STEAM_BOILER_PSIG,
    breaking_pin_psig=Span(30, 375, "UG-127(b)(3)"),
    disk_flow_pressure_pct=Limit(110, "UG-131(m)"),
    disk_band_deviations=Limit(3, "UG-131(p)(3)"),
    combination_burst_pct=Span(90, 100, "UG-132(a)(4)"),
    combination_spread_pct=Limit(10, "UG-132(a)(4)"),
    rig_agreement_pct=Limit(3, "PTC 25 5.5.7"),
    rig_roughness_in=Span(0.00006, 0.0018, "PTC 25 5.5.7"),
)
