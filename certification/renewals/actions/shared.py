"""Locks, checks and mail that the actions share."""

from django.shortcuts import get_object_or_404

from certification.accounts.models import User
from certification.common.errors import Conflict
from certification.common.records import lock
from certification.jobs.mail import send_mail
from certification.organizations.roles import people_of, require_impartial_reviewer, reviewers
from certification.register.models import Certification, Permission
from certification.renewals import failing
from certification.renewals.models import Outcome, ProductionTest
from certification.renewals.queries import visible_tests
from certification.renewals.rules import why_withdrawn
from certification.testruns.models import Evaluation, Series


def lock_test(test_id: int, user: User) -> ProductionTest:
    """The lock on a permission guards all its production tests."""
    test = get_object_or_404(visible_tests(user), pk=test_id)
    lock(Series.objects.all(), test.series_id)
    lock(Permission.objects.all(), test.permission_id)
    return ProductionTest.objects.get(pk=test_id)


def lock_to_review(test_id: int, user: User) -> ProductionTest:
    test = lock_test(test_id, user)
    require_impartial_reviewer(user, test.series.owner, test.permission.certification.holder, test.series.laboratory)
    return test


def settled_evaluation(test: ProductionTest) -> Evaluation | None:
    """The verdict on the runs as they stand, signed or not. None while there are no runs."""
    if not test.series.current_evaluation and test.series.runs.exists():
        raise Conflict("The runs have just changed and are being evaluated. Try again in a moment.")
    return test.series.current_evaluation


def refuse_second_test(permission: Permission) -> None:
    """Starting over would leave a failure behind."""
    for test in permission.production_tests.all():
        if test.outcome == Outcome.OPEN:
            raise Conflict(f"{test} of {permission.holder} is still open. It must come to an end first.")
    # New certifying tests can give a type another number. Its failures go with it.
    of_type = ProductionTest.objects.filter(
        permission__holder=permission.holder_id, permission__certification__design=permission.certification.design_id
    )
    for test in of_type:
        if test.unremedied and not test.remedy:
            raise Conflict(f"{test} failed. {permission.holder} must state the cause and the remedy before new tests.")
        if test.outcome == Outcome.OPEN and failing.against_cancelling(test, test.series.evaluation):
            raise Conflict(f"A sample of this type has failed in {str(test).lower()}. That must come to an end first.")


def tell(test: ProductionTest, news: str, body: str, *, laboratory: bool = False, to_reviewers: bool = False) -> None:
    """Write to the company whose samples these are."""
    certification = test.permission.certification
    send_mail(
        [*people_of(test.series.owner, *[test.series.laboratory] * laboratory), *(reviewers() if to_reviewers else ())],
        subject=f"{certification.design} ({certification}): {news}",
        body=body,
        link=test.get_absolute_url(),
    )


def refuse_withdrawn(certification: Certification) -> None:
    if cause := why_withdrawn(certification):
        raise Conflict(cause)
