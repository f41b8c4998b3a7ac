from datetime import date

from django.db.models import Min, Q, QuerySet
from django.urls import reverse

from certification.accounts.models import User
from certification.organizations.models import Organization
from certification.organizations.roles import is_reviewer, organization_ids
from certification.register.models import Certification, Permission
from certification.renewals.models import UNREMEDIED, Outcome, ProductionTest, TestRequest

SEARCHED = ("permission__certification__number", "series__revision__design__type_number", "series__owner__name")
FAILED_SAMPLE = Q(outcome__in=[Outcome.OPEN, Outcome.PASSED], series__evaluation__result__outliers__0__isnull=False)
"""By the runs on record, signed or not, a sample has failed and nothing has been decided about it."""


def visible_tests(user: User) -> QuerySet[ProductionTest]:
    """A manufacturer does not see its assemblers' tests, nor they the manufacturer's."""
    if is_reviewer(user):
        return ProductionTest.objects.all()
    own = organization_ids(user)
    return ProductionTest.objects.filter(Q(series__owner__in=own) | Q(series__laboratory__in=own))


def open_requests(user: User) -> QuerySet[TestRequest]:
    waiting = TestRequest.objects.filter(closed_on=None)
    return waiting if is_reviewer(user) else waiting.filter(permission__holder__in=organization_ids(user))


def in_full(tests: QuerySet[ProductionTest]) -> QuerySet[ProductionTest]:
    return tests.select_related("permission__certification__design", "permission__holder", "series__laboratory")


def builders(certification: Certification) -> QuerySet[Organization]:
    """Who can earn a permission today: the holder, and the assemblers whom it authorizes."""
    assemblers = certification.design.assembler_authorizations.filter(ended_on=None).values("assembler")
    return Organization.objects.filter(Q(pk=certification.holder_id) | Q(pk__in=assemblers))


def fluids_to_test(certification: Certification) -> list[str]:
    """That of the certifying tests first."""
    return list(dict.fromkeys(filter(None, [certification.fluid, *certification.current.fluids])))


def last_day_to_remedy(permission: Permission) -> date | None:
    """The earliest governs, so that failing again gains no time."""
    return permission.production_tests.filter(UNREMEDIED).aggregate(day=Min("remedy_by"))["day"]


def schedule_address(certification_id: int, holder_id: int) -> str:
    return f"{reverse('renewals:schedule', args=[certification_id])}?holder={holder_id}"
