from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404

from certification.common.forms import ReasonForm
from certification.common.pages import Request, bound, form_page
from certification.designs.models import Pairing
from certification.designs.pairings import pairings_of
from certification.organizations.roles import is_reviewer, require
from certification.register.combinations import is_combination
from certification.register.pairing_checks import pairing_problems
from certification.renewals.samples import passes_with_other_parts
from certification.supplements import actions, queries
from certification.supplements.actions.shared import is_relied_on, listings_of
from certification.supplements.forms import PartsForm
from certification.supplements.views.shared import own_revision


def name_parts(request: Request, pk: int) -> HttpResponse:
    revision = own_revision(request, pk)
    if not is_combination(revision.design):
        raise Http404
    if is_relied_on(revision):
        lead = "Name what was tested. Since the combination is signed for or listed, a reviewer confirms the names."
        done = "The reviewers have been asked to confirm the names."
    else:
        lead = "The factor rates only the valve and the disk that it is earned with. You can also name them later."
        done = "The valve and the disk are named."
    return form_page(
        request,
        bound(PartsForm, request, revision=revision),
        lambda data: actions.name_parts(pk, by=request.user, **data),
        title=f"Name the valve and disk of {revision.design}",
        lead=lead,
        submit="Name them",
        done=done,
        back=revision,
    )


def confirm(request: Request, pk: int) -> HttpResponse:
    pairing = _to_decide(request, pk)
    return form_page(
        request,
        bound(forms.Form, request),
        lambda _: actions.confirm_parts(pk, by=request.user),
        title=f"Confirm the valve and disk of {pairing.revision.design}",
        submit="Confirm the names",
        done="The names are confirmed.",
        back=pairing,
        template="supplements/confirm.html",
        pairing=pairing,
        problems=pairing_problems(pairing),
        earlier=pairings_of(pairing.revision).exclude(ended_at=None),
        losing=passes_with_other_parts(pairing) if listings_of(pairing.revision).filter(ended_on=None) else [],
    )


def decline(request: Request, pk: int) -> HttpResponse:
    pairing = _to_decide(request, pk)
    return form_page(
        request,
        bound(ReasonForm, request),
        lambda data: actions.decline_parts(pk, by=request.user, **data),
        title=f"Decline the valve and disk of {pairing.revision.design}",
        lead="The combination goes on rating nothing. Its manufacturer is told the reason, and may name others.",
        submit="Decline the names",
        done="The names are declined.",
        back=pairing,
    )


def take_back(request: Request, pk: int) -> HttpResponse:
    pairing = get_object_or_404(queries.visible_pairings(request.user), pk=pk)
    return form_page(
        request,
        bound(ReasonForm, request),
        lambda data: actions.take_back_parts(pk, by=request.user, **data),
        title=f"Take back the valve and disk of {pairing.revision.design}",
        lead="The combination rates nothing until they are named again. If others are named, a permission to stamp "
        "that was earned with these ends. The names and your reason stay on record.",
        submit="Take the names back",
        done="The names are taken back.",
        back=pairing,
    )


def _to_decide(request: Request, pk: int) -> Pairing:
    pairing = get_object_or_404(queries.visible_pairings(request.user), pk=pk)
    require(is_reviewer(request.user), "a reviewer")
    return pairing
