"""Find the certified devices that pass a needed capacity."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from django.db.models import OuterRef, Prefetch, QuerySet, Subquery

from calculations import flow
from calculations.arrays import exceeds, require_positive
from calculations.devices import CertifiedFigure, Design
from calculations.editions import editions_newest_first
from calculations.errors import Refusal
from calculations.rating import Duty, Rating, figure_for, rate
from calculations.vocabulary import AreaBasis, Fluid, Method
from certification.designs.models import Size
from certification.directory.rating import Conditions
from certification.evidence.public import Doubted
from certification.register.annotations import certifications_on
from certification.register.models import Listing, Offer
from certification.register.offers import duty_key
from certification.register.status import Status

MOST_MATCHES = 25
_BATCH = 40
_ANY_K = CertifiedFigure(method=Method.COEFFICIENT, value=0.5)


@dataclass(frozen=True, kw_only=True)
class Need:
    section: str
    service: str
    conditions: Conditions
    set_pressure_psig: float
    capacity: float
    """In the usual unit of the fluid."""
    with_pending: bool = False
    """Also the designs whose capacity is certified, but which may not be stamped yet."""


@dataclass(frozen=True)
class Match:
    listing: Listing
    size: Size
    status: Status
    rating: Rating
    spare_pct: float
    in_doubt: bool = False


def find_devices(need: Need) -> list[Match]:
    """The smallest that suffice, by certified capacity."""
    duties = {one.key: need.conditions.duty(need.section, need.service, one.key) for one in editions_newest_first()}
    require_positive(need.capacity, "needed capacity", flow.USUAL_UNIT[need.conditions.fluid])
    found = list(islice(_matches(_candidates(need, duties.values()), need, duties), MOST_MATCHES))
    doubted = Doubted([match.listing.certification_id for match in found])
    matches = [
        replace(match, in_doubt=bool(doubted.note(match.listing.certification_id, match.listing.holder_id)))
        for match in found
    ]
    return sorted(matches, key=lambda match: match.rating.capacity)


def _candidates(need: Need, duties: Iterable[Duty]) -> QuerySet[Any]:
    pressure = need.set_pressure_psig
    offers = Offer.objects.filter(
        duty=duty_key(need.section, need.service, need.conditions.fluid),
        min_pressure_psig__lte=pressure * (1 + 1e-9),
        max_pressure_psig__gte=pressure * (1 - 1e-9),
        reach_in2__gte=need.capacity / _flow_of_one_in2(duties, pressure) * (1 - 1e-9),
    )
    status = Subquery(certifications_on().filter(listing=OuterRef("listing")).order_by().values("status"))
    wanted = [Status.CURRENT, Status.PENDING] if need.with_pending else [Status.CURRENT]
    offers = offers.alias(now=status).filter(now__in=wanted).order_by("reach_in2", "pk")
    return offers.annotate(status=status) if need.with_pending else offers


def _flow_of_one_in2(duties: Iterable[Duty], set_psig: float) -> float:
    """The most under any edition, so that no listing is passed over. Refuses conditions that no edition rates."""
    flows = []
    refusals = []
    for duty in duties:
        try:
            flows.append(rate(_ANY_K, duty, set_psig, area_in2=1.0).capacity / _ANY_K.value)
        except Refusal as refusal:
            refusals.append(refusal)
    if not flows:
        raise refusals[0]
    return max(flows)


def _matches(candidates: QuerySet[Any], need: Need, duties: Mapping[str, Duty]) -> Iterator[Match]:
    start = 0
    while True:
        batch = candidates[start : start + _BATCH].prefetch_related("size", _listings())
        for offer in batch:
            with suppress(Refusal):
                rating = _rate(offer, duties[offer.listing.edition], need.set_pressure_psig)
                if not exceeds(need.capacity, rating.stamped):
                    status = Status(getattr(offer, "status", Status.CURRENT))
                    yield Match(offer.listing, offer.size, status, rating, 100 * (rating.stamped / need.capacity - 1))
        if len(batch) < _BATCH:
            return
        start += _BATCH


def _listings() -> Any:
    return Prefetch("listing", Listing.objects.select_related("certification", "holder", "revision__design"))


def _rate(offer: Offer, duty: Duty, set_psig: float) -> Rating:
    listing, name = offer.listing, offer.size.name
    fluids, basis = tuple(map(Fluid, listing.fluids)), AreaBasis(listing.revision.area_basis)
    design = Design(sizes=(offer.size.as_size(),), fluids=fluids, area_basis=basis)
    return rate(figure_for(listing.figures, name, set_psig), duty, set_psig, design=design, size=name)
