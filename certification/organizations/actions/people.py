"""Roles, and leaving. What a person has signed is not touched by either."""

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict
from certification.common.records import lock
from certification.jobs.mail import send_mail
from certification.organizations.actions.access import lock_open, require_administrator
from certification.organizations.actions.departures import look_for_stalls
from certification.organizations.models import Membership, Organization
from certification.organizations.roles import STAMPING_KINDS, Kind, memberships, memberships_set_aside


@transaction.atomic
def set_roles(membership_id: int, *, by: User, is_administrator: bool, is_signer: bool) -> Membership:
    membership = _lock(membership_id, by)
    organization = membership.organization
    require_administrator(by, organization)
    if (membership.is_administrator, membership.is_signer) == (is_administrator, is_signer):
        return membership
    if not is_administrator:
        _step_down(membership)
    membership.is_administrator, membership.is_signer = is_administrator, is_signer
    membership.save()
    roles = {"administrator": is_administrator, "signer": is_signer}
    trail.record(
        "roles.changed", organization, by=by, person=membership.user.name, email=membership.user.email, **roles
    )
    look_for_stalls()
    body = f"{by} has changed your roles at {organization}."
    send_mail(membership.user, subject=f"Your roles at {organization}", body=body, link=organization.get_absolute_url())
    return membership


@transaction.atomic
def remove_member(membership_id: int, *, by: User) -> Membership:
    """An administrator removes anyone, and anyone may leave. Access ends with the next request."""
    membership = _lock(membership_id, by)
    organization, user = membership.organization, membership.user
    if user != by:
        require_administrator(by, organization)
    # A company's last administrator may leave it to act for the designated organization, which invites the next.
    frees = organization.kind in STAMPING_KINDS and memberships_set_aside(user=user).exists()
    _step_down(membership, even_the_last=frees)
    membership.ended_at = timezone.now()
    membership.save()
    trail.record("person.removed", organization, by=by, person=user.name, email=user.email)
    look_for_stalls()
    body = f"{by} has ended your access to the records of {organization}. What you signed stays valid."
    send_mail(user, subject=f"You no longer belong to {organization}", body=body)
    return membership


def _lock(membership_id: int, by: User) -> Membership:
    membership = get_object_or_404(Membership, pk=membership_id)
    if memberships_set_aside(pk=membership_id, user=by).exists():
        lock(Organization.objects.all(), membership.organization_id)
    else:
        lock_open(membership.organization_id, by)
    membership.refresh_from_db()
    if membership.ended_at:
        raise Conflict(f"{membership.user} has already left.")
    return membership


def _step_down(membership: Membership, *, even_the_last: bool = False) -> None:
    """The invitations of a former administrator go too, or one of them could be a way back in."""
    if not membership.is_administrator:
        return
    organization = membership.organization
    others = memberships(organization=organization, is_administrator=True).exclude(pk=membership.pk)
    if not even_the_last and not others.exists():
        advice = "Make someone else an administrator first."
        if organization.kind == Kind.BODY and memberships_set_aside(pk=membership.pk).exists():
            advice = "Leave the company instead, or have the portal's operator invite another administrator first."
        raise Refusal(f"{membership.user} is the last administrator. {advice}")
    organization.invitations.filter(invited_by=membership.user, closed_at=None).update(closed_at=timezone.now())
