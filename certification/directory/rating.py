"""Rate a device from what a listing certifies."""

from dataclasses import asdict, dataclass, replace

from calculations.editions import get_edition
from calculations.methods import procedure_for
from calculations.rating import Duty, Rating, figure_for, rate
from calculations.rating.scope import certified_size
from calculations.vocabulary import Fluid, Section, Service
from certification.calculators.superheat_file import installed_superheat_tables
from certification.register.combinations import rated_design, require_named_valve, valve_listing
from certification.register.models import Listing


@dataclass(frozen=True, kw_only=True)
class Conditions:
    """The fluid, and what else its rating needs."""

    fluid: Fluid
    temperature_f: float | None = None
    molecular_weight: float | None = None
    specific_heat_ratio: float | None = None
    compressibility: float | None = None
    operating_pressure_psig: float | None = None
    gas: str | None = None
    """The name of the gas, which supplies M, k and Z."""

    def duty(self, section: str, service: str, edition: str | None = None) -> Duty:
        tables = installed_superheat_tables()
        return Duty(
            section=Section(section),
            service=Service(service),
            edition=get_edition(edition).key,
            superheat_tables=tables,
            **asdict(self),
        )


def rate_listed(
    listing: Listing, size: str, set_psig: float, conditions: Conditions, valve: Listing | None = None
) -> Rating:
    """A combination factor rates nothing alone: it multiplies the figure of the valve that the combination names.

    ``valve`` is a listing of that valve, and today's by default.
    """
    design = listing.revision.design
    duty = conditions.duty(design.section, design.service, listing.edition)
    figure = figure_for(listing.figures, size, set_psig)
    if not procedure_for(figure.method).is_factor:
        return rate(figure, duty, set_psig, design=listing.as_design(), size=size)
    valve = valve or valve_listing(listing)
    require_named_valve(listing, valve)
    certified_size(listing.as_design(), size, duty.fluid, set_psig)
    own = figure_for(valve.figures, size, set_psig)
    duty = replace(duty, edition=valve.edition)  # It is the valve's figure that is rated.
    return rate(own, duty, set_psig, design=rated_design(listing, valve), size=size, combination=figure)
