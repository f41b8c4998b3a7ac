"""Which clause asks for each marking on a nameplate. The defaults are those of 1998."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from calculations.vocabulary import Section

_VALVE_CLAUSES = {Section.I: "PG-110", Section.IV: "HG-402.1", Section.VIII: "UG-129(a)"}


@dataclass(frozen=True, kw_only=True)
class MarkingClauses:
    valve: Mapping[Section, str] = field(default_factory=_VALVE_CLAUSES.copy)
    """A section with no entry has no marking rules here."""
    power_actuated: str = "PG-69.4"
    wide_blowdown: str = "PG-72.1"
    wide_blowdown_pct: float = 10
    """What a valve that is marked for forced flow or high-temperature water may have."""
    organic_vapor: str = "PVG-12.5"
    superheat: str = "NB-18 2.3, 2.5"
    vessel_capacity: str = "UG-129(a)(5)"
    liquefied_gas: str = "UG-129(a)(5)(c)"
    pilot: str = "UG-129(a)(7)"
    combination: str = "UG-129(c)"
    breaking_pin: str = "UG-129(d)"
    disk: str = "UG-129(e)"
    gas_service_only: str = "UG-136(a)(9)"
    cold_test_pressure: str = "UG-136(d)(4)"
    stamped_capacity: str = "NB-18 1.0"
    """Holds a stamped capacity to the certified one."""
