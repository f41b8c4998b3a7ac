"""What pressure vessels and marine equipment need of their valves. The defaults are those of 1998."""

from dataclasses import dataclass

from calculations.editions.limits import Limit


@dataclass(frozen=True)
class Accumulation:
    """How far the pressure may rise over the MAWP: the greater of a share of it and a floor."""

    percent: float
    floor_psi: float
    clause: str


@dataclass(frozen=True, kw_only=True)
class VesselRules:
    clauses: str = "UG-125, UG-133, UG-134"
    unfired_boiler_clause: str = "UG-125(b)"
    one_device: Accumulation = Accumulation(10, 3, "UG-125(c)")
    several_devices: Accumulation = Accumulation(16, 4, "UG-125(c)(1)")
    fire: Accumulation = Accumulation(21, 0, "UG-125(c)(2)")
    liquefied_gas: Accumulation = Accumulation(20, 0, "UG-125(c)(3)")
    liquefied_gas_setting_clause: str = "UG-125(c)(3)(b)"
    smallest_liquid_nps: Limit = Limit(0.5, "UG-128")
    operating_capacity_clause: str = "UG-133(a)"
    fire_capacity_clause: str = "UG-133(b)"
    further_valve_pct: Limit = Limit(105, "UG-134(a)")
    """Of the MAWP. The same clause asks for one valve at or below the MAWP."""
    supplemental_valve_pct: Limit = Limit(110, "UG-134(b)")


@dataclass(frozen=True, kw_only=True)
class MarineRules:
    """The Coast Guard's rules, which modify the Code's."""

    setting_clause: str = "46 CFR 54.15-15(a)"
    smallest_vent_in: Limit = Limit(1.5, "46 CFR 54.15-15(a)")
    disk_up_to_psig: Limit = Limit(15, "46 CFR 54.15-15(a), (b)")
    valves_and_test_clause: str = "46 CFR 54.15-15(b), (e)"
    evaporator_clause: str = "46 CFR 54.15-15(c)"
    choked_ratio: Limit = Limit(0.58, "46 CFR 54.15-15(c)(1)")
    unchoked_clause: str = "46 CFR 54.15-15(c)(2)"
    unfired_boiler_clause: str = "46 CFR 54.15-15(d)"
    test_rise_pct: Limit = Limit(6, "46 CFR 54.15-15(e)")
    test_minutes: float = 5
    liquid_shell_clause: str = "46 CFR 54.15-15(f)"
    tube_failure_clause: str = "46 CFR 54.15-15(g)"
    tube_coefficient: Limit = Limit(0.62, "46 CFR 54.15-15(g)(2)")

    liquid_valve_section: str = "54.15-5"
    safety_valve_section: str = "54.15-10"
    disk_section: str = "54.15-13"
    """With the two above: other sections that the paragraphs refer to."""
