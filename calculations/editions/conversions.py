"""Capacities at another overpressure, in saturated water and through disks. The defaults are those of 1998."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from calculations.editions.limits import Limit, Span
from calculations.vocabulary import Method

_RATING_CLAUSES = {
    Method.COEFFICIENT: "PG-69.2.3, HG-402.3, UG-131(e)",
    Method.SLOPE: "PG-69.2.2, HG-402.3(b), UG-131(d)(2)",
    Method.THREE_VALVE: "PG-69.2.1, HG-402.3(c), UG-131(d)(1)",
    Method.FLOW_FACTOR: "NB-18 3.2, 5.2",
    Method.LOG_LINE: "UG-131(d)(2)(b)",
    Method.POWER_ACTUATED: "PG-69.3, PG-69.4",
}


@dataclass(frozen=True, kw_only=True)
class ConversionRules:
    rating_clauses: Mapping[Method, str] = field(default_factory=_RATING_CLAUSES.copy)
    """Where each kind of certified figure is turned into a capacity, in all sections."""

    boiler_valve_overpressure_pct: Limit = Limit(10, "UG-131(h)")
    """Where a Section I valve relieves when it is on a vessel."""
    boiler_valve_to_psia: float = 1500
    steam_prorated_to_psig: Limit = Limit(1500, "UG-133(g)")

    saturated_water_clause: str = "Appendix 11-2"
    saturated_water_figure: str = "Fig. 11-2"
    saturated_water_overpressure_pct: float = 10
    saturated_water_coefficient: float = 0.90
    """The tested K_D must be over this."""
    saturated_water_beta: Span = Span(0.25, 0.80, "Appendix 11-2")


@dataclass(frozen=True, kw_only=True)
class DiskSystemRules:
    short_line_coefficient: Limit = Limit(0.62, "UG-127(a)(2)(a)")
    most_inlet_diameters: float = 8
    most_discharge_diameters: float = 5
    system_factor: Limit = Limit(0.90, "UG-127(a)(2)(b)")
    non_reclosing_coefficient: Limit = Limit(0.62, "UG-127(c)(2)")
    untested_resistance: Limit = Limit(2.4, "UG-131(k)")
    liquid_resistance_clause: str = "NB-18 5.3"
