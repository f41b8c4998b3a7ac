"""A reviewer's decision on a doubt. Nothing else closes one."""

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict, required
from certification.common.records import lock
from certification.designs.models import Design
from certification.evidence import letters
from certification.evidence.changes import changes_since
from certification.evidence.models import Doubt
from certification.evidence.queries import closed_along, may_close, visible_doubts
from certification.organizations.roles import is_reviewer, require
from certification.register.actions import permissions, standing
from certification.register.models import Certification

Decision = Doubt.Decision


@transaction.atomic
def close_doubt(
    doubt_id: int, *, decision: str, reason: str, by: User, change: str = "", grounds_seen: int | None = None
) -> Doubt:
    """``change`` is a key of ``changes_since``. ``grounds_seen`` is how many grounds a page showed the reviewer."""
    doubt = _lock(doubt_id, by)
    if decision not in Decision.values:
        raise Refusal(f"Decision: choose one of {', '.join(Decision.values)}.")
    reason = required(reason)
    if grounds_seen is not None and grounds_seen != doubt.grounds.count():
        raise Conflict("More has happened since this page was shown. Read it, and decide again.")
    if change and decision != Decision.AMENDED:
        raise Refusal("What changed: name a change only where the decision is that it is amended.")
    effect = ""
    if decision == Decision.AMENDED:
        effect = _named_change(doubt, change)
    elif decision == Decision.SUSPENDED:
        effect = _end_permission(doubt, reason, by) if doubt.permission else _suspend(doubt, reason, by)
    followers = closed_along(doubt, decision, by)
    _close(doubt, decision, reason, effect, by)
    for follower in followers:
        # Its holder may be another company, which is not to read the reason.
        _close(follower, decision, f"It was decided with the doubt on {doubt.subject}.", effect, by)
    letters.tell_closed([doubt, *followers])
    return doubt


def _lock(doubt_id: int, by: User) -> Doubt:
    """In the order in which the register's own actions lock, so that the listing cannot change meanwhile."""
    certification = get_object_or_404(visible_doubts(by), pk=doubt_id).certification
    lock(Design.objects.all(), certification.design_id)
    lock(Certification.objects.all(), certification.pk)
    doubt = lock(visible_doubts(by), doubt_id)
    require(is_reviewer(by), "a reviewer")
    require(
        may_close(doubt, by), "a reviewer who belongs to none of the companies concerned and had no part in the tests"
    )
    if not doubt.is_open:
        raise Conflict(f"{doubt} is closed already: {doubt.get_decision_display().lower()}. Nothing was changed.")
    return doubt


def _named_change(doubt: Doubt, key: str) -> str:
    changes = changes_since(doubt)
    if not changes:
        raise Refusal(
            "Nothing that was doubted has changed since. Accept the corrected report or confirm the amendment first, "
            "or decide that it stands or is suspended."
        )
    if key not in changes:
        raise Refusal("What changed: name one of these.", *(f"{name}: {text}" for name, text in changes.items()))
    return changes[key]


def _suspend(doubt: Doubt, reason: str, by: User) -> str:
    certification = doubt.certification
    if certification.interruptions.filter(ended_on=None).exists():
        return f"{certification} was suspended or withdrawn already."
    standing.suspend(certification.pk, reason=reason, by=by)
    return f"{certification} is suspended from {timezone.localdate()}."


def _end_permission(doubt: Doubt, reason: str, by: User) -> str:
    """From the first day that is left of the doubted term. An earlier or later term has samples of its own."""
    today, term = timezone.localdate(), doubt.term
    if term is None or term.void_from or term.expires_on < today:
        return "The term had ended already."
    permission = permissions.permission_of(doubt.certification, doubt.holder)
    first_day = max(today, term.starts_on)
    permissions.revoke(permission, starts_on=first_day, reason=reason, by=by)
    return f"The permission is revoked from {first_day}."


def _close(doubt: Doubt, decision: str, reason: str, effect: str, by: User) -> None:
    doubt.decision, doubt.reason, doubt.change = decision, reason, effect
    doubt.closed_by, doubt.closed_at = by, timezone.now()
    doubt.save()
    trail.record("doubt.closed", doubt, by=by, on=doubt.subject, decision=decision, reason=reason, change=effect)
