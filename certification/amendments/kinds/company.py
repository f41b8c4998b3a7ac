"""What the amendments of a company's own record have in common."""

from django.db.models import Exists, Q, QuerySet

from certification.accounts.models import User
from certification.amendments.kind import Consenter, Kind, Values
from certification.organizations.models import Organization
from certification.organizations.roles import memberships, people_of
from certification.reports.models import Signature
from certification.testruns.models import Series


class CompanyKind(Kind[Organization]):
    model = Organization
    proposers = "the company's administrator or a member of the designated organization"
    body_reads = True

    def records(self, user: User) -> QuerySet[Organization]:
        administered = memberships(user=user, is_administrator=True).values("organization")
        in_body = Exists(memberships(user=user, organization__kind=Organization.Kind.BODY))
        return Organization.objects.filter(Q(pk__in=administered) | Q(in_body))

    def parties(self, record: Organization, values: Values) -> list[Organization]:
        return [record]

    def signed_depends(self, record: Organization, values: Values) -> bool:
        return is_relied_on(record)

    def consenters(self, record: Organization, values: Values) -> list[Consenter]:
        """A company never changes its own record alone. If it needs no reviewer, any member of the body will do."""
        if self.signed_depends(record, values):
            return []
        people = people_of(*Organization.objects.filter(kind=Organization.Kind.BODY))
        if record.kind != Organization.Kind.BODY:
            people = people.exclude(pk__in=people_of(record))
        return [Consenter("the designated organization", people)]


def series_of(company: Organization) -> QuerySet[Series]:
    """All whose reports name it."""
    made = Q(revision__design__manufacturer=company)
    return Series.objects.filter(Q(owner=company) | Q(partner=company) | Q(laboratory=company) | made)


def is_relied_on(company: Organization) -> bool:
    """Whether the register or a signed report names it. Every holder, past or present, has a permission."""
    return company.permissions.exists() or Signature.objects.filter(report__series__in=series_of(company)).exists()


def unless_in_business(company: Organization) -> str:
    if company.kind == Organization.Kind.BODY:
        return "This is the designated organization, and no company."
    if company.status != Organization.Status.APPROVED:
        return f"{company} stands as “{company.get_status_display().lower()}”, and this is for an approved company."
    return ""


def counted(count: int, thing: str, things: str = "") -> str:
    """
    >>> counted(1, "design"), counted(1200, "test series", "test series")
    ('1 design', '1,200 test series')
    """
    return f"{count:,} {thing if count == 1 else things or thing + 's'}"
