"""The overpressure that each Section allows, and the pressure at which a device is therefore rated."""

import numpy as np

from calculations.arrays import Floats, exceeds, plain, refuse_where, require_positive
from calculations.editions import get_edition
from calculations.editions.model import Overpressure
from calculations.errors import Refusal
from calculations.rounding import readable
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import Method, Section, Service
from calculations.wording import step
from calculations.working import Step

SAME_PRESSURE = 0.0005
"""Relative: what is left of a set pressure that went through another unit, and too little to matter to a capacity."""


def overpressure_rule(section: Section, service: Service = Service.GENERAL, edition: str | None = None) -> Overpressure:
    """The rule of a Section and service; refused if the Section has no such service."""
    if rule := get_edition(edition).overpressures.get((section, service)):
        return rule
    services = ", ".join(get_edition(edition).services[section])
    if service == Service.GENERAL:
        raise Refusal(f"Section {section} needs a service, one of: {services}.")
    raise Refusal(f"Section {section} has no {service} service; its services are: {services}.")


def overpressure_psi(
    set_psig: Floats,
    section: Section,
    service: Service = Service.GENERAL,
    *,
    method: Method | None = None,
    edition: str | None = None,
) -> Floats:
    """How far over a marked set pressure the device is rated; refused for one that the service does not allow."""
    rule = overpressure_rule(section, service, edition)
    require_positive(set_psig, "set pressure", "psig")
    if rule.max_set_psig:
        message = f"A set pressure of {{}} psig is over the limit of {{}} psig for Section {section} {service} service."
        refuse_where(exceeds(set_psig, rule.max_set_psig * (1 + SAME_PRESSURE)), message, set_psig, rule.max_set_psig)
    return plain(np.maximum(set_psig * rule.percent / 100, rule.floor_for(method)))


def rating_pressure_psia(
    set_psig: Floats,
    section: Section,
    service: Service = Service.GENERAL,
    *,
    method: Method | None = None,
    edition: str | None = None,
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
    edition: str | None = None,
) -> Step:
    """The rating pressure as a line of working."""
    rule = overpressure_rule(section, service, edition)
    share = f"{rule.percent / 100:.2f}·p" if rule.percent % 1 == 0 else f"{readable(rule.percent / 100)}·p"
    floor = readable(rule.floor_for(method))
    term = f"max({share}, {floor})" if rule.percent and rule.floor_psi else share if rule.percent else floor
    over = overpressure_psi(set_psig, section, service, method=method, edition=edition)
    value = set_psig + over + ATMOSPHERE_PSIA
    return step("rating-pressure", value, rule.clause, term=term, p=set_psig, overpressure=over)
