"""Propose, consent, confirm, decline and withdraw. The record is locked before its amendment."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.db import transaction
from django.db.models import Model
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.amendments import letters
from certification.amendments.kind import Kind
from certification.amendments.models import Amendment, reference
from certification.amendments.outlook import Outlook, outlook_now, outlook_of
from certification.amendments.queries import open_amendments, visible_amendments
from certification.amendments.registry import kind_for
from certification.amendments.steps import confirmers, impartial_reviewers, missing_consents, next_step, no_confirmer
from certification.audit import trail
from certification.common.doubts import Cause, open_doubts
from certification.common.errors import Conflict, required
from certification.common.records import lock
from certification.organizations.roles import is_body, require, require_impartial_reviewer

Status = Amendment.Status


def preview(kind: str, record_id: int, values: Mapping[str, Any] | None = None, *, by: User) -> Outlook:
    """What ``propose`` would lead to. It refuses what ``propose`` would refuse, and stores nothing."""
    rules = kind_for(kind)
    return _proposable(rules, get_object_or_404(rules.records(by), pk=record_id), values or {}, by)


@transaction.atomic
def propose(kind: str, record_id: int, values: Mapping[str, Any] | None = None, *, reason: str, by: User) -> Amendment:
    """It takes effect at once if it needs no reviewer, and no consent but the proposer's."""
    rules = kind_for(kind)
    record = rules.lock(get_object_or_404(rules.records(by), pk=record_id).pk)
    outlook = _proposable(rules, record, values or {}, by)
    amendment = _file(rules, record, outlook, reason, by)
    _consent_and_go_on(amendment, record, outlook, by)
    if amendment.is_open:
        letters.announce_proposal(amendment)
    return amendment


@transaction.atomic
def make_at_once(kind: str, record_id: int, values: Mapping[str, Any], *, reason: str, by: User) -> Amendment:
    """Only for a change that the first release let the body make alone, since programs rely on that."""
    require(is_body(by), "the designated organization")
    rules = kind_for(kind)
    record = rules.lock(get_object_or_404(rules.records(by), pk=record_id).pk)
    outlook = replace(outlook_of(rules, record, values), needs_reviewer=False)
    amendment = _file(rules, record, outlook, reason, by)
    _consent_and_go_on(amendment, record, outlook, by)
    return amendment


@transaction.atomic
def consent(amendment_id: int, *, by: User) -> Amendment:
    amendment, record = _lock_open(amendment_id, by)
    outlook = outlook_now(amendment, record)
    missing = missing_consents(amendment, outlook)
    require(any(by in one.people for one in missing), "someone whose consent is still needed")
    _consent_and_go_on(amendment, record, outlook, by)
    if amendment.is_open and not missing_consents(amendment, outlook):
        letters.ask_for_next_step(amendment)
    return amendment


@transaction.atomic
def confirm(amendment_id: int, *, by: User, note: str = "", shown: str = "") -> Amendment:
    """``shown`` is the digest of the consequences that a page showed. If they have changed, nothing is confirmed."""
    amendment, record = _lock_open(amendment_id, by)
    require_impartial_reviewer(by, *amendment.parties.all())
    require(by != amendment.proposed_by, "a reviewer other than the proposer")
    outlook = outlook_now(amendment, record)
    require_impartial_reviewer(by, *outlook.parties)
    if missing := missing_consents(amendment, outlook):
        raise Conflict(f"It still needs the consent of {' and '.join(one.role for one in missing)}.")
    if shown and shown != outlook.digest:
        raise Conflict("What would follow has changed since this page was shown. Read it, and decide again.")
    amendment.needs_reviewer = True
    _bring_up_to_date(amendment, outlook)
    _take_effect(amendment, record, outlook, by, note.strip())
    return amendment


@transaction.atomic
def decline(amendment_id: int, *, reason: str, by: User) -> Amendment:
    amendment, _ = _lock_open(amendment_id, by)
    require(may_decline(amendment, by), "an impartial reviewer, or someone whose consent is needed,")
    _close(amendment, Status.DECLINED, by, required(reason))
    trail.record("amendment.declined", amendment, by=by, reason=amendment.decision_note)
    letters.announce_decision(amendment)
    return amendment


