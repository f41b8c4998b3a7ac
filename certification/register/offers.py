"""The index by which a device of a needed capacity is found without rating the whole register."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.methods import procedure_for
from calculations.pressure import SAME_PRESSURE, rating_pressure_psia
from calculations.rating import Duty, figure_for, size_area_in2
from calculations.rating.relief import Relief
from calculations.vocabulary import AreaBasis, Fluid, Section, Service
from calculations.worksheet import Worksheet
from certification.designs.models import Size
from certification.register.models import Listing, Offer

_ALLOWANCE = 1.01
"""Covers what a figure other than K loses or gains against K·A: the factor N under 1, and the Code's roundings."""


def duty_key(section: str, service: str, fluid: str) -> str:
    return f"{section} {service} {fluid}"


def index_offers(listings: Iterable[tuple[Listing, Iterable[Size]]]) -> None:
    """For each new listing, with its sizes. Those of the listings that they follow are dropped by the caller."""
    Offer.objects.bulk_create((offer for listing, sizes in listings for offer in _offers(listing, sizes)), 1000)


def _offers(listing: Listing, sizes: Iterable[Size]) -> Iterator[Offer]:
    design = listing.revision.design
    figures = [one for one in listing.figures if _rates_by_setting(one)]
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


def _rates_by_setting(figure: CertifiedFigure) -> bool:
    procedure = procedure_for(figure.method)
    return procedure.rates_alone and not procedure.by_controller


def _reach_in2(figure: CertifiedFigure, listing: Listing, size: Size, set_psig: float) -> float:
    procedure = procedure_for(figure.method)
    duty = _test_duty(figure, listing)
    psia = rating_pressure_psia(set_psig, duty.section, duty.service, method=figure.method, edition=duty.edition)
    area_in2 = size_area_in2(size.as_size(), AreaBasis(listing.revision.area_basis)) if procedure.uses_area else 1.0
    reach_in2 = procedure.equivalent_area_in2(Relief(Worksheet(), figure, duty, psia, area_in2))
    return reach_in2 if procedure.uses_area else _ALLOWANCE * reach_in2


def _test_duty(figure: CertifiedFigure, listing: Listing) -> Duty:
    """On the fluid that the figure was earned on, so that nothing has to be converted."""
    design = listing.revision.design
    duty = Duty(
        section=Section(design.section),
        service=Service(design.service),
        fluid=figure.fluid or Fluid.STEAM,
        edition=listing.edition,
    )
    if figure.fluid != Fluid.GAS:
        return duty
    return replace(
        duty,
        temperature_f=figure.temperature_f,
        molecular_weight=figure.molecular_weight,
        specific_heat_ratio=figure.specific_heat_ratio,
        compressibility=figure.compressibility,
    )
