"""The permissions of a certification as its page shows them."""

from dataclasses import dataclass
from datetime import date

from django.utils import timezone

from certification.accounts.models import User
from certification.organizations.models import Organization
from certification.organizations.roles import is_body, organization_ids
from certification.register.letters import assemblers_of
from certification.register.models import Certification
from certification.register.status import Standing, Status

_NEXT_STEPS = {
    Status.PENDING: "A reviewer picks {samples} production samples. {company} may stamp once they have passed.",
    Status.CURRENT: "{company} may stamp until {expiry}. New production samples, tested in time, extend the term.",
    Status.LAPSED: "The term ended on {expiry}. {company} may stamp again once new production samples have passed.",
    Status.RENEWAL_UNDER_REVIEW: "The term ended on {expiry}. A reviewer decides on the samples tested in time.",
    Status.REVOKED: "{company} may not stamp until new production samples have passed.",
    Status.SUSPENDED: "Nobody may stamp until a reviewer reinstates the certification.",
    Status.CLOSED: "{company} has closed, and may not stamp. A reviewer can transfer a design to its successor.",
    Status.WITHDRAWN: "Nobody may stamp under this certification.",
}


@dataclass(frozen=True)
class ShownPermission:
    company: Organization
    role: str
    standing: Standing
    status: Status | None
    expires_on: date | None
    next_step: str


def shown_permissions(certification: Certification, user: User) -> list[ShownPermission]:
    """The holder's comes first. An assembler gets only its own."""
    with_terms = [one.holder for one in certification.permissions.all()]
    companies = list(dict.fromkeys([certification.holder, *assemblers_of(certification), *with_terms]))
    own = organization_ids(user)
    if not is_body(user) and certification.holder_id not in own:
        companies = [company for company in companies if company.pk in own]
    return [_shown(certification, company, timezone.localdate()) for company in companies]


def _shown(certification: Certification, company: Organization, today: date) -> ShownPermission:
    standing = Standing(certification, company)
    status, expiry = standing.on(today), max((term.expires_on for term in standing.terms_on(today)), default=None)
    role = "Holder" if company == certification.holder else "Earlier holder" if standing.holdings else "Assembler"
    coming = [one.starts_on for one in standing.revocations if one.ended_on is None and one.starts_on > today]
    if not standing.may_build(today):
        step = f"{company} may no longer build this type."
    elif status == Status.UNAUTHORIZED:
        step = f"{company} may stamp once its {certification.design.designator} Certificate of Authorization holds."
    elif status == Status.CURRENT and coming:
        step = f"It is revoked from {min(coming)}, unless {company} shows cause and remedy and passes new tests."
    else:
        samples = certification.current.samples_in_words
        step = _NEXT_STEPS[status or Status.PENDING].format(company=company, expiry=expiry, samples=samples)
    return ShownPermission(company, role, standing, status, expiry, step)
