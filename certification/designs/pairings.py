"""Which valve and which disk a combination names."""

from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet

from certification.designs.lineage import alike_revisions
from certification.designs.models import Pairing, Revision


@dataclass(frozen=True)
class Part:
    """The valve or the disk of a combination. It may be another maker's, so this holds only what is public."""

    manufacturer: str
    type_number: str
    number: str
    """Of its certification; empty if it has none."""

    def __str__(self) -> str:
        return f"type {self.type_number} of {self.manufacturer}" + (f" ({self.number})" if self.number else "")


def pairings_of(revision: Revision) -> QuerySet[Pairing]:
    """Whatever became of them."""
    pairings = Pairing.objects.filter(revision__in=alike_revisions(revision))
    return pairings.select_related("valve__design__manufacturer", "disk__design__manufacturer")


def pairing_in_force(revision: Revision) -> Pairing | None:
    return pairings_of(revision).filter(status=Pairing.State.IN_FORCE).last()


def pairing_on(revision: Revision, day: date) -> Pairing | None:
    """The one that was in force at the end of that day."""
    return pairings_of(revision).filter(in_force_at__date__lte=day).exclude(ended_at__date__lte=day).last()


def parts_of(pairing: Pairing, day: date | None = None) -> dict[str, Part]:
    """Under "valve" and "disk". With a day, each maker has the name of that day."""
    parts = {"valve": _part(pairing.valve, pairing.valve_number, day)}
    if pairing.disk:
        parts["disk"] = _part(pairing.disk, pairing.disk_number, day)
    return parts


def _part(revision: Revision, number: str, day: date | None) -> Part:
    maker = revision.design.manufacturer
    return Part(maker.name_on(day) if day else maker.name, revision.design.type_number, number)
