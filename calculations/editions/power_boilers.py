"""What Section I equipment needs of its valves. The defaults are those of 1998."""

from dataclasses import dataclass

from calculations.editions.limits import Limit


@dataclass(frozen=True, kw_only=True)
class PowerBoilerRules:
    clauses: str = "PG-67, PG-68.1, PG-68.2, PG-71.1"
    """All that an assessment covers."""

    steaming_clause: str = "PG-67.2.1"
    auxiliary_firing_clause: str = "PG-67.2.2"
    output_clause: str = "PG-67.2.4"
    lb_hr_per_kw: Limit = Limit(3.5, "PG-67.2.3")
    rate_borrowed_from: str = "PG-68.3 and HG-400.1"
    electric_boiler_clause: str = "PEB-15"
    """The clause that really governs an electric boiler. The rate above stands in for it."""

    one_valve_surface_ft2: Limit = Limit(500, "PG-67.1")
    one_valve_steam_lb_hr: float = 4000
    one_valve_power_kw: float = 1100
    """With the two above: the largest boiler that one valve may protect."""

    rise_pct: Limit = Limit(6, "PG-67.2")
    highest_setting_pct: Limit = Limit(103, "PG-67.3")
    """Of the MAWP. The same clause asks for one valve at or below the MAWP."""
    settings_span_pct: Limit = Limit(10, "PG-67.3")
    superheater_clause: str = "PG-68.1"
    boiler_proper_pct: Limit = Limit(75, "PG-68.2")
    twin_difference_pct: Limit = Limit(10, "PG-71.1")
    smaller_of_two_pct: Limit = Limit(50, "PG-71.1")


@dataclass(frozen=True, kw_only=True)
class ForcedFlowRules:
    clauses: str = "PG-67.4"
    least_power_actuated_pct: Limit = Limit(10, "PG-67.4.1")
    most_power_actuated_credit_pct: Limit = Limit(30, "PG-67.4.2")
    capacity_clause: str = "PG-67.4.2"
    highest_setting_pct: Limit = Limit(117, "Fig. PG-67.4")

    alternative_clause: str = "PG-67.4.3"
    """Allows less capacity on a boiler whose controls cut fuel and feedwater."""
    alternative_from_lb_hr: Limit = Limit(1_000_000, "PG-67.4.3.1")
    alternative_controls_clause: str = "PG-67.4.3.2"
    alternative_capacity_pct: Limit = Limit(10, "PG-67.4.3.3")
    alternative_highest_setting_pct: Limit = Limit(120, "PG-67.4.3.3")
    alternative_least_valves: Limit = Limit(2, "PG-67.4.3.3")


@dataclass(frozen=True, kw_only=True)
class BoilerPartRules:
    economizer_clause: str = "PG-67.2.6"
    superheater_lb_hr_per_ft2: Limit = Limit(6, "PG-68.3")
    superheater_lb_hr_per_kw: float = 3.5
    reheater_outlet_pct: Limit = Limit(15, "PG-68.4")
    vaporizer_clauses: str = "PVG-12.1, PVG-12.6"
    vaporizer_margin_psi: Limit = Limit(40, "PVG-12.1")
    vaporizer_heat_pct: Limit = Limit(75, "PVG-12.6")
    """How much of the fuel's heat is taken to reach the fluid."""
