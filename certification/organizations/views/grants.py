"""Granting and withdrawing."""

from typing import Any

from django.http import HttpResponse

from calculations.editions import current_edition
from certification.common.context import wants_metric
from certification.common.pages import Request, bound, form_page
from certification.organizations.actions import grants, withdrawals
from certification.organizations.actions.access import require_body
from certification.organizations.forms import AcceptanceForm, AuthorizationForm, ObserverForm, WithdrawalForm
from certification.organizations.views.pages import opened


def authorize(request: Request, pk: int) -> HttpResponse:
    require_body(request.user, holder := opened(request, pk))
    return form_page(
        request,
        bound(AuthorizationForm, request, holder=holder),
        lambda data: grants.grant_authorization(pk, by=request.user, **data),
        title=f"Certificate of Authorization for {holder}",
        lead=f"It is for one designator at one plant, and runs {current_edition().authorization_term_years} years.",
        submit="Record the certificate",
        done="The certificate is on record.",
        back=holder,
    )


def accept_laboratory(request: Request, pk: int) -> HttpResponse:
    require_body(request.user, laboratory := opened(request, pk))
    form = bound(AcceptanceForm, request, metric=wants_metric(request))
    return form_page(
        request,
        form,
        lambda data: grants.accept_laboratory(pk, by=request.user, scope=form.scope(), **_dates(data)),
        title=f"Accept {laboratory}",
        lead=f"An acceptance runs {current_edition().laboratory_term_years} years. Give both limits for each fluid "
        "in its scope, and leave the others empty.",
        submit="Accept the laboratory",
        done="The laboratory is accepted.",
        back=laboratory,
    )


def accept_observer(request: Request, pk: int) -> HttpResponse:
    require_body(request.user, laboratory := opened(request, pk))
    return form_page(
        request,
        bound(ObserverForm, request, laboratory=laboratory),
        lambda data: grants.accept_observer(pk, by=request.user, user_id=data["user"].pk, **_dates(data)),
        title=f"Accept an Authorized Observer for {laboratory}",
        lead="Someone who is missing from the list must first be invited by the laboratory's administrator.",
        submit="Accept the observer",
        done="The observer is accepted.",
        back=laboratory,
    )


def withdraw(request: Request, kind: str, pk: int) -> HttpResponse:
    record, organization = withdrawals.find(kind, pk)
    withdrawals.require_may_withdraw(request.user, record, opened(request, organization.pk))
    return form_page(
        request,
        bound(WithdrawalForm, request),
        lambda data: withdrawals.withdraw(kind, pk, by=request.user, **data),
        title=f"Withdraw: {record}",
        lead=f"It runs from {record.valid_from} to {record.valid_until}. Only a reviewer can take a withdrawal back. "
        f"The people of {organization} and the reviewers are told. If it reaches back over the day of a test, each "
        "certification and term that rests on that test comes into doubt.",
        submit="Withdraw",
        done="It is withdrawn, and those concerned are told.",
        back=organization,
    )


def _dates(data: dict[str, Any]) -> dict[str, Any]:
    return {name: data[name] for name in ("valid_from", "valid_until")}
