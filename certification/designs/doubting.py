"""A revision that contradicts what is listed brings the listing into doubt."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from certification.accounts.models import User
from certification.common.doubts import Cause, open_doubts, resting_on
from certification.designs.checks.listed import contradictions
from certification.designs.entries import Details, details_of
from certification.designs.lineage import later_revisions, names_in
from certification.designs.models import Revision

if TYPE_CHECKING:
    from certification.register.models import Listing

MOST_NAMED = 6


def doubt_what_is_listed(previous: Revision, revision: Revision, *, by: User) -> None:
    """Only for what ``revision`` is the first to say, so that a doubt which a reviewer has closed stays closed."""
    found: dict[Revision, list[str]] = {}
    for certification in resting_on(revision.design).certifications:
        if certification.design_id == revision.design_id:
            listing = certification.current
            known = _against(listing, previous)
            found.setdefault(listing.revision, []).extend(
                one for one in _against(listing, revision) if one not in known
            )
    for listed, phrases in found.items():
        _doubt(listed, revision, phrases, by)


def doubt_what_came_back(listing: "Listing", *, by: User) -> None:
    """Figures that were out of the register have missed what was said of their design in that time."""
    if latest := later_revisions(listing.revision).last():
        _doubt(listing.revision, latest, _against(listing, latest), by)


def _doubt(listed: Revision, revision: Revision, phrases: list[str], by: User) -> None:
    if phrases:
        summary = f"Revision {revision.number} of {revision.design} says that {in_short(phrases)}."
        open_doubts(listed, cause=Cause.GEOMETRY, by=by, summary=summary, reason=revision.change_description)


def listed_details(listing: "Listing") -> Details:
    """Those of its revision, with only the sizes and fluids that it lists."""
    details = details_of(listing.revision)
    names = {size.name for size in listing.sizes.all()}
    return replace(details, fluids=listing.fluids, sizes=[size for size in details.sizes if size.name in names])


def in_short(phrases: Sequence[str]) -> str:
    distinct = list(dict.fromkeys(phrases))
    rest = len(distinct) - MOST_NAMED
    return "; ".join(distinct[:MOST_NAMED]) + (f"; and {rest} more of the kind" if rest > 0 else "")


def _against(listing: "Listing", revision: Revision) -> list[str]:
    names = names_in(revision, of=listing.revision)
    return contradictions(listed_details(listing), details_of(revision), is_disk=revision.design.is_disk, names=names)
