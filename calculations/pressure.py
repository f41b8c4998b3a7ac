"""The overpressure that each Section allows, and the pressure at which a device is therefore rated."""

from dataclasses import dataclass

import numpy as np

from calculations.arrays import Floats, exceeds, plain, refuse_where, require_positive
from calculations.errors import Refusal
from calculations.rounding import readable
from calculations.vocabulary import Method, Section, Service
from calculations.working import Step

EDITION = "1998-A99"
ATMOSPHERE_PSIA = 14.7


@dataclass(frozen=True)
class Overpressure:
    """The greater of a share of the set pressure and a floor."""

    percent: float
    floor_psi: float
    clause: str
    slope_floor_psi: float | None = None
    """The floor for a slope rating, where it differs."""
    max_set_psig: float | None = None

    def floor_for(self, method: Method | None) -> float:
        return self.slope_floor_psi if method == Method.SLOPE and self.slope_floor_psi else self.floor_psi


_POWER_BOILER = Overpressure(3, 2, "PG-69.2.3")
OVERPRESSURES: dict[str, dict[tuple[Section, Service], Overpressure]] = {
    "1998-A99": {
        (Section.I, Service.GENERAL): _POWER_BOILER,
        (Section.I, Service.FORCED_FLOW): _POWER_BOILER,
        (Section.I, Service.HIGH_TEMPERATURE_WATER): _POWER_BOILER,
        (Section.I, Service.ORGANIC_VAPOR): Overpressure(3, 0, "PVG-12.4"),
        (Section.III, Service.GENERAL): Overpressure(10, 2.5, "NB-18 3.1, 3.2", slope_floor_psi=3),
        (Section.III, Service.MAIN_STEAM): Overpressure(3, 0, "NB-18 3.1"),
        (Section.IV, Service.STEAM_BOILER): Overpressure(0, 5, "HG-402.3, HG-402.4", max_set_psig=15),
        (Section.IV, Service.HOT_WATER): Overpressure(10, 0, "HG-402.3"),
        (Section.VIII, Service.GENERAL): Overpressure(10, 3, "UG-131(c)(1)"),
        (Section.VIII, Service.LIQUEFIED_GAS): Overpressure(20, 3, "UG-131(c)(2)"),
    }
}


def _overpressures(edition: str) -> dict[tuple[Section, Service], Overpressure]:
    if edition not in OVERPRESSURES:
        raise Refusal(f"The edition “{edition}” is not known; the editions are {', '.join(OVERPRESSURES)}.")
    return OVERPRESSURES[edition]


def services_of(section: Section, edition: str = EDITION) -> tuple[Service, ...]:
    return tuple(service for owner, service in _overpressures(edition) if owner == section)


def overpressure_rule(section: Section, service: Service = Service.GENERAL, edition: str = EDITION) -> Overpressure:
    """The rule of a Section and service; refused if the Section has no such service."""
    if rule := _overpressures(edition).get((section, service)):
        return rule
    services = ", ".join(services_of(section, edition))
    if service == Service.GENERAL:
        raise Refusal(f"Section {section} needs a service, one of: {services}.")
    raise Refusal(f"Section {section} has no {service} service; its services are: {services}.")


def overpressure_psi(
    set_psig: Floats,
    section: Section,
    service: Service = Service.GENERAL,
    *,
    method: Method | None = None,
    edition: str = EDITION,
) -> Floats:
    """How far over a marked set pressure the device is rated; refused for one that the service does not allow."""
    rule = overpressure_rule(section, service, edition)
    require_positive(set_psig, "set pressure", "psig")
    if rule.max_set_psig:
        message = f"A set pressure of {{}} psig is over the limit of {{}} psig for Section {section} {service} service."
        refuse_where(exceeds(set_psig, rule.max_set_psig), message, set_psig, rule.max_set_psig)
    return plain(np.maximum(set_psig * rule.percent / 100, rule.floor_for(method)))


def rating_pressure_psia(
    set_psig: Floats,
    section: Section,
    service: Service = Service.GENERAL,
    *,
    method: Method | None = None,
    edition: str = EDITION,
) -> Floats:
    """Set pressure, overpressure and one atmosphere.

    >>> rating_pressure_psia(100, Section.VIII)
    124.7
    """
    return set_psig + overpressure_psi(set_psig, section, service, method=method, edition=edition) + ATMOSPHERE_PSIA


def rating_pressure_step(
    set_psig: float,
    section: Section,
    service: Service = Service.GENERAL,
    *,
    method: Method | None = None,
    edition: str = EDITION,
) -> Step:
    """The rating pressure as a line of working."""
    rule = overpressure_rule(section, service, edition)
    share, floor = f"{rule.percent / 100:.2f}·p", readable(rule.floor_for(method))
    term = f"max({share}, {floor})" if rule.percent and rule.floor_psi else share if rule.percent else floor
    over = overpressure_psi(set_psig, section, service, method=method, edition=edition)
    figures = f"{readable(set_psig)} + {readable(over)} + {ATMOSPHERE_PSIA}"
    value = set_psig + over + ATMOSPHERE_PSIA
    return Step("Rating pressure", f"p + {term} + {ATMOSPHERE_PSIA}", figures, value, "psia", rule.clause)
