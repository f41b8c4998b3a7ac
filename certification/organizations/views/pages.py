"""The list of organizations, and each one's page."""

from typing import Any

from django.db.models import Prefetch
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone

from certification.accounts.models import User
from certification.audit import trail
from certification.common.listing import Column, Filter, list_page
from certification.common.pages import Request
from certification.organizations import links, queries, roles
from certification.organizations.actions.access import decides_on
from certification.organizations.actions.invitations import may_invite_first_administrator
from certification.organizations.models import Calibration, Organization, valid_on

_COLUMNS = [
    Column("Name", lambda organization: organization.name, "name"),
    Column("Kind", Organization.get_kind_display, "kind"),
    Column("Status", lambda organization: organization.status, "status", badge=True),
    Column("Address", lambda organization: ", ".join(organization.address.splitlines())),
]


def organization_list(request: Request) -> HttpResponseBase:
    is_body = roles.is_body(request.user)
    status = [Filter.on("status", "Status", Organization.Status.choices)] if is_body else []
    return list_page(
        request,
        queries.with_former_name(queries.visible_organizations(request.user), request.GET.get("q", "")),
        _COLUMNS,
        title="Organizations",
        lead="" if is_body else "Those you belong to, and the accepted laboratories.",
        empty="You belong to no organization. Ask your company's administrator for an invitation.",
        search=["name", "address", "former_name"],
        filters=[Filter.on("kind", "Kind", Organization.Kind.choices), *status],
        create=("Add an organization", reverse("organizations:add")) if is_body else None,
    )


def detail(request: Request, pk: int) -> HttpResponse:
    organization = get_object_or_404(queries.visible_organizations(request.user), pk=pk)
    if not queries.open_organizations(request.user).filter(pk=pk).exists():
        current = organization.acceptances.filter(valid_on(timezone.localdate())).prefetch_related("scopes")
        return render(request, "organizations/laboratory.html", {"organization": organization, "acceptances": current})
    duplicates = Organization.objects.filter(pk__in=organization.mergers.filter(undone_at=None).values("duplicate"))
    context: dict[str, Any] = {"organization": organization, "entries": trail.history(organization, *duplicates)}
    context |= _rights(request.user, organization) | _people(organization) | _grants(organization)
    return render(request, "organizations/detail.html", context)


def _rights(user: User, organization: Organization) -> dict[str, bool]:
    return {
        "member": roles.belongs_to(user, organization),
        "administers": roles.belongs_to(user, organization, is_administrator=True),
        "decides": decides_on(user, organization),
        "invites_first": may_invite_first_administrator(user, organization),
    }


def _people(organization: Organization) -> dict[str, Any]:
    return {
        "memberships": roles.memberships(organization=organization).select_related("user").order_by("user__name"),
        "set_aside": roles.memberships_set_aside(organization=organization).select_related("user")
        if organization.kind == roles.Kind.BODY
        else [],
        "invitations": links.waiting(organization.invitations.order_by("pk")),
        "present": set(roles.people_of(organization).values_list("pk", flat=True)),
    }


def _grants(organization: Organization) -> dict[str, Any]:
    today = timezone.localdate()
    calibrations = Prefetch("calibrations", Calibration.objects.select_related("certificate"))
    return {
        "authorizations": organization.authorizations.all(),
        "acceptances": organization.acceptances.prefetch_related("scopes"),
        "observers": organization.observer_acceptances.select_related("user"),
        "instruments": organization.instruments.prefetch_related(calibrations),
        "assemblies": organization.assembled_designs.select_related("design__manufacturer").order_by("-pk"),
        "authorized": organization.authorizations.filter(valid_on(today)).exists(),
        "accepted": organization.acceptances.filter(valid_on(today)).exists(),
        "observed": queries.accepted_observers(organization, today).exists(),
        "calibrated": organization.instruments.filter(valid_on(today, "calibrations__"), retired_on=None).exists(),
    }


def opened(request: Request, pk: int) -> Organization:
    return get_object_or_404(queries.open_organizations(request.user), pk=pk)
