from datetime import date

from django.db.models import Exists, F, Min, OuterRef, Q, QuerySet
from django.urls import reverse

from certification.accounts.models import User
from certification.common.conditions import either, has_any
from certification.designs.models import AssemblerAuthorization
from certification.organizations.models import Organization
from certification.organizations.roles import is_reviewer, memberships, organization_ids
from certification.register.models import Certification, Interruption, Permission
from certification.renewals.models import UNREMEDIED, Outcome, ProductionTest, TestRequest
from certification.reports.models import Report, Status
from certification.testruns.models import Series

SEARCHED = ("permission__certification__number", "series__revision__design__type_number", "series__owner__name")
_BEING_CORRECTED = Report.objects.filter(status=Status.ACCEPTED).exclude(revised_because="").values("series")
_UNDECIDED = either(ProductionTest, Q(outcome=Outcome.OPEN), Q(outcome=Outcome.PASSED, series__in=_BEING_CORRECTED))
_OUTLIER = has_any(Series.objects.filter(pk=OuterRef("series"), evaluation__result__outliers__0__isnull=False))
FAILED_SAMPLE = (_UNDECIDED & _OUTLIER) | (UNREMEDIED & Q(unconfirmed=True))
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
    return Organization.objects.filter(Q(pk=certification.holder_id) | Q(pk__in=assemblers)).exclude(
        status=Organization.Status.CLOSED
    )


def fluids_to_test(certification: Certification) -> list[str]:
    """That of the certifying tests first."""
    return list(dict.fromkeys(filter(None, [certification.fluid, *certification.current.fluids])))


def last_day_to_remedy(permission: Permission) -> date | None:
    """The earliest governs, so that failing again gains no time."""
    return permission.production_tests.filter(UNREMEDIED).aggregate(day=Min("remedy_by"))["day"]


def schedule_address(certification_id: int, holder_id: int) -> str:
    return f"{reverse('renewals:schedule', args=[certification_id])}?holder={holder_id}"


def earnable(prefix: str = "") -> Q:
    """``builders`` as a condition on permissions, under a certification that is not withdrawn."""
    certification, holder = f"{prefix}certification", f"{prefix}holder"
    withdrawals = Interruption.objects.filter(ended_on=None).exclude(kind=Interruption.Kind.SUSPENSION)
    assembles = AssemblerAuthorization.objects.filter(
        ended_on=None, design=OuterRef(f"{certification}__design"), assembler=OuterRef(holder)
    )
    builds = Q(**{holder: F(f"{certification}__holder")}) | Exists(assembles)
    in_business = ~Q(**{f"{holder}__status": Organization.Status.CLOSED})
    return Q(builds, in_business, ~Exists(withdrawals.filter(certification=OuterRef(certification))))


def in_hand(permission: str) -> Q:
    """Tests have been asked for or are under way, or a failure stands. Takes the path to the permission."""
    own = {"permission": OuterRef(permission)}
    tests = ProductionTest.objects.filter(Q(outcome=Outcome.OPEN) | UNREMEDIED, **own)
    return Q(Exists(tests)) | Q(Exists(TestRequest.objects.filter(closed_on=None, **own)))


def with_nobody_to_answer() -> QuerySet[Organization]:
    """Companies that must sign for samples or state a remedy, and have no people. An import makes such companies."""
    waiting = Q(outcome=Outcome.OPEN) | (UNREMEDIED & Q(remedy=""))
    tests = ProductionTest.objects.filter(waiting, earnable("permission__"))
    nobody = ~Exists(memberships(organization=OuterRef("pk")))
    return Organization.objects.filter(nobody, pk__in=tests.values("permission__holder")).order_by("pk")
