"""The forms and buttons that change a series."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from calculations.editions import get_edition
from certification.common.forms import ReasonForm
from certification.common.pages import Request, attempt, bound, form_page
from certification.designs.models import Revision
from certification.designs.queries import own_designs
from certification.organizations.queries import accepted_laboratories
from certification.organizations.roles import belongs_to, require
from certification.testruns import actions
from certification.testruns.actions.series import certifying_methods, possible_partners
from certification.testruns.forms import ChangeSetupForm, ChoiceForm, OpenSeriesForm
from certification.testruns.models import Series
from certification.testruns.queries import laboratories_for, workable_series
from certification.testruns.readiness import joinable_series


def choose_laboratory(request: Request, pk: int) -> HttpResponse:
    revision = get_object_or_404(Revision, pk=pk, design__in=own_designs(request.user))
    today = timezone.localdate()
    offers = [
        (laboratory, [scope for one in laboratory.acceptances.all() if one.covers(today) for scope in one.scopes.all()])
        for laboratory in accepted_laboratories(today).prefetch_related("acceptances__scopes")
    ]
    context = {"revision": revision, "offers": offers, "methods": certifying_methods(revision.design)}
    return render(request, "testruns/laboratories.html", context)


def open_series(request: Request, pk: int, laboratory_pk: int) -> HttpResponse:
    revision = get_object_or_404(Revision, pk=pk)
    laboratory = get_object_or_404(laboratories_for(request.user, revision), pk=laboratory_pk)
    form = bound(OpenSeriesForm, request, revision=revision, laboratory=laboratory)

    def submit(data: dict[str, Any]) -> Series:
        chosen = {name: data[name] for name in ("method", "tested_without_pilot") if name in data} | form.medium()
        return actions.open_series(pk, laboratory_id=laboratory.pk, by=request.user, **form.setup(), **chosen)

    lead = f"For {revision}, at {laboratory}."
    return form_page(request, form, submit, title="Open a test series", submit="Open the series", lead=lead)


@require_POST
def place_order(request: Request, pk: int, laboratory_pk: int) -> HttpResponse:
    return attempt(
        request,
        lambda: actions.place_order(pk, laboratory_id=laboratory_pk, by=request.user),
        back="testruns:list",
        done="The laboratory has been told, and can now open series of this revision.",
    )


@require_POST
def end_order(request: Request, pk: int) -> HttpResponse:
    return attempt(request, lambda: actions.end_order(pk, by=request.user), back="testruns:list", done="Order ended.")


def change_setup(request: Request, pk: int) -> HttpResponse:
    series = get_object_or_404(workable_series(request.user), pk=pk)
    form = bound(ChangeSetupForm, request, series=series, user=request.user)

    def submit(data: dict[str, Any]) -> Series:
        return actions.change_setup(pk, by=request.user, pilot_statement=data.get("pilot_statement"), **form.setup())

    return form_page(request, form, submit, title=f"Observer and instruments of {series}", submit="Save", back=series)


def abandon(request: Request, pk: int) -> HttpResponse:
    series = get_object_or_404(workable_series(request.user), pk=pk)
    require(belongs_to(request.user, series.owner), "the owner of the series")
    return form_page(
        request,
        bound(ReasonForm, request),
        lambda data: actions.abandon_series(pk, reason=data["reason"], by=request.user),
        title=f"Abandon {series}",
        lead="Its runs stay on record, and the reviewer sees them beside any later series. It can be taken up again.",
        submit="Abandon the series",
        back=series,
    )


def share(request: Request, pk: int) -> HttpResponse:
    series = get_object_or_404(workable_series(request.user), pk=pk)
    require(belongs_to(request.user, series.owner) and series.procedure.is_factor, "a combination's owner")
    options = {"records": possible_partners(series), "empty": "Nobody", "initial": {"choice": series.partner_id}}
    return form_page(
        request,
        bound(ChoiceForm, request, label="The other maker of this combination", **options),
        lambda data: actions.share_series(pk, partner_id=data["choice"], by=request.user),
        title=f"Share {series}",
        lead="They will see this series and its reports, but not your drawing, the review or any other record.",
        submit="Save",
        back=series,
    )


def join(request: Request, pk: int) -> HttpResponse:
    series = get_object_or_404(workable_series(request.user), pk=pk)
    clause = get_edition(series.edition).procedure_clauses.earlier_size
    return form_page(
        request,
        bound(ChoiceForm, request, label="One-size series", records=joinable_series(series, request.user)),
        lambda data: actions.join_series(pk, earlier_id=data["choice"], by=request.user),
        title=f"Take earlier tests into {series}",
        lead=f"All the runs of a signed one-size series of this design count towards the three sizes, {clause}.",
        submit="Take them in",
        back=series,
    )


@require_POST
def retry(request: Request, pk: int) -> HttpResponse:
    back = reverse("testruns:detail", args=[pk])
    return attempt(request, lambda: actions.retry_evaluation(pk, by=request.user), back=back)
