"""Capacities at another overpressure, in saturated water and through disks. The defaults are those of 1998."""

from dataclasses import dataclass

from calculations.editions.limits import Limit, Span


@dataclass(frozen=True, kw_only=True)
class ConversionRules:
    boiler_valve_pressure_pct: Limit = Limit(110, "UG-131(h)")
    """Of its set pressure: where a Section I valve relieves when it is on a vessel."""
    boiler_valve_to_psia: float = 1500
    steam_prorated_to_psig: Limit = Limit(1500, "UG-133(g)")

    saturated_water_clause: str = "Appendix 11-2"
    saturated_water_figure: str = "Fig. 11-2"
    saturated_water_pressure_pct: float = 110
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
