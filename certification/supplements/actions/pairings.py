"""Name the valve and the disk of a combination.

The names hold at once while nothing is signed or listed, since they are then on the report that everybody signs.
After that a reviewer confirms them.
"""

from typing import Any

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calculations.errors import Refusal
from calculations.vocabulary import DeviceKind
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict, required
from certification.designs.actions import register_design
from certification.designs.lineage import alike_revisions
from certification.designs.models import Pairing, Revision
from certification.designs.pairings import pairings_of, parts_of
from certification.jobs.mail import send_mail
from certification.organizations import roles
from certification.register.actions.listings import publish
from certification.register.combinations import is_combination, listed_number
from certification.register.letters import tell_holders
from certification.register.models import Certification, Listing
from certification.register.pairing_checks import pairing_problems
from certification.renewals.actions import forfeit_for_other_parts
from certification.supplements.actions import shared

State = Pairing.State


@transaction.atomic
def register_combination(manufacturer_id: int, *, valve: str, disk: str, by: User, **design: Any) -> Revision:
    """``register_design`` and ``name_parts``, both or neither."""
    revision = register_design(manufacturer_id, by=by, **design)
    name_parts(revision.pk, valve=valve, disk=disk, by=by)
    return revision


@transaction.atomic
def name_parts(revision_id: int, *, valve: str, disk: str = "", by: User) -> Pairing:
    """Each is a certification number, or the type number of one of the manufacturer's own designs."""
    revision = shared.lock_own_revision(revision_id, by)
    series = shared.lock_series(revision)
    design = revision.design
    if not is_combination(design):
        raise Refusal(f"Only a combination names a valve and a disk, and {design} is none.")
    if present := pairings_of(revision).filter(status__in=(State.PROPOSED, State.IN_FORCE)).first():
        raise Conflict(f"The valve is named already: {parts_of(present)['valve']}. Take that back first.")
    pairing = Pairing(revision=revision, named_by=by, status=State.PROPOSED)
    pairing.valve, pairing.valve_number = _find("Valve", valve, revision)
    if design.device_kind == DeviceKind.DISK_COMBINATION:
        pairing.disk, pairing.disk_number = _find("Disk", disk, revision)
        if design.manufacturer_id not in (pairing.valve.design.manufacturer_id, pairing.disk.design.manufacturer_id):
            raise Refusal("Only the maker of the valve or of the disk has a combination certified. One must be yours.")
    elif disk.strip():
        raise Refusal("Disk: a valve with a breaking pin has none.")
    _refuse_problems(pairing)
    pairing.save()
    trail.record("design.valve_and_disk_named", design, by=by, **_facts(pairing))
    if shared.is_relied_on(revision):
        body = f"{design.manufacturer} names what {design} was tested with, after signing.\n\n{_sentence(pairing)}"
        subject = f"Confirm the valve and disk of {design}"
        send_mail(roles.reviewers(), subject=subject, body=body, link=pairing.get_absolute_url())
    else:
        _put_in_force(pairing)
        shared.judge_again(series)
    return pairing


@transaction.atomic
def confirm_parts(pairing_id: int, *, by: User) -> Pairing:
    """A listed combination gets a new certificate. A term that was earned with another valve or disk ends."""
    pairing = _lock_proposed(pairing_id, by)
    series = shared.lock_series(pairing.revision)
    _refuse_problems(pairing)
    _put_in_force(pairing)
    shared.judge_again(series)
    trail.record("design.valve_and_disk_confirmed", pairing.revision.design, by=by, **_facts(pairing))
    if not _relist(pairing, Listing.Cause.NAMED, "names its valve and disk", _sentence(pairing), by):
        _tell_maker(pairing, "confirmed", _sentence(pairing))
    return pairing


@transaction.atomic
def decline_parts(pairing_id: int, *, reason: str, by: User) -> Pairing:
    pairing = _end(_lock_proposed(pairing_id, by), State.DECLINED, reason, by)
    _tell_maker(pairing, "declined", f"{_sentence(pairing)}\n\nReason: {pairing.ended_because}")
    return pairing


