"""Tell the register which renewals were tested in time and await their decision."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from calculations.terms import Effect
from calculations.vocabulary import Verdict
from certification.common.records import lock
from certification.register.actions.permissions import mark_renewal
from certification.register.models import Permission
from certification.renewals.models import Outcome, ProductionTest
from certification.renewals.rules import effect_of_pass, renewable_expiry


def mark_renewals() -> None:
    """Runs come and change without this app hearing of it, so look at every open test."""
    waiting = ProductionTest.objects.filter(outcome=Outcome.OPEN).values_list("permission", flat=True)
    for permission_id in set(waiting):
        with transaction.atomic():
            mark(lock(Permission.objects.all(), permission_id))


def mark(permission: Permission) -> None:
    """The mark only tells one kind of lapse from another. It never makes a permission current."""
    expiry = renewable_expiry(permission)
    test = permission.production_tests.filter(outcome=Outcome.OPEN).first()
    since = _tested_in_time(test, expiry) if test and expiry else None
    if since != permission.renewal_under_review_since:
        mark_renewal(permission, under_review_since=since)


def _tested_in_time(test: ProductionTest, expiry: date) -> date | None:
    """Until the term ends the appointment is enough, so that the first day after it is right without a worker."""
    days = sorted(test.series.runs.values_list("test_date", flat=True))
    verdict = test.series.standing
    if verdict != Verdict.ACCEPTABLE:
        if verdict == Verdict.REFUSED or timezone.localdate() > expiry:
            return None
        days.append(test.scheduled_on)
    return max(days) if effect_of_pass(test.permission, min(days), max(days)) == Effect.EXTENSION else None