@transaction.atomic
def withdraw(amendment_id: int, *, reason: str, by: User) -> Amendment:
    amendment, _ = _lock_open(amendment_id, by)
    require(by == amendment.proposed_by, "its proposer")
    _close(amendment, Status.WITHDRAWN, by, required(reason))
    trail.record("amendment.withdrawn", amendment, by=by, reason=amendment.decision_note)
    letters.announce_decision(amendment)
    return amendment


def may_decline(amendment: Amendment, user: User) -> bool:
    """The proposer withdraws instead."""
    if user == amendment.proposed_by:
        return False
    return user in impartial_reviewers(amendment.parties.all()) or user in next_step(amendment).people


def _proposable(kind: Kind[Any], record: Model, values: Mapping[str, Any], by: User) -> Outlook:
    if earlier := open_amendments().filter(kind=kind.key, record_id=record.pk).first():
        raise Conflict(f"{earlier} of this record is still open. It must be decided or withdrawn first.")
    outlook = outlook_of(kind, record, values)
    if absent := [one.role for one in outlook.consenters if not one.people]:
        raise Refusal(*(f"This needs the consent of {role}, and nobody has that role now." for role in absent))
    if outlook.needs_reviewer and not confirmers(outlook.parties, by):
        raise Refusal(no_confirmer(kind.proposers))
    return outlook


def _file(rules: Kind[Any], record: Model, outlook: Outlook, reason: str, by: User) -> Amendment:
    amendment = Amendment.objects.create(
        kind=rules.key,
        record_id=record.pk,
        record_name=rules.name(record),
        shown_on=reference(rules.page_record(record)),
        entered=outlook.entered,
        changes=outlook.stored_changes,
        reason=required(reason),
        proposed_by=by,
        proposed_at=timezone.now(),
    )
    said = amendment.changes_in_words
    details = {"kind": rules.title, "record": amendment.record_name, "changes": said, "reason": amendment.reason}
    trail.record("amendment.proposed", amendment, by=by, **details)
    return amendment


def _lock_open(amendment_id: int, by: User) -> tuple[Amendment, Model]:
    found = get_object_or_404(visible_amendments(by), pk=amendment_id)
    record = found.rules.lock(found.record_id)
    amendment = lock(Amendment.objects.all(), amendment_id)
    if not amendment.is_open:
        raise Conflict(f"{amendment} is already {amendment.state.label.lower()}.")
    return amendment, record


def _consent_and_go_on(amendment: Amendment, record: Model, outlook: Outlook, by: User) -> None:
    for role in [one.role for one in missing_consents(amendment, outlook) if by in one.people]:
        amendment.consents.create(role=role, given_by=by, given_at=timezone.now())
        trail.record("amendment.consent_given", amendment, by=by, role=role)
    _bring_up_to_date(amendment, outlook)
    if not amendment.needs_reviewer and not missing_consents(amendment, outlook):
        _take_effect(amendment, record, outlook, by)


def _bring_up_to_date(amendment: Amendment, outlook: Outlook) -> None:
    """Something may have been signed since it was proposed. Once it needs a reviewer, it always will."""
    amendment.needs_reviewer |= outlook.needs_reviewer
    amendment.consequences = outlook.consequences
    amendment.save()
    amendment.parties.add(*outlook.parties)


def _take_effect(amendment: Amendment, record: Model, outlook: Outlook, by: User, note: str = "") -> None:
    _close(amendment, Status.IN_EFFECT, by, note)
    action = "amendment.confirmed" if amendment.needs_reviewer else "amendment.applied"
    trail.record(action, amendment, by=by, note=note, consequences=outlook.consequences)
    # First, so that the reviewer can close each doubt by naming the listing that the amendment brings.
    summary = f"{amendment.title}: {amendment.record_name}."
    for undermined in outlook.undermined:
        said = {"summary": summary, "reason": amendment.reason}
        open_doubts(undermined, cause=Cause.AMENDED, by=by, source=reference(record), **said)
    amendment.rules.apply(record, outlook.values, amendment, by)
    letters.announce_decision(amendment)


def _close(amendment: Amendment, status: Status, by: User, note: str) -> None:
    amendment.status = status
    amendment.decided_by = by
    amendment.decided_at = timezone.now()
    amendment.decision_note = note
    amendment.save()
