"""Tell the register which renewals were tested in time and are now in review."""

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from calculations.terms import Effect
from calculations.vocabulary import Verdict
from certification.common.records import lock
from certification.register.actions.permissions import mark_renewal
from certification.register.models import Permission
from certification.renewals.models import Outcome, ProductionTest
from certification.renewals.rules import effect_of_pass
from certification.renewals.samples import passing_days, transferred_since
from certification.reports.models import Report, Status


def mark_renewals() -> None:
    """Look at every permission that has a mark or could have one."""
    in_review = ProductionTest.objects.filter(series__reports__status=Status.SUBMITTED).values("permission")
    wanted = Permission.objects.filter(Q(pk__in=in_review) | Q(renewal_under_review_since__isnull=False))
    for permission_id in wanted.values_list("pk", flat=True):
        with transaction.atomic():
            mark(lock(Permission.objects.all(), permission_id))


def mark(permission: Permission) -> None:
    """The mark only tells one kind of lapse from another. It never makes a permission current."""
    today = timezone.localdate()
    since = min(permission.renewal_under_review_since or today, today) if _renewal_in_review(permission) else None
    if since != permission.renewal_under_review_since:
        mark_renewal(permission, under_review_since=since)


def _renewal_in_review(permission: Permission) -> bool:
    undecided = permission.production_tests.filter(outcome__in=[Outcome.OPEN, Outcome.FAILED])
    passes = Report.objects.filter(
        series__production_test__in=undecided, status=Status.SUBMITTED, evaluation__verdict=Verdict.ACCEPTABLE.value
    )
    for report in passes:
        days = passing_days(report.evaluation)
        in_time = effect_of_pass(permission, days[0], days[-1]) == Effect.EXTENSION
        if in_time and not transferred_since(report.series.production_test):
            return True
    return False
