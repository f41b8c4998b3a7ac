"""Organizations, their admission, and the token's own user."""

from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from certification.api.core.inputs import Choice, Input, Reason, Text, optional_text
from certification.api.core.operations import Call
from certification.api.core.outputs import Named, Output, Record
from certification.api.core.routes import Routes
from certification.api.models import Scope
from certification.organizations.actions import admission, profile
from certification.organizations.models import FormerName, Membership, Organization
from certification.organizations.queries import open_organizations, visible_organizations, with_former_name
from certification.organizations.roles import memberships, why_set_aside

routes = Routes("Organizations", Scope.ORGANIZATIONS)


class OrganizationOut(Record):
    class Meta:
        model = Organization
        fields = ["id", "kind", "name", "address", "status"]


class FormerNameOut(Record):
    class Meta:
        model = FormerName
        fields = ["name", "cause", "ended_on"]


class OrganizationDetail(OrganizationOut):
    former_names = FormerNameOut(many=True)

    class Meta(OrganizationOut.Meta):
        fields = [*OrganizationOut.Meta.fields, "former_names"]


class OwnMembership(Record):
    organization = OrganizationOut()

    class Meta:
        model = Membership
        fields = ["id", "organization", "is_administrator", "is_signer"]


class Me(Output):
    user = Named()
    email = serializers.EmailField(source="user.email")
    metric = serializers.BooleanField(source="user.metric", help_text="The units of pages and reports.")
    memberships = OwnMembership(many=True)
    set_aside = serializers.CharField(
        help_text="Why your roles in the designated organization do not hold. Empty unless that is so."
    )
    scopes = serializers.ListField(child=Choice(Scope), source="token.scopes")
    token_expires_at = serializers.DateTimeField(source="token.expires_at")


class Profile(Input):
    name = Text(200)
    metric = serializers.BooleanField()


class NewOrganization(Input):
    kind = Choice([kind for kind in Organization.Kind if kind != Organization.Kind.BODY])
    name = Text(200)
    address = optional_text(1000)


class OrganizationDetails(Input):
    name = Text(200)
    address = Text(1000, allow_blank=True)
    misspelt = serializers.BooleanField(default=False, help_text="The old name was a typing error, and no real name.")
    reason = optional_text(500)


def opened(call: Call, pk: int) -> Organization:
    return get_object_or_404(open_organizations(call.user), pk=pk)


@routes.get("me/", Me)
def get_me(call: Call) -> dict[str, Any]:
    """Whose token this is, and what it may do."""
    own = memberships(user=call.user).select_related("organization").order_by("pk")
    return {"user": call.user, "memberships": own, "set_aside": why_set_aside(call.user), "token": call.request.auth}


@routes.post("me/", Me, Profile)
def change_profile(call: Call) -> dict[str, Any]:
    """Change your name, and the units of your pages and reports."""
    return get_me(call) | {"user": profile.update_profile(by=call.user, **call.data)}


@routes.rows(
    "organizations/",
    OrganizationOut,
    {"kind": Choice(Organization.Kind), "status": Choice(Organization.Status)},
    search=["name", "address", "former_name"],
)
def list_organizations(call: Call) -> Any:
    """Your own and the accepted laboratories. The designated organization sees all."""
    return with_former_name(visible_organizations(call.user), call.request.query_params.get("q", ""))


@routes.post("organizations/", OrganizationOut, NewOrganization, status=201)
def add_organization(call: Call) -> Organization:
    """Add an organization that needs no application."""
    return admission.add_organization(by=call.user, **call.data)


@routes.get("organizations/<int:pk>/", OrganizationDetail)
def get_organization(call: Call, pk: int) -> Organization:
    """One organization."""
    return get_object_or_404(visible_organizations(call.user), pk=pk)


@routes.post("organizations/<int:pk>/", OrganizationDetail, OrganizationDetails)
def change_organization(call: Call, pk: int) -> Organization:
    """Change the address. Only the designated organization changes a name.

    A new name holds from today, and is kept as an amendment of the kind `company-name`. A `misspelt` one changes past
    days too: if something signed or listed bears it, the answer still has it, and the amendment waits for a reviewer.
    """
    return admission.change_details(pk, by=call.user, **call.data)


@routes.post("organizations/<int:pk>/approve/", OrganizationOut)
def approve_application(call: Call, pk: int) -> Organization:
    """Approve an application. The applicant is invited by mail."""
    admission.approve(pk, by=call.user)
    return opened(call, pk)


@routes.post("organizations/<int:pk>/decline/", OrganizationOut, Reason)
def decline_application(call: Call, pk: int) -> Organization:
    """Decline an application."""
    return admission.decline(pk, by=call.user, **call.data)


@routes.history("organizations/<int:pk>/history/")
def organization_history(call: Call, pk: int) -> list[Any]:
    """The history of an organization, its people, grants and instruments."""
    return [opened(call, pk)]
