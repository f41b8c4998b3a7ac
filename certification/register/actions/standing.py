"""Suspend, withdraw, reinstate and transfer. Each holds from today, and needs a reason."""

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.audit import trail
from certification.common.doubts import Cause, carry_doubts, open_doubts
from certification.common.errors import Conflict, required
from certification.common.records import lock
from certification.designs.models import Design
from certification.organizations.models import Organization
from certification.organizations.queries import approved
from certification.organizations.roles import require_impartial_reviewer
from certification.register.actions.listings import publish
from certification.register.actions.permissions import void_terms
from certification.register.actions.renaming import follow_part
from certification.register.letters import tell_holders
from certification.register.models import Certification, Interruption, Listing
from certification.register.queries import visible_certifications

Kind = Interruption.Kind


@transaction.atomic
def suspend(certification_id: int, *, reason: str, by: User) -> Certification:
    certification = _lock(certification_id, by)
    if certification.interruptions.filter(ended_on=None).exists():
        raise Conflict(f"{certification} is already suspended or withdrawn.")
    return _interrupt(certification, Kind.SUSPENSION, "suspended", required(reason), by)


@transaction.atomic
def withdraw(certification_id: int, *, reason: str, by: User) -> Certification:
    certification = _lock(certification_id, by)
    if certification.interruptions.filter(ended_on=None, kind=Kind.WITHDRAWAL).exists():
        raise Conflict(f"{certification} is already withdrawn.")
    return _interrupt(certification, Kind.WITHDRAWAL, "withdrawn", required(reason), by)


@transaction.atomic
def reinstate(certification_id: int, *, reason: str, by: User) -> Certification:
    """Terms go on running during a suspension or withdrawal, so a permission may come back as lapsed."""
    certification, reason = _lock(certification_id, by), required(reason)
    interruptions = certification.interruptions.filter(ended_on=None).exclude(kind=Kind.NO_FIGURE)
    if not certification.current.entries:
        raise Conflict(f"{certification} has no figure. An acceptable report must be accepted for it first.")
    if not interruptions.update(ended_on=timezone.localdate(), end_reason=reason):
        raise Conflict(f"{certification} is neither suspended nor withdrawn.")
    trail.record("certification.reinstated", certification, by=by, reason=reason)
    tell_holders(certification, "is reinstated", "Each permission to stamp stands as its own term says.", reason=reason)
    carry_doubts(certification)
    return certification


@transaction.atomic
def transfer(certification_id: int, *, to: int, reason: str, by: User) -> Certification:
    """The design goes to another manufacturer with all its certifications. Permissions and test data do not."""
    design, reason = _lock(certification_id, by).design, required(reason)
    old, new = design.manufacturer, _new_holder(design, to)
    require_impartial_reviewer(by, new)
    certifications = list(design.certifications.select_for_update())
    for certification in certifications:
        body = f"It now belongs to {new}. From today no earlier permission to stamp under it holds."
        tell_holders(certification, "is transferred", body, reason=reason)
    design.manufacturer = new
    design.save(update_fields=["manufacturer"])
    design.assembler_authorizations.filter(ended_on=None).update(ended_on=timezone.localdate())
    trail.record("design.transferred", design, by=by, earlier_holder=old.name, holder=new.name, reason=reason)
    for certification in certifications:
        _hand_over(certification, new, reason, by)
    follow_part(design, by=by)
    return Certification.objects.get(pk=certification_id)


def possible_holders(design: Design) -> QuerySet[Organization]:
    return approved(Organization.Kind.MANUFACTURER).exclude(pk=design.manufacturer_id)


def _new_holder(design: Design, organization_id: int) -> Organization:
    new = possible_holders(design).filter(pk=organization_id).first()
    if new is None:
        raise Refusal("New holder: choose another approved manufacturer.")
    held = new.designs.filter(holds_type_number=True)
    if held.filter(type_number__iexact=design.type_number, section=design.section, service=design.service):
        raise Conflict(f"{new} already has a type {design} for this section and service.")
    return new


def _hand_over(certification: Certification, new: Organization, reason: str, by: User) -> None:
    listing, old = certification.current, certification.holder
    certification.holder = new
    trail.record(
        "certification.transferred", certification, by=by, earlier_holder=old.name, holder=new.name, reason=reason
    )
    void_terms(certification, by=by)
    publish(certification, listing.revision, listing.entries, cause=Listing.Cause.TRANSFERRED, by=by)
    body = f"It comes from {old}. Your permission to stamp follows from your own production tests."
    tell_holders(certification, "is now yours", body, reason=reason)


def _lock(certification_id: int, by: User) -> Certification:
    lock(Design.objects.all(), get_object_or_404(visible_certifications(by), pk=certification_id).design_id)
    certification = lock(visible_certifications(by), certification_id)
    require_impartial_reviewer(by, certification.holder)
    return certification


def _interrupt(certification: Certification, kind: str, word: str, reason: str, by: User) -> Certification:
    interruption = certification.interruptions.create(kind=kind, starts_on=timezone.localdate(), reason=reason)
    summary = f"Certification {certification}, of its valve or disk, was {word}."
    open_doubts(interruption, cause=Cause.PART, by=by, summary=summary, reason=reason)
    trail.record(f"certification.{word}", certification, by=by, reason=reason)
    tell_holders(certification, f"is {word}", "From today nobody may stamp under it.", reason=reason)
    return certification
