"""Applying, and the designated organization's answer."""

from typing import Any

from allauth.core import ratelimit
from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.html import format_html
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from calculations.errors import Refusal
from certification.common.forms import ReasonForm
from certification.common.pages import Request, attempt, bound, form_page
from certification.organizations import links
from certification.organizations.actions import admission
from certification.organizations.actions.access import require_administrator, require_body
from certification.organizations.forms import ApplicationForm, DetailsForm, NewNameForm, OrganizationForm
from certification.organizations.models import Application
from certification.organizations.roles import is_body, require
from certification.organizations.views.pages import opened


@login_not_required
def apply(request: HttpRequest) -> HttpResponse:
    def send(data: dict[str, Any]) -> str:
        if not ratelimit.consume(request, action="apply", key=data["email"].lower()):
            raise Refusal("Too many applications have come from here or for this address. Try again in an hour.")
        admission.apply(**data)
        return reverse("account_login")

    return form_page(
        request,
        bound(ApplicationForm, request),
        send,
        title="Apply to join",
        lead="For manufacturers, assemblers and laboratories. If your company is here already, ask its administrator "
        "for an invitation instead.",
        submit="Apply",
        done="We have mailed you a link. Follow it to confirm your address and hand in the application.",
    )


@login_not_required
@never_cache
def confirm(request: HttpRequest, token: str) -> HttpResponse:
    """It takes a click, since mail scanners follow links."""
    if not (application := links.find(Application.objects.all(), token)):
        return render(request, "organizations/dead_link.html", status=404)
    return form_page(
        request,
        bound(forms.Form, request),
        lambda _: admission.confirm_application(token),
        title="Confirm your application",
        lead=f"{application.contact_name} applies for {application.name}, {application.address} ({application.kind}).",
        submit="Confirm the application",
        done="Your application is with the designated organization. Its answer will come by mail.",
        back=reverse("account_login"),
    )


@require_POST
def approve(request: Request, pk: int) -> HttpResponse:
    done = "Approved. The applicant is invited as the company's administrator."
    return attempt(request, lambda: admission.approve(pk, by=request.user), back=opened(request, pk), done=done)


def decline(request: Request, pk: int) -> HttpResponse:
    require_body(request.user, organization := opened(request, pk))
    return form_page(
        request,
        bound(ReasonForm, request),
        lambda data: admission.decline(pk, by=request.user, **data),
        title=f"Decline {organization}",
        lead="The applicant is told the reason.",
        submit="Decline the application",
        done="The application is declined.",
        back=organization,
    )


def add(request: Request) -> HttpResponse:
    require(is_body(request.user), "the designated organization")
    return form_page(
        request,
        bound(OrganizationForm, request),
        lambda data: admission.add_organization(by=request.user, **data),
        title="Add an organization",
        lead="It needs no application. Next you invite its first administrator.",
        submit="Add the organization",
    )


def edit(request: Request, pk: int) -> HttpResponse:
    organization = opened(request, pk)
    present = {"name": organization.name, "address": organization.address}
    form = bound(NewNameForm if is_body(request.user) else DetailsForm, request, initial=present)
    if not is_body(request.user):
        require_administrator(request.user, organization)
        form.fields["name"].disabled = True
        form.fields["name"].help_text = format_html(
            'To have it changed, <a href="{}">propose the new name</a>.',
            reverse("amendments:propose", args=["company-name", pk]),
        )

    def save(data: dict[str, Any]) -> None:
        if admission.change_details(pk, by=request.user, **data).name == " ".join(data["name"].split()):
            messages.success(request, "Saved.")
        else:
            messages.warning(request, "The address is saved. The new name is proposed, and waits under Amendments.")

    return form_page(
        request,
        form,
        save,
        title="Name and address",
        lead="Documents that are already signed keep what they show.",
        submit="Save",
        back=organization,
    )
