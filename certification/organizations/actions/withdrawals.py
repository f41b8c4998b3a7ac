"""Withdraw a grant or a calibration, from a day that may lie in the past."""

from collections.abc import Callable
from datetime import date
from typing import Any

from django.db import transaction
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.audit import trail
from certification.common.doubts import Cause, open_doubts
from certification.common.errors import Conflict, required
from certification.jobs.mail import send_mail
from certification.organizations.actions.access import lock_open, require_body
from certification.organizations.actions.departures import look_for_stalls
from certification.organizations.actions.periods import period
from certification.organizations.models import (
    Authorization,
    Calibration,
    LaboratoryAcceptance,
    ObserverAcceptance,
    Organization,
    Validity,
)
from certification.organizations.roles import belongs_to, people_of, reviewers

KINDS: dict[str, tuple[type[Validity], Callable[[Any], Organization]]] = {
    "authorization": (Authorization, lambda record: record.organization),
    "laboratory": (LaboratoryAcceptance, lambda record: record.laboratory),
    "observer": (ObserverAcceptance, lambda record: record.laboratory),
    "calibration": (Calibration, lambda record: record.instrument.laboratory),
}
"""What can be withdrawn, and whose it is."""


def find(kind: str, record_id: int) -> tuple[Validity, Organization]:
    if kind not in KINDS:
        raise Http404
    model, owner = KINDS[kind]
    record = get_object_or_404(model, pk=record_id)
    return record, owner(record)


def require_may_withdraw(user: User, record: Validity, organization: Organization) -> None:
    if not (isinstance(record, Calibration) and belongs_to(user, organization)):
        require_body(user, organization)


@transaction.atomic
def withdraw(kind: str, record_id: int, *, by: User, withdrawn_from: date, reason: str) -> Validity:
    """It no longer holds on ``withdrawn_from``. It can later be moved further back. Only a reviewer takes it back."""
    record, organization = find(kind, record_id)
    require_may_withdraw(by, record, lock_open(organization.pk, by))
    record.refresh_from_db()
    if not record.valid_from <= withdrawn_from <= record.valid_until:
        raise Refusal(f"Withdrawn from: choose a day from {record.valid_from} to {record.valid_until}, when it held.")
    if record.withdrawn_from and record.withdrawn_from <= withdrawn_from:
        raise Conflict(f"This is already withdrawn from {record.withdrawn_from}.")
    record.withdrawn_from, record.withdrawal_reason = withdrawn_from, required(reason)
    record.save()
    facts = {"what": str(record), "withdrawn_from": str(withdrawn_from), "reason": record.withdrawal_reason}
    trail.record(f"{kind}.withdrawn", organization, by=by, **facts, **period(record))
    summary = f"{record} was withdrawn from {withdrawn_from}, which covers a day of the tests."
    open_doubts(record, cause=Cause.WITHDRAWN, by=by, summary=summary, reason=record.withdrawal_reason)
    if not isinstance(record, Authorization):
        look_for_stalls()
    _tell(record, organization)
    return record


def _tell(record: Validity, organization: Organization) -> None:
    subject, page = f"Withdrawn: {record}", organization.get_absolute_url()
    body = (
        f"{record} ({organization}) no longer holds from {record.withdrawn_from}.\n\nReason: {record.withdrawal_reason}"
    )
    send_mail(people_of(organization), subject=subject, body=body, link=page)
    if isinstance(record, Authorization):
        send_mail(reviewers(), subject=subject, body=body, link=page)
    else:
        send_mail(
            reviewers(),
            subject=subject,
            body=f"{body}\n\nSee which reports relied on it.",
            link=reverse("reviews:reliance"),
        )
