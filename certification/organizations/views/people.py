"""Inviting, joining, roles and leaving."""

from typing import Any

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from certification.accounts.models import User
from certification.common.pages import Request, attempt, bound, form_page
from certification.organizations import links
from certification.organizations.actions import invitations, people
from certification.organizations.actions.access import require_administrator
from certification.organizations.forms import InvitationForm, NewcomerForm, RolesForm
from certification.organizations.models import Invitation, Membership
from certification.organizations.roles import memberships_set_aside
from certification.organizations.views.pages import opened


def invite(request: Request, pk: int) -> HttpResponse:
    organization = opened(request, pk)
    if not (first := invitations.may_invite_first_administrator(request.user, organization)):
        require_administrator(request.user, organization)
    form = bound(InvitationForm, request, organization=organization, initial={"is_administrator": first})
    form.fields["is_administrator"].disabled = first
    return form_page(
        request,
        form,
        lambda data: invitations.invite(pk, by=request.user, **data),
        title=f"Invite someone to {organization}",
        lead=f"They get a link that works once, for {links.LINK_DAYS} days, and will see all of its records.",
        submit="Send the invitation",
        done="The invitation is on its way.",
        back=organization,
    )


@require_POST
def revoke(request: Request, pk: int) -> HttpResponse:
    organization = opened(request, get_object_or_404(Invitation, pk=pk).organization_id)
    done = "The invitation is revoked."
    return attempt(request, lambda: invitations.revoke_invitation(pk, by=request.user), back=organization, done=done)


@login_not_required
@never_cache
@sensitive_post_parameters()
def join(request: HttpRequest, token: str) -> HttpResponse:
    if not (invitation := links.find(Invitation.objects.all(), token)):
        return render(request, "organizations/dead_link.html", status=404)
    user = request.user if isinstance(request.user, User) else None
    if not user and User.objects.filter(email=invitation.email).exists():
        return redirect_to_login(request.path)
    if user and user.email != invitation.email and request.method == "GET":
        return render(request, "organizations/someone_else.html", {"invitation": invitation})

    def accept(data: dict[str, Any]) -> Any:
        own = {"name": data.get("name", ""), "password": data.get("password", "")}
        return invitations.accept_invitation(token, by=user, **own).organization

    return form_page(
        request,
        bound(forms.Form if user else NewcomerForm, request, initial={"name": invitation.name}),
        accept,
        title=f"Join {invitation.organization}",
        lead=f"This invitation is for {invitation.email}.",
        submit="Join",
        done=f"You now belong to {invitation.organization}." + ("" if user else " Log in to begin."),
    )


def set_roles(request: Request, pk: int) -> HttpResponse:
    membership = get_object_or_404(Membership, pk=pk)
    require_administrator(request.user, organization := opened(request, membership.organization_id))
    held = {"is_administrator": membership.is_administrator, "is_signer": membership.is_signer}
    return form_page(
        request,
        bound(RolesForm, request, organization=organization, initial=held),
        lambda data: people.set_roles(pk, by=request.user, **held | data),
        title=f"Roles of {membership.user}",
        submit="Save the roles",
        done="The roles are saved.",
        back=organization,
    )


def remove(request: Request, pk: int) -> HttpResponse:
    membership = get_object_or_404(Membership, pk=pk)
    own_set_aside = memberships_set_aside(pk=pk, user=request.user).exists()
    organization = membership.organization if own_set_aside else opened(request, membership.organization_id)
    if not (leaving := membership.user == request.user):
        require_administrator(request.user, organization)
    return form_page(
        request,
        bound(forms.Form, request),
        lambda _: people.remove_member(pk, by=request.user),
        title=f"Leave {organization}" if leaving else f"Remove {membership.user}",
        lead=f"Access to the records of {organization} ends at once. Signatures already given stay valid.",
        submit="Leave" if leaving else "Remove",
        done=f"{membership.user} no longer belongs to {organization}.",
        back=reverse("organizations:list") if leaving else organization,
    )
