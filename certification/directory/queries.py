"""Search the directory, as of any day."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import F, OuterRef, Q, QuerySet
from django.http import Http404

from certification.common.conditions import has_any
from certification.designs.models import Size
from certification.directory.entries import Entry, entries
from certification.register.annotations import certifications_on, with_status
from certification.register.models import BY_MAKER, Certification, Listing
from certification.register.search import matching

ORDERS = {"number": (F("number"),), "maker": BY_MAKER}


@dataclass(frozen=True, kw_only=True)
class Search:
    q: str = ""
    """Words of the maker's name, the type or the number."""
    section: str = ""
    kind: str = ""
    fluid: str = ""
    size: str = ""
    pressure: float | None = None
    """A set pressure, psig."""
    status: str = ""
    as_of: date | None = None
    sort: str = ""


def search(wanted: Search) -> QuerySet[Any]:
    exact = {"design__section": wanted.section, "design__device_kind": wanted.kind}
    among = Certification.objects.filter(**{name: value for name, value in exact.items() if value})
    rows = certifications_on(wanted.as_of, matching(among, wanted.q))
    if wanted.fluid:
        listed = Listing.objects.filter(pk=OuterRef("listing_then"), fluids__icontains=f'"{wanted.fluid}"')
        rows = rows.filter(has_any(listed))
    if wanted.size or wanted.pressure is not None:
        rows = rows.filter(has_any(Size.objects.filter(_fits(wanted), listings=OuterRef("listing_then"))))
    if wanted.status:
        rows = with_status(rows, wanted.status)
    keys = ORDERS.get(wanted.sort.removeprefix("-"), ORDERS["number"])
    return rows.order_by(*(key.desc() if wanted.sort.startswith("-") else key for key in keys))


def entry(number: str, day: date | None = None) -> Entry | None:
    """None if it was not yet certified on that day; not found if there is no such number."""
    among = Certification.objects.filter(number=number.replace("\x00", ""))
    if found := entries(list(certifications_on(day, among))):
        return found[0]
    if not among.exists():
        raise Http404
    return None


def _fits(wanted: Search) -> Q:
    fits = Q()
    if wanted.size:
        size = wanted.size.strip()
        inlet = Q(inlet__iexact=size) | Q(inlet__istartswith=f"{size} in") | Q(inlet__iexact=f"NPS {size}")
        fits &= Q(name__iexact=size) | Q(name__iexact=size.replace(" ", "")) | Q(orifice_letter__iexact=size) | inlet
    if wanted.pressure is not None:
        fits &= Q(min_pressure_psig__lte=wanted.pressure, max_pressure_psig__gte=wanted.pressure)
    return fits
