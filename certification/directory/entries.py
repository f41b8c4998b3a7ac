"""A certification as the public sees it on a day. Pages, downloads, the book and the API show nothing else."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from datetime import date
from functools import cached_property
from itertools import groupby, islice
from operator import itemgetter
from typing import Any

from django.db.models import F, QuerySet, prefetch_related_objects
from django.urls import reverse

from calculations.devices import CertifiedFigure
from calculations.evaluation.records import to_json
from calculations.methods import Procedure, procedure_for
from calculations.rating.scope import pressure_range_psig
from calculations.vocabulary import DeviceKind, Method
from certification.designs.models import Design, Size
from certification.designs.pairings import Part
from certification.evidence.public import Doubted
from certification.register.combinations import public_parts
from certification.register.figures import describe, name_of, unit_of
from certification.register.identity import as_listed
from certification.register.models import Listing
from certification.register.status import Status

SIZE_FIELDS = (
    "name", "inlet", "outlet", "orifice_letter", "diameter_in", "lift_in", "area_in2",
    "min_pressure_psig", "max_pressure_psig",
)  # fmt: skip
_BATCH = 500
_LISTINGS = Listing.objects.select_related("holder", "revision__design").order_by()
_SIZES: QuerySet[Any] = Size.objects.annotate(listed_in=F("listings"))


@dataclass(frozen=True)
class Entry:
    number: str
    method: Method
    test_fluid: str
    certified_on: date
    imported: bool
    status: Status
    expires_on: date | None
    design: Design
    listing: Listing
    sizes: list[Size]
    past_day: date | None = None
    """The day that was asked for, unless that is today."""
    doubt: str = ""
    """What the public is told, if its figures or its holder's permission are in doubt."""

    def get_absolute_url(self) -> str:
        return reverse("directory:detail", args=[self.number])

    @property
    def holder_name(self) -> str:
        holder = self.listing.holder
        return holder.name_on(self.past_day) if self.past_day else holder.name

    @property
    def procedure(self) -> Procedure:
        return procedure_for(self.method)

    @property
    def kind(self) -> DeviceKind:
        return DeviceKind(self.design.device_kind)

    @cached_property
    def figures(self) -> tuple[CertifiedFigure, ...]:
        return self.listing.figures

    @cached_property
    def parts(self) -> dict[str, Part]:
        """The valve and the disk that a combination names."""
        return public_parts(self.listing.revision, self.past_day) if self.procedure.is_factor else {}

    @cached_property
    def ranges(self) -> list[tuple[Size, CertifiedFigure, tuple[float, float]]]:
        """Each size with each figure that holds for it, and the set pressures at which it does."""
        held = ((size, one) for size in self.sizes for one in self.figures if one.size in (None, size.name))
        return [(size, one, pressure_range_psig(one, size.as_size())) for size, one in held]

    @property
    def size_rows(self) -> list[tuple[Size, tuple[float, float], list[str]]]:
        """Each size with its lowest and highest set pressure, and its figures."""
        rows = []
        for size, group in groupby(self.ranges, key=itemgetter(0)):
            _, figures, spans = zip(*group, strict=True)
            rows.append((size, _widest(spans), [describe(one, self.design.section) for one in figures]))
        return rows

    @property
    def headline(self) -> str:
        figures = self.figures
        if len(figures) == 1:
            return describe(figures[0], self.design.section)
        return f"{name_of(figures[0])}: {len(figures)} figures" if figures else "No figure"

    @property
    def pressure_range(self) -> tuple[float, float] | None:
        return _widest([span for _, _, span in self.ranges]) if self.ranges else None

    def as_json(self) -> dict[str, Any]:
        """In US units."""
        return {
            "number": self.number,
            "holder": self.holder_name,
            "type_number": self.design.type_number,
            "device_kind": self.design.device_kind,
            "section": self.design.section,
            "service": self.design.service,
            "designator": self.design.designator,
            "edition": self.listing.edition,
            "method": self.method.value,
            "test_fluid": self.test_fluid or None,
            "fluids": self.listing.fluids,
            "status": self.status.value,
            "status_label": self.status.label,
            "in_doubt": bool(self.doubt),
            "certified_on": self.certified_on.isoformat(),
            "expires_on": self.expires_on and self.expires_on.isoformat(),
            "imported": self.imported,
            "figures": [to_json(one) | {"name": name_of(one), "unit": unit_of(one)} for one in self.figures],
            "sizes": [{name: getattr(size, name) for name in SIZE_FIELDS} for size in self.sizes],
            **{role: asdict(self.parts[role]) if role in self.parts else None for role in ("valve", "disk")},
        }


def entries(certifications: Sequence[Any]) -> list[Entry]:
    """Of rows from ``register.annotations.certifications_on``, in three queries, or four for a past day."""
    listed = [row for row in certifications if row.listing_then]
    if not (ids := [row.listing_then for row in listed]):
        return []
    listings = {one.pk: one for one in _LISTINGS.filter(pk__in=ids)}
    if hasattr(listed[0], "past_day"):
        prefetch_related_objects(list(listings.values()), "holder__former_names")
    prefetch_related_objects([one for one in listings.values() if one.ended_on], "revision__design__former_identities")
    sizes = defaultdict(list)
    for size in _SIZES.filter(listed_in__in=ids):  # a prefetch would make a query object for each listing
        sizes[size.listed_in].append(size)
    doubted = Doubted([row.pk for row in listed], getattr(listed[0], "past_day", None))
    return [
        _entry(row, listings[row.listing_then], sizes[row.listing_then], doubted.note(row.pk, row.holder_then))
        for row in listed
    ]


def all_entries(certifications: QuerySet[Any]) -> Iterator[Entry]:
    """Any number of them, a batch in memory at a time."""
    rows = certifications.iterator(chunk_size=_BATCH)
    while batch := list(islice(rows, _BATCH)):
        yield from entries(batch)


def _entry(row: Any, listing: Listing, sizes: list[Size], doubt: str) -> Entry:
    return Entry(
        number=row.number,
        method=Method(row.method),
        test_fluid=row.fluid,
        certified_on=row.certified_on,
        imported=row.imported,
        status=Status(row.status),
        expires_on=row.expires_on,
        design=as_listed(listing),
        listing=listing,
        sizes=sizes,
        past_day=getattr(row, "past_day", None),
        doubt=doubt,
    )


def _widest(spans: Sequence[tuple[float, float]]) -> tuple[float, float]:
    return min(low for low, _ in spans), max(high for _, high in spans)
