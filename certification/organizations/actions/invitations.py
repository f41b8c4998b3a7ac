"""The only way in: an invitation to a mail address."""

from typing import NamedTuple

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict, required
from certification.common.records import lock, save_valid
from certification.jobs.mail import send_secret_link
from certification.organizations import links
from certification.organizations.actions.access import decides_on, lock_open, require_administrator
from certification.organizations.models import Invitation, Membership, Organization
from certification.organizations.roles import (
    STAMPING_KINDS,
    Kind,
    belongs_to,
    memberships,
    memberships_held,
    memberships_set_aside,
    people_of,
    require,
)


class Invited(NamedTuple):
    """The token is for the addressee alone: never show it to whoever invited."""

    invitation: Invitation
    token: str

    @property
    def path(self) -> str:
        return reverse("organizations:join", args=[self.token])


def may_invite_first_administrator(user: User, organization: Organization) -> bool:
    approved = organization.status == Organization.Status.APPROVED
    return approved and decides_on(user, organization) and not people_of(organization, is_administrator=True).exists()


@transaction.atomic
def invite(
    organization_id: int, *, by: User, email: str, name: str, is_administrator: bool = False, is_signer: bool = False
) -> Invited:
    """An administrator invites anyone. The designated organization invites only a company's first administrator."""
    organization = lock_open(organization_id, by)
    if may_invite_first_administrator(by, organization):
        require(is_administrator, "the company's own administrator")
        organization.invitations.filter(closed_at=None).update(closed_at=timezone.now())
    else:
        require_administrator(by, organization)
    roles = {"is_administrator": is_administrator, "is_signer": is_signer}
    invited = issue(Invitation(organization=organization, invited_by=by, email=email, name=name.strip(), **roles))
    body = f"{by} invites you to join {organization} on ReliefCert. The link works once, for {links.LINK_DAYS} days."
    subject = f"Join {organization} on ReliefCert"
    send_secret_link(invited.invitation.email, subject=subject, body=body, link=invited.path)
    return invited


def issue(invitation: Invitation) -> Invited:
    """Save an invitation in place of earlier ones to its address. The caller has checked who asks."""
    token, organization = links.issue(invitation), invitation.organization
    if people_of(organization).filter(email=invitation.email).exists():
        raise Conflict(f"{invitation.email} already belongs to {organization}.")
    save_valid(invitation)
    earlier = organization.invitations.filter(email=invitation.email, closed_at=None).exclude(pk=invitation.pk)
    earlier.update(closed_at=timezone.now())
    roles = {"administrator": invitation.is_administrator, "signer": invitation.is_signer}
    trail.record("person.invited", organization, by=invitation.invited_by, email=invitation.email, **roles)
    return Invited(invitation, token)


@transaction.atomic
def revoke_invitation(invitation_id: int, *, by: User) -> None:
    invitation = get_object_or_404(Invitation, pk=invitation_id)
    organization = lock_open(invitation.organization_id, by)
    if not may_invite_first_administrator(by, organization):
        require_administrator(by, organization)
    if not Invitation.objects.filter(pk=invitation_id, closed_at=None).update(closed_at=timezone.now()):
        raise Conflict("This invitation has already been used or revoked.")
    trail.record("invitation.revoked", organization, by=by, email=invitation.email)


@transaction.atomic
def accept_invitation(token: str, *, by: User | None = None, name: str = "", password: str = "") -> Membership:
    """A newcomer gives a password. Someone who has an account must be logged in to it, as ``by``."""
    if found := links.find(Invitation.objects.all(), token):
        lock(Organization.objects.all(), found.organization_id)
    invitation = links.use(Invitation.objects.all(), token)
    user = User.objects.filter(email=invitation.email).first()
    if user != by:
        raise Refusal(
            f"This invitation is for {invitation.email}. {'Log in with that address' if user else 'Log out'} first."
        )
    user = user or _new_user(invitation.email, name or invitation.name, password)
    lock(User.objects.all(), user.pk)
    if memberships(user=user, organization=invitation.organization).exists():
        raise Conflict(f"You already belong to {invitation.organization}.")
    require_one_side(user.email, invitation.organization)
    _require_inviter_still_may(invitation)
    roles = {"is_administrator": invitation.is_administrator, "is_signer": invitation.is_signer}
    membership = invitation.organization.memberships.create(user=user, **roles)
    trail.record("invitation.accepted", invitation.organization, by=user, email=user.email)
    return membership


def require_one_side(email: str, organization: Organization) -> None:
    """Nobody joins both the designated organization and a company that stamps."""
    opposed = {Kind.BODY: STAMPING_KINDS, **dict.fromkeys(STAMPING_KINDS, (Kind.BODY,))}.get(
        Kind(organization.kind), ()
    )
    if held := memberships_held(user__email=email.strip().lower(), organization__kind__in=opposed).first():
        raise Conflict(
            "Nobody may belong to both the designated organization and a manufacturer or assembler. "
            f"{held.user} must leave {held.organization} before joining {organization}."
        )


def _require_inviter_still_may(invitation: Invitation) -> None:
    """An invitation that was sent for the designated organization is an act for it."""
    inviter = invitation.invited_by
    if inviter and memberships_set_aside(user=inviter).exists() and not belongs_to(inviter, invitation.organization):
        raise Conflict(
            f"{inviter}, who invited you, cannot act for the designated organization. Ask for a new invitation."
        )


def _new_user(email: str, name: str, password: str) -> User:
    user = User(email=email, name=" ".join(required(name, "your name").split()))
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise Refusal(*error.messages) from error
    user.set_password(password)
    return save_valid(user)
