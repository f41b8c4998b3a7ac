"""What an edition asks of a design's table of sizes. The defaults are those of 1998."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from calculations.vocabulary import DeviceKind, Section


def _area_clauses() -> dict[Section, str]:
    return {Section.I: "PG-69.2.3", Section.III: "NB-18 3.1", Section.IV: "HG-402.3(a)", Section.VIII: "UG-131(e)(2)"}


@dataclass(frozen=True, kw_only=True)
class GeometryLimits:
    area_clauses: Mapping[Section, str] = field(default_factory=_area_clauses)
    """Where each Section says what the flow area is. A limit below that names no clause comes under this one."""

    least_figure: float = 0.00001
    most_figure: float = 200_000
    """With the one above: outside these, a figure in inches, square inches or psig is a slip."""
    area_tolerance_pct: float = 2
    """How far a stated area may be from what the dimensions give, which are rounded for a catalogue."""
    other_seat_tolerance_pct: float = 5
    """How far under it may be for a seat that is neither flat nor of 45°, whose area the Code has no formula for."""
    bore_over_pipe_pct: float = 25
    """How much wider than standard pipe of its nominal size an inlet may be bored."""
    net_area_rounding_pct: float = 0.5
    """How far a net area may be over the pipe's, as when 3.356 in² is printed as 3.36."""
    net_area_clause: str = "UG-127(a)(2), note 49"

    full_lift_ratio: float = 0.25
    """Lift over throat diameter at which the curtain opens as much area as the throat."""
    lift_rounding_pct: float = 5

    least_of_letter_area: float = 0.9
    most_of_letter_area: float = 1.5
    """With the one above: the usual flow area, as a multiple of the effective area of its orifice letter."""
    letter_clause: str = "API 526"

    power_boiler_kinds: tuple[DeviceKind, ...] = (
        DeviceKind.SAFETY_VALVE,
        DeviceKind.SAFETY_RELIEF_VALVE,
        DeviceKind.RELIEF_VALVE,
        DeviceKind.POWER_ACTUATED,
    )
    power_boiler_least_seat_deg: float = 45
    power_boiler_clause: str = "PG-67.5"

    steam_boiler_least_nps: float = 0.5
    steam_boiler_most_nps: float = 4.5
    steam_boiler_clause: str = "HG-400.1(b)"


GEOMETRY_1998 = GeometryLimits()
