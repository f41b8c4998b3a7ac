"""A certification in the register as a sheet would give it, so that a correction meets the checks of the import."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from django.utils import timezone

from calculations.devices import CertifiedFigure
from certification.designs.entries import SizeEntry, details_of
from certification.moving_in.entries import Company, Entry
from certification.register.models import Certification


def as_entry(
    certification: Certification,
    figures: Sequence[CertifiedFigure] | None = None,
    sizes: Sequence[SizeEntry] | None = None,
) -> Entry:
    """With other ``figures``, or other ``sizes`` of the type, if they are given. It has no terms."""
    listing = certification.current
    figures = listing.figures if figures is None else figures
    sizes = details_of(listing.revision).sizes if sizes is None else sizes
    for_each = [replace(one, size=size.name) for size in sizes for one in figures if one.size in (None, size.name)]
    return Entry(
        place="",
        number=certification.number,
        holder=Company(certification.holder.kind, certification.holder.name),
        design=certification.design,
        blowdown=listing.revision.blowdown,
        method=certification.method,
        fluid=certification.fluid,
        fluids=list(listing.fluids),
        certified_on=certification.certified_on,
        suspended_on=None,
        withdrawn_on=None,
        edition=listing.edition,
        sizes=[size for size in sizes if any(one.size == size.name for one in for_each)],
        figures=for_each,
    )


def imported_on(certification: Certification) -> date:
    return timezone.localdate(certification.listings.earliest("pk").revision.created_at)
