"""What an edition says about rating a device from its certified figure."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from calculations.editions.limits import Limit
from calculations.vocabulary import Method, Section, Service

_COMPRESSIBLE = {
    (Section.III, Method.COEFFICIENT): "NB-18 3.1",
    (Section.III, Method.SLOPE): "NB-18 3.2",
    (Section.III, Method.THREE_VALVE): "NB-18 1.3",
    (Section.VIII, Method.COEFFICIENT): "UG-131(e)",
}
_WATER = {
    (Section.III, Method.COEFFICIENT): "NB-18 3.1",
    (Section.III, Method.FLOW_FACTOR): "NB-18 3.2",
    (Section.III, Method.THREE_VALVE): "NB-18 1.3",
    (Section.VIII, Method.COEFFICIENT): "NB-18 5.1",
    (Section.VIII, Method.FLOW_FACTOR): "NB-18 5.2",
    (Section.VIII, Method.LOG_LINE): "UG-131(d)(2)(b)",
    (Section.VIII, Method.THREE_VALVE): "NB-18 1.3",
}


@dataclass(frozen=True, kw_only=True)
class RatingRules:
    """The defaults are those of 1998."""

    compressible: Mapping[tuple[Section, Method], str] = field(default_factory=_COMPRESSIBLE.copy)
    water: Mapping[tuple[Section, Method], str] = field(default_factory=_WATER.copy)
    """With the one above: the clause of a rating, where it is not that of the method's tests."""
    service_clauses: Mapping[Service, str] = field(default_factory={Service.ORGANIC_VAPOR: "PVG-12.4"}.copy)
    """For a service with a formula of its own."""
    barred: tuple[tuple[Service, Method], ...] = ((Service.STEAM_BOILER, Method.SLOPE),)
    """Methods that a section has, but not in that service."""

    high_pressure_methods: tuple[Method, ...] = (Method.COEFFICIENT,)
    """Those whose steam rating takes the factor N in every section."""
    high_pressure_also: tuple[tuple[Section, Method], ...] = ((Section.I, Method.SLOPE),)
    high_pressure_gain_only: tuple[Section, ...] = (Section.I,)
    """Those that take N only where it exceeds 1."""
    supercritical: tuple[Section, ...] = (Section.I,)
    """Those that rate steam beyond the range of N."""

    power_actuated_from_f: Limit = Limit(800, "PG-69.3")
    power_actuated_overpressure_pct: Limit = Limit(3, "PG-69.4")
    untested_combination: Limit = Limit(0.9, "UG-127(a)(3)(b)(2)")
    most_combination_factor: Limit = Limit(1, "UG-132(a)(4)(d)")
    back_pressure_pct: Limit = Limit(10, "M-8(c)")
    """Of the set pressure: more may keep a valve on a compressible fluid from its lift."""

    superheat: str = "NB-18 2.3, 2.5"
    saturated_water: str = "Appendix 11-2"
