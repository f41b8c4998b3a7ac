from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from calculations.errors import Refusal
from certification.amendments import actions
from certification.amendments.forms import NoteForm, ProposalForm
from certification.amendments.models import Amendment
from certification.amendments.queries import parts_of, visible_amendments
from certification.amendments.registry import kind_for, kinds
from certification.amendments.steps import confirmers, next_step
from certification.audit import trail
from certification.common.forms import ReasonForm
from certification.common.listing import Column, Filter, list_page
from certification.common.pages import Request, attempt, bound, form_page
from certification.organizations.roles import require

_COLUMNS = [
    Column("Amendment", str, "pk"),
    Column("Kind", lambda one: one.title, "kind"),
    Column("Record", lambda one: one.record_name, "record_name"),
    Column("Proposed by", lambda one: one.proposed_by.name, "proposed_by__name"),
    Column("Proposed", lambda one: one.proposed_at, "proposed_at"),
    Column("Status", lambda one: one.state, "status", badge=True),
]


def index(request: Request) -> HttpResponseBase:
    return list_page(
        request,
        visible_amendments(request.user).select_related("proposed_by"),
        _COLUMNS,
        title="Amendments",
        lead="An amendment puts a mistake right and leaves a trace. Propose one on the page of the record.",
        empty="Nothing has been amended.",
        search=["record_name", "reason"],
        filters=[
            Filter.on("status", "Status", Amendment.Status.choices),
            Filter.on("kind", "Kind", sorted(((kind.key, kind.title) for kind in kinds()), key=lambda one: one[1])),
        ],
    )


def detail(request: Request, pk: int) -> HttpResponse:
    amendment = _visible(request, pk)
    rules, record = amendment.rules, amendment.record
    context: dict[str, Any] = {
        "amendment": amendment,
        "record_address": rules.page_record(record).get_absolute_url() if rules.may_open(record, request.user) else "",
        "changes": amendment.changes,
        "consequences": amendment.consequences,
        "consents": amendment.consents.select_related("given_by"),
        "entries": trail.history(amendment),
    }
    if amendment.is_open:
        step = next_step(amendment)
        context |= {
            "next": step,
            "is_yours": request.user in step.people,
            "may_decline": actions.may_decline(amendment, request.user),
            "form": NoteForm(initial={"shown": step.outlook.digest if step.outlook else ""}),
            "consequences": step.outlook.consequences if step.outlook else [],
        }
    return render(request, "amendments/detail.html", context)


def choose(request: Request, kind: str, pk: int) -> HttpResponse:
    """Which part of a record is meant, such as which of a laboratory's instruments."""
    rules = kind_for(kind)
    parts = list(parts_of(rules, pk, request.user))
    if not parts:
        raise Http404
    context = {
        "title": rules.label,
        "kind": rules,
        "page_record": rules.page_record(parts[0]),
        "parts": [(part.pk, rules.name(part), rules.obstacle(part)) for part in parts],
    }
    return render(request, "amendments/choose.html", context)


def propose(request: Request, kind: str, pk: int) -> HttpResponse:
    """The form, then what would follow, and only then the proposal."""
    rules = kind_for(kind)
    record = get_object_or_404(rules.records(request.user), pk=pk)
    form = bound(ProposalForm, request, kind=rules, record=record)
    context: dict[str, Any] = {
        "title": rules.label,
        "kind": rules,
        "record_name": rules.name(record),
        "obstacle": rules.obstacle(record),
        "no_confirmer": not form.is_bound and not confirmers([], request.user),
        "form": form,
        "back": rules.page_record(record).get_absolute_url(),
    }
    stage = request.POST.get("stage")
    if stage != "edit" and form.is_valid():
        try:
            if stage == "propose":
                reason = form.cleaned_data["reason"]
                amendment = actions.propose(kind, pk, form.entered(), reason=reason, by=request.user)
                messages.success(request, f"The amendment is {amendment.state.label.lower()}.")
                return redirect(amendment)
            outlook = actions.preview(kind, pk, form.entered(), by=request.user)
        except Refusal as refusal:
            for problem in refusal.problems:
                form.add_error(None, problem)
        else:
            context |= {"changes": outlook.changes, "consequences": outlook.consequences}
            return render(request, "amendments/preview.html", context | {"waits_for": outlook.awaited(request.user)})
    return render(request, "amendments/propose.html", context)


@require_POST
def consent(request: Request, pk: int) -> HttpResponse:
    amendment = _visible(request, pk)
    return attempt(request, lambda: actions.consent(pk, by=request.user), back=amendment, done="You have consented.")


@require_POST
def confirm(request: Request, pk: int) -> HttpResponse:
    amendment, form = _visible(request, pk), NoteForm(request.POST)

    def decide() -> None:
        if not form.is_valid():
            raise Refusal(*(f"{field.label}: {error}" for field in form for error in field.errors))
        actions.confirm(pk, by=request.user, **form.cleaned_data)

    return attempt(request, decide, back=amendment, done="The amendment is in effect.")


def decline(request: Request, pk: int) -> HttpResponse:
    amendment = _visible(request, pk)
    require(actions.may_decline(amendment, request.user), "an impartial reviewer, or someone whose consent is needed,")
    return form_page(
        request,
        bound(ReasonForm, request),
        lambda data: actions.decline(pk, by=request.user, **data),
        title=f"Decline {str(amendment).lower()}",
        lead=f"{amendment.record_name} stays as it is.",
        submit="Decline the amendment",
        done="The amendment is declined.",
        back=amendment,
    )


def withdraw(request: Request, pk: int) -> HttpResponse:
    amendment = _visible(request, pk)
    require(request.user == amendment.proposed_by, "its proposer")
    return form_page(
        request,
        bound(ReasonForm, request),
        lambda data: actions.withdraw(pk, by=request.user, **data),
        title=f"Withdraw {str(amendment).lower()}",
        lead=f"{amendment.record_name} stays as it is.",
        submit="Withdraw the amendment",
        done="The amendment is withdrawn.",
        back=amendment,
    )


def _visible(request: Request, pk: int) -> Amendment:
    return get_object_or_404(visible_amendments(request.user), pk=pk)
