"""What the public may know of a certification's past, and of its assemblers. Reasons stay private."""

from dataclasses import dataclass
from datetime import date

from certification.register.models import Certification, Listing
from certification.register.queries import with_history
from certification.register.status import Period, Standing, Status, periods


@dataclass(frozen=True)
class Assembler:
    name: str
    status: Status | None
    expires_on: date


@dataclass(frozen=True)
class History:
    periods: list[Period]
    listings: list[Listing]
    assemblers: list[Assembler]


def history(number: str, day: date) -> History:
    certification = with_history(Certification.objects.filter(number=number)).get()
    listings = [listing for listing in certification.listings.all() if listing.starts_on <= day]
    return History(periods(certification, day)[::-1], listings[::-1], _assemblers(certification, day))


def _assemblers(certification: Certification, day: date) -> list[Assembler]:
    """Those who have earned a permission by that day."""
    holders = {listing.holder_id for listing in certification.listings.all()}
    found = []
    for permission in certification.permissions.all():
        company = permission.holder
        standing = Standing(certification, company)
        terms = standing.terms_on(day)
        if company.pk not in holders and any(term.starts_on <= day for term in terms):
            expires_on = max(term.expires_on for term in terms)
            found.append(Assembler(company.name, standing.on(day), expires_on))
    return found