@transaction.atomic
def take_back_parts(pairing_id: int, *, reason: str, by: User) -> Pairing:
    """By the manufacturer or a reviewer. It holds at once, since the combination then rates nothing."""
    pairing = _lock(pairing_id, by)
    series = shared.lock_series(pairing.revision)
    design = pairing.revision.design
    if not roles.belongs_to(by, design.manufacturer):
        roles.require_impartial_reviewer(by, design.manufacturer)
    if pairing.status not in (State.PROPOSED, State.IN_FORCE):
        raise Conflict(f"These names stand at “{pairing.state.label}”. Nothing was changed.")
    was_in_force = pairing.status == State.IN_FORCE
    _end(pairing, State.TAKEN_BACK, reason, by)
    if not was_in_force:
        return pairing
    shared.judge_again(series)
    _relist(pairing, Listing.Cause.UNNAMED, "no longer names its valve", "From today it rates nothing.", by)
    if shared.is_relied_on(pairing.revision):
        body = f"{by} has taken these names back. {_sentence(pairing)}\n\nReason: {pairing.ended_because}"
        people = [*roles.reviewers(), *roles.people_of(design.manufacturer)]
        send_mail(people, subject=f"{design} no longer names its valve", body=body, link=pairing.get_absolute_url())
    return pairing


def _find(role: str, text: str, combination: Revision) -> tuple[Revision, str]:
    """The revision that is meant, with the number of its certification if it has one."""
    if not (text := " ".join(text.split())):
        raise Refusal(f"{role}: give its certification number, or its type number if it is your own.")
    design = combination.design
    certification = Certification.objects.filter(number__iexact=text).first()
    own = list(design.manufacturer.designs.filter(type_number__iexact=text, archived_at=None).exclude(pk=design.pk))
    if certification and own and certification.design not in own:
        raise Refusal(f"{role}: “{text}” is both a certification number and one of your types, which are not the same.")
    if certification:
        return certification.current.revision, certification.number
    if not own:
        raise Refusal(f"{role}: “{text}” is neither a certification number nor the type number of a design of yours.")
    # One type may be registered for several Sections and services.
    meant = max(own, key=lambda one: (one.section == design.section, one.service == design.service))
    latest = meant.revisions.latest("number")
    return latest, listed_number(latest)


def _refuse_problems(pairing: Pairing) -> None:
    if problems := pairing_problems(pairing):
        raise Refusal(*problems)


def _lock(pairing_id: int, by: User) -> Pairing:
    shared.lock_revision(get_object_or_404(Pairing, pk=pairing_id).revision_id, by)
    return Pairing.objects.get(pk=pairing_id)


def _lock_proposed(pairing_id: int, by: User) -> Pairing:
    pairing = _lock(pairing_id, by)
    makers = [part.design.manufacturer for part in (pairing.revision, pairing.valve, pairing.disk) if part]
    roles.require_impartial_reviewer(by, *makers)
    if pairing.status != State.PROPOSED:
        raise Conflict(f"These names stand at “{pairing.state.label}”. Nothing was changed.")
    return pairing


def _put_in_force(pairing: Pairing) -> None:
    pairing.status = State.IN_FORCE
    pairing.in_force_at = timezone.now()
    pairing.save()


def _end(pairing: Pairing, status: Pairing.State, reason: str, by: User) -> Pairing:
    pairing.ended_because = required(reason)
    pairing.status = status
    pairing.ended_at = timezone.now()
    pairing.save()
    action = f"design.valve_and_disk_{status.value}"
    trail.record(action, pairing.revision.design, by=by, reason=pairing.ended_because, **_facts(pairing))
    return pairing


def _relist(pairing: Pairing, cause: str, news: str, body: str, by: User) -> bool:
    """The certificate states the names, so it is issued anew. False if the revision is not listed."""
    listed = Certification.objects.filter(listing__revision__in=alike_revisions(pairing.revision))
    certifications = [one for one in listed.select_for_update(of=["self"]) if one.current.entries]
    for certification in certifications:
        listing = certification.current
        publish(certification, listing.revision, listing.entries, cause=cause, by=by)
        forfeit_for_other_parts(certification, by=by)
        tell_holders(certification, news, body)
    return bool(certifications)


def _tell_maker(pairing: Pairing, decided: str, body: str) -> None:
    design = pairing.revision.design
    subject = f"The valve and disk of {design} are {decided}"
    send_mail(roles.people_of(design.manufacturer), subject=subject, body=body, link=pairing.get_absolute_url())


def _facts(pairing: Pairing) -> dict[str, Any]:
    return {role: str(part) for role, part in parts_of(pairing).items()}


def _sentence(pairing: Pairing) -> str:
    return " ".join(f"The {role} is {part}." for role, part in parts_of(pairing).items())
