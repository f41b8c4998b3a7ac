"""The password that a person gives again in order to sign."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.audit import trail
from certification.common.records import lock
from certification.signing.models import FailedAttempt

MAX_FAILURES = 5
PAUSE_MINUTES = 15


def confirm(user: User, password: str) -> None:
    """Refuse unless the password is right.

    Call it before the action's transaction, whose rollback would undo the count. Inside one, it raises RuntimeError.
    """
    with transaction.atomic(durable=True):
        problem = _problem(lock(User.objects.all(), user.pk), password)
    if problem:
        raise Refusal(problem)


def _problem(user: User, password: str) -> str:
    failures = FailedAttempt.objects.filter(user=user)
    recent = failures.filter(at__gt=timezone.now() - timedelta(minutes=PAUSE_MINUTES)).count()
    if recent >= MAX_FAILURES:
        return f"Too many wrong passwords. Nothing was signed. Try again in {PAUSE_MINUTES} minutes."
    if user.is_active and user.check_password(password):
        failures.delete()
        return ""
    FailedAttempt.objects.create(user=user)
    trail.record("signing.password_refused", user, by=user)
    return f"The password is wrong. Nothing was signed. Attempts left: {MAX_FAILURES - recent - 1}."
