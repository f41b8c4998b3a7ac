"""The index by which a device of a needed capacity is found without rating the whole register."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from calculations import flow
from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.pressure import SAME_PRESSURE, rating_pressure_psia
from calculations.rating import figure_for, size_area_in2
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import AreaBasis, CapacityUnit, Fluid, Method, Section, Service
from certification.designs.models import Size
from certification.register.models import Listing, Offer

_RATED = (Method.COEFFICIENT, Method.SLOPE, Method.THREE_VALVE, Method.FLOW_FACTOR, Method.LOG_LINE)
_ALLOWANCE = 1.01
"""Covers what a figure other than K loses or gains against K·A: the factor N under 1, and the Code's roundings."""


def duty_key(section: str, service: str, fluid: str) -> str:
    return f"{section} {service} {fluid}"


def index_offers(listings: Iterable[tuple[Listing, Iterable[Size]]]) -> None:
    """For each new listing, with its sizes. Those of the listings that they follow are dropped by the caller."""
    Offer.objects.bulk_create((offer for listing, sizes in listings for offer in _offers(listing, sizes)), 1000)


def _offers(listing: Listing, sizes: Iterable[Size]) -> Iterator[Offer]:
    design, figures = listing.revision.design, [one for one in listing.figures if one.method in _RATED]
    for size in sizes:
        for only_at in {figure.set_pressure_psig for figure in figures if figure.size in (None, size.name)}:
            low, high = size.min_pressure_psig, size.max_pressure_psig
            if only_at is not None:
                low, high = only_at * (1 - SAME_PRESSURE), only_at * (1 + SAME_PRESSURE)
            with suppress(Refusal):  # what cannot be rated is not on offer
                figure = figure_for(figures, size.name, only_at or low)
                reach = max(_reach_in2(figure, listing, size, psig) for psig in (low, high))
                for fluid in listing.fluids:
                    duty = duty_key(design.section, design.service, fluid)
                    range_ = {"min_pressure_psig": low, "max_pressure_psig": high}
                    yield Offer(listing=listing, size=size, duty=duty, reach_in2=reach, **range_)


def _reach_in2(figure: CertifiedFigure, listing: Listing, size: Size, set_psig: float) -> float:
    if figure.method == Method.COEFFICIENT:
        return figure.value * size_area_in2(size.as_size(), AreaBasis(listing.revision.area_basis))
    design = listing.revision.design
    section = Section(design.section)
    service = Service(design.service)
    psia = rating_pressure_psia(set_psig, section, service, method=figure.method, edition=listing.edition)
    if figure.fluid == Fluid.WATER:
        drop = psia - ATMOSPHERE_PSIA
        gpm = figure.value * (1 if figure.method == Method.THREE_VALVE else drop ** (figure.exponent or 0.5))
        return _ALLOWANCE * gpm / flow.water_flow_gpm(1.0, drop)
    slope = figure.value / psia if figure.method == Method.THREE_VALVE else figure.value
    return _ALLOWANCE * slope / _ideal_slope(figure)


def _ideal_slope(figure: CertifiedFigure) -> float:
    """What 1 in² passes for each psia, in the figure's own fluid and unit."""
    if figure.fluid == Fluid.GAS:
        c, temperature_f = flow.gas_constant(figure.specific_heat_ratio), figure.temperature_f
        if figure.molecular_weight is None:
            raise Refusal("The test gas is not on record.")
        temperature_f = flow.STANDARD_AIR_F if temperature_f is None else temperature_f
        return flow.gas_flow_lb_hr(1.0, 1.0, c, figure.molecular_weight, temperature_f, figure.compressibility or 1.0)
    if figure.fluid == Fluid.AIR:
        by_mass = figure.capacity_unit == CapacityUnit.LB_HR
        return flow.air_lb_hr(flow.AIR_SCFM_CONSTANT) if by_mass else flow.AIR_SCFM_CONSTANT
    return flow.STEAM_CONSTANT
