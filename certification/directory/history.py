"""What the public may know of a certification's past, and of its assemblers. Reasons stay private."""

from dataclasses import dataclass
from datetime import date

from certification.evidence.public import Doubted
from certification.register.models import Certification, Listing
from certification.register.queries import with_history
from certification.register.status import Period, Standing, Status, periods

_WRONG_IMPORT = (Listing.Cause.IMPORT_CORRECTED, Listing.Cause.STRUCK)


@dataclass(frozen=True)
class Assembler:
    name: str
    status: Status | None
    expires_on: date
    in_doubt: bool = False


@dataclass(frozen=True)
class NameChange:
    name: str
    new_name: str
    changed_on: date


@dataclass(frozen=True)
class History:
    periods: list[Period]
    listings: list[Listing]
    assemblers: list[Assembler]
    former_names: list[NameChange]
    import_corrected_on: date | None
    """The first later day on which a reviewer found that the imported entry was wrong."""


def history(number: str, day: date) -> History:
    certification = with_history(Certification.objects.filter(number=number)).get()
    listings = [listing for listing in certification.listings.all() if listing.starts_on <= day]
    corrections = [one.starts_on for one in certification.listings.all() if one.cause in _WRONG_IMPORT]
    return History(
        periods=periods(certification, day)[::-1],
        listings=listings[::-1],
        assemblers=_assemblers(certification, day),
        former_names=_changes(listings, day),
        import_corrected_on=next((one for one in corrections if one > day), None),
    )


def _changes(listings: list[Listing], day: date) -> list[NameChange]:
    """Of those who had held it by that day, newest first."""
    found = []
    for holder in dict.fromkeys(listing.holder for listing in listings):
        earlier = holder.earlier_names
        following = [*(one.name for one in earlier), holder.name][1:]
        found += [NameChange(one.name, new, one.ended_on) for one, new in zip(earlier, following, strict=True)]
    return sorted((one for one in found if one.changed_on <= day), key=lambda one: one.changed_on)[::-1]


def _assemblers(certification: Certification, day: date) -> list[Assembler]:
    """Those who have earned a permission by that day."""
    holders = {listing.holder_id for listing in certification.listings.all()}
    doubted = Doubted([certification.pk], day)
    found = []
    for permission in certification.permissions.all():
        company = permission.holder
        standing = Standing(certification, company)
        terms = standing.terms_on(day)
        if company.pk not in holders and any(term.starts_on <= day for term in terms):
            expires_on = max(term.expires_on for term in terms)
            in_doubt = bool(doubted.note(certification.pk, company.pk))
            found.append(Assembler(company.name_on(day), standing.on(day), expires_on, in_doubt))
    return found
