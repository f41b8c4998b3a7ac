"""Take back a withdrawal that was a mistake."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.audit import trail
from certification.common.doubts import Cause
from certification.common.errors import Conflict, required
from certification.evidence.actions.opening import open_doubts
from certification.evidence.models import Ground
from certification.evidence.tracing import reach, source_of
from certification.jobs.mail import send_mail
from certification.organizations.actions.access import lock_open
from certification.organizations.actions.periods import period
from certification.organizations.actions.withdrawals import find
from certification.organizations.models import Validity
from certification.organizations.roles import people_of, require_impartial_reviewer, reviewers


@transaction.atomic
def take_back_withdrawal(
    kind: str, record_id: int, *, reason: str, by: User, withdrawn_from: date | None = None
) -> Validity:
    """It holds again as if it had never been withdrawn or, with ``withdrawn_from``, until that later day.

    This changes what was true on past days, so it is a reviewer's decision. The doubts that the withdrawal opened
    stay open until a reviewer closes each.
    """
    record, organization = find(kind, record_id)
    require_impartial_reviewer(by, lock_open(organization.pk, by))
    record.refresh_from_db()
    if not (mistaken := record.withdrawn_from):
        raise Conflict(f"{record} is not withdrawn.")
    if withdrawn_from and not mistaken < withdrawn_from <= record.valid_until:
        raise Refusal(f"Withdrawn from: choose a day after {mistaken} and by {record.valid_until}, or leave it empty.")
    facts = {
        "what": str(record),
        "was_withdrawn_from": str(mistaken),
        "was_withdrawn_because": record.withdrawal_reason,
    }
    record.withdrawn_from = withdrawn_from
    if not withdrawn_from:
        record.withdrawal_reason = ""
    record.save()
    reason = required(reason)
    now_from = str(withdrawn_from or "")
    trail.record(
        f"{kind}.withdrawal_taken_back",
        organization,
        by=by,
        reason=reason,
        withdrawn_from=now_from,
        **facts,
        **period(record),
    )
    _settle_grounds(record, by)
    news = f"It is withdrawn only from {withdrawn_from}." if withdrawn_from else "It holds as if never withdrawn."
    send_mail(
        [*people_of(organization), *reviewers()],
        subject=f"Withdrawal taken back: {record}",
        body=f"{record} ({organization}) was withdrawn from {mistaken} by mistake. {news}\n\nReason: {reason}",
        link=organization.get_absolute_url(),
    )
    return record


def _settle_grounds(record: Validity, by: User) -> None:
    """A later day that still covers some tests is a ground of its own, for those tests alone."""
    grounds = Ground.objects.filter(cause=Cause.WITHDRAWN, source=source_of(record), taken_back_at=None)
    still_covered = set(reach(record).reports) if record.withdrawn_from else set()
    if still_covered and still_covered >= {report for ground in grounds for report in ground.reports.all()}:
        return
    grounds.update(taken_back_at=timezone.now())
    if still_covered:
        summary = f"{record} was withdrawn from {record.withdrawn_from}, which covers a day of the tests."
        open_doubts(record, cause=Cause.WITHDRAWN, by=by, summary=summary, reason=record.withdrawal_reason)
