"""The time allowed after a second failure. Its revocation is written ahead, so it takes hold by the date alone."""

from django.db import transaction
from django.utils import timezone

from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict, required
from certification.jobs.mail import send_mail
from certification.organizations.roles import belongs_to, require, reviewers
from certification.register.actions.permissions import call_off, revoke
from certification.register.models import Permission
from certification.register.status import DAY
from certification.renewals.actions.shared import lock_test, lock_to_review, tell
from certification.renewals.models import ProductionTest
from certification.renewals.queries import last_day_to_remedy


@transaction.atomic
def state_remedy(test_id: int, *, cause: str, remedy: str, by: User) -> ProductionTest:
    test = lock_test(test_id, by)
    require(belongs_to(by, test.series.owner), "the company whose samples failed")
    _require_unremedied(test)
    test.cause, test.remedy = required(cause, "the cause"), required(remedy, "the remedy")
    test.save()
    trail.record("production_test.remedy_stated", test, by=by, cause=test.cause, remedy=test.remedy)
    send_mail(
        reviewers(),
        subject=f"{test}: {test.series.owner} has stated cause and remedy",
        body=f"Cause: {test.cause}\n\nRemedy: {test.remedy}\n\nThe last day for new tests is {test.remedy_by}.",
        link=test.get_absolute_url(),
    )
    return test


@transaction.atomic
def revoke_now(test_id: int, *, reason: str, by: User) -> ProductionTest:
    """End the time allowed early: the Code has the permission revoked within it, not only at its end."""
    test, today = lock_to_review(test_id, by), timezone.localdate()
    _require_unremedied(test)
    if not test.permission.revocations.filter(ended_on=None, for_failure=True, starts_on__gt=today).exists():
        raise Conflict("There is no permission left to revoke.")
    test.remedy_by = today - DAY
    test.unconfirmed = False
    test.save()
    trail.record("production_test.time_to_remedy_ended", test, by=by, reason=required(reason))
    settle_revocation(test.permission, by=by)
    tell(test, "permission to stamp revoked", f"The permission is revoked from {today}.\n\n{reason.strip()}")
    return test


def settle_revocation(permission: Permission, *, by: User | None, from_today: bool = False) -> None:
    """Make the register agree with the failures that now stand. A company that never had a term loses none.

    Only a reviewer's decision reaches back. With ``from_today``, past days keep their answers.
    """
    today = timezone.localdate()
    last_day = last_day_to_remedy(permission)
    wanted = last_day + DAY if last_day and permission.terms.exists() else None
    written = permission.revocations.filter(ended_on=None, for_failure=True).first()
    if from_today and wanted and wanted <= today:
        wanted = min(written.starts_on, today) if written else today
    if written and written.starts_on != wanted:
        on = today if from_today else written.starts_on
        call_off(written, on=on, reason="The failure was made good or reassessed.", by=by)
    if wanted and not (written and written.starts_on == wanted):
        reason = f"Production samples failed, with no new pass by {last_day}."
        revoke(permission, starts_on=wanted, reason=reason, by=by, for_failure=True)


def _require_unremedied(test: ProductionTest) -> None:
    if not test.unremedied:
        raise Conflict(f"{test} has no failure that is still to be made good.")
