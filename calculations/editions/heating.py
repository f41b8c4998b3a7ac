"""What Section IV equipment needs of its valves. The defaults are those of 1998."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from calculations.editions.limits import Limit, Span

_LB_HR_PER_FT2 = {
    "firetube": {"hand": (5, 8), "stoker": (7, 10), "burner": (8, 14)},
    "watertube": {"hand": (6, 8), "stoker": (8, 12), "burner": (10, 16)},
}
_EXCHANGER_CLAUSES = {
    "steam-to-water": "HG-400.3(a)",
    "water-to-water": "HG-400.3(b)",
    "water-to-steam": "HG-400.3(c)",
}


@dataclass(frozen=True, kw_only=True)
class HeatingRules:
    table_clause: str = "Table HG-400.1"
    lb_hr_per_ft2: Mapping[str, Mapping[str, tuple[float, float]]] = field(default_factory=_LB_HR_PER_FT2.copy)
    """By construction and then by firing: for boiler surface, and for waterwall surface."""
    lb_hr_per_kw: float = 3.5
    heat_as_steam_clause: str = "HG-402.7(a)"

    steam_clauses: str = "HG-400.1"
    steam_setting_clause: str = "HG-400.1(a), (e)"
    steam_nps: Span = Span(0.5, 4.5, "HG-400.1(b)")
    steam_capacity_clause: str = "HG-400.1(d)"

    hot_water_clauses: str = "HG-400.2"
    hot_water_setting_clause: str = "HG-400.2(a)"
    further_valve_psi: Limit = Limit(6, "HG-400.2(c)")
    """How far over the MAWP a further valve may be set, up to the next figure."""
    further_valve_psi_up_to_psig: float = 60
    further_valve_pct: float = 105
    """Of the MAWP, where that is higher."""
    hot_water_nps: Span = Span(0.75, 4.5, "HG-400.2(d)")
    small_boiler_btu_hr: float = 15_000
    small_boiler_nps: float = 0.5
    hot_water_capacity_clause: str = "HG-400.2(e)"
    hot_water_rise_pct: Limit = Limit(10, "HG-400.2(g)")

    exchanger_clauses: str = "HG-400.3"
    exchanger_clause_by_kind: Mapping[str, str] = field(default_factory=_EXCHANGER_CLAUSES.copy)
    steam_heated_tank_nps: float = 1


@dataclass(frozen=True, kw_only=True)
class WaterHeaterRules:
    clauses: str = "HLW-800.1"
    smallest_nps: Limit = Limit(0.75, "HLW-800.1(a)")
    further_valve_pct: Limit = Limit(110, "HLW-800.1(b)")
    """Of the first valve's setting, which the same clause limits."""
    btu_hr_per_kw: Limit = Limit(3500, "HLW-800.1(c)")
    rise_pct: Limit = Limit(10, "HLW-800.1(c)")
