"""An organization's people. The link of an invitation goes only to its addressee."""

from typing import Any

from rest_framework import serializers

from certification.api.core.inputs import Input, Text
from certification.api.core.operations import Call
from certification.api.core.outputs import Named, Record
from certification.api.core.routes import Routes
from certification.api.models import Scope
from certification.api.resources.organizations import opened
from certification.organizations import links
from certification.organizations.actions import invitations, people
from certification.organizations.models import Invitation, Membership
from certification.organizations.roles import memberships

routes = Routes("Organizations", Scope.ORGANIZATIONS)


class MembershipOut(Record):
    user = Named()
    email = serializers.EmailField(source="user.email")

    class Meta:
        model = Membership
        fields = ["id", "organization_id", "user", "email", "is_administrator", "is_signer", "started_at", "ended_at"]


class InvitationOut(Record):
    class Meta:
        model = Invitation
        fields = ["id", "organization_id", "email", "name", "is_administrator", "is_signer", "expires_at", "closed_at"]


class Roles(Input):
    is_administrator = serializers.BooleanField()
    is_signer = serializers.BooleanField()


class NewInvitation(Input):
    email = serializers.EmailField(max_length=254)
    name = Text(200)
    is_administrator = serializers.BooleanField(default=False)
    is_signer = serializers.BooleanField(default=False)


@routes.rows("organizations/<int:pk>/memberships/", MembershipOut, search=["user__name", "user__email"])
def list_people(call: Call, pk: int) -> Any:
    """The people who belong to an organization."""
    return memberships(organization=opened(call, pk)).select_related("user")


@routes.post("memberships/<int:pk>/roles/", MembershipOut, Roles)
def set_roles(call: Call, pk: int) -> Membership:
    """Set a person's roles."""
    return people.set_roles(pk, by=call.user, **call.data)


@routes.post("memberships/<int:pk>/end/", MembershipOut)
def end_membership(call: Call, pk: int) -> Membership:
    """Remove someone, or leave."""
    return people.remove_member(pk, by=call.user)


@routes.rows("organizations/<int:pk>/invitations/", InvitationOut)
def list_invitations(call: Call, pk: int) -> Any:
    """The invitations that are still open."""
    return links.waiting(opened(call, pk).invitations.all())


@routes.post("organizations/<int:pk>/invitations/", InvitationOut, NewInvitation, status=201)
def invite(call: Call, pk: int) -> Invitation:
    """Invite someone by mail."""
    return invitations.invite(pk, by=call.user, **call.data).invitation


@routes.post("invitations/<int:pk>/revoke/", InvitationOut)
def revoke_invitation(call: Call, pk: int) -> Invitation:
    """Revoke an invitation."""
    invitations.revoke_invitation(pk, by=call.user)
    return Invitation.objects.get(pk=pk)
