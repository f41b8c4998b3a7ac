from typing import Any

from django.db.models import Max, Q
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from calculations.errors import Refusal
from calculations.vocabulary import DeviceKind, Section
from certification.audit import trail
from certification.common.context import wants_metric
from certification.common.forms import ReasonForm
from certification.common.listing import Column, Filter, list_page
from certification.common.pages import Request, bound, form_page
from certification.designs import actions, queries
from certification.designs.checks.sizes import stored_findings
from certification.designs.forms import AssemblerForm, DesignForm, RevisionForm, SizeCheckForm
from certification.designs.geometry_notes import geometry_notes
from certification.designs.models import AssemblerAuthorization, Design, Revision
from certification.files.documents import uploaded
from certification.files.store import download
from certification.organizations.roles import Kind, belongs_to, organization_ids, organizations_of, require

_COLUMNS = [
    Column("Type", lambda design: design.type_number, "type_number"),
    Column("Manufacturer", lambda design: design.manufacturer.name, "manufacturer__name"),
    Column("Kind", Design.get_device_kind_display, "device_kind"),
    Column("Section", lambda design: design.section, "section"),
    Column("Service", Design.get_service_display, "service"),
    Column("Designator", lambda design: design.designator, "designator"),
    Column("Latest revision", lambda design: design.latest_number),
    Column("State", lambda design: "Archived" if design.archived_at else "In use"),
]
_STATES = {"in-use": ("In use", Q(archived_at=None)), "archived": ("Archived", Q(archived_at__isnull=False))}


def design_list(request: Request) -> HttpResponseBase:
    designs = queries.visible_designs(request.user).select_related("manufacturer")
    is_maker = organizations_of(request.user, Kind.MANUFACTURER).exists()
    return list_page(
        request,
        designs.annotate(latest_number=Max("revisions__number")).order_by("type_number", "pk"),
        _COLUMNS,
        title="Designs",
        empty="No design is registered yet. A manufacturer begins by registering one, with its sizes and a drawing.",
        search=["type_number", "manufacturer__name"],
        filters=[
            Filter.on("section", "Section", Section.choices()),
            Filter.on("device_kind", "Kind", DeviceKind.choices()),
            Filter("state", "State", _STATES),
        ],
        create=("Register a design", reverse("designs:create")) if is_maker else None,
    )


def create(request: Request) -> HttpResponse:
    makers = organizations_of(request.user, Kind.MANUFACTURER)
    require(bool(makers), "a manufacturer")
    form = bound(DesignForm, request, makers=makers, metric=wants_metric(request))

    def register(data: dict[str, Any]) -> str:
        identity = {name: data[name] for name in form.IDENTITY}
        first = actions.register_design(data["manufacturer"].pk, by=request.user, details=form.details(), **identity)
        if first.design.device_kind == DeviceKind.DISK_COMBINATION:
            return reverse("supplements:name_parts", args=[first.pk])
        return first.design.get_absolute_url()

    words = {"title": "Register a design", "submit": "Register the design", "done": "The design is registered."}
    return form_page(request, form, register, template="designs/form.html", **words)


@require_POST
def check_sizes(request: Request) -> HttpResponse:
    """What the form shows under the table while it is being filled in. Nothing is stored."""
    require(organizations_of(request.user, Kind.MANUFACTURER).exists(), "a manufacturer")
    form = SizeCheckForm(request.POST)
    context: dict[str, Any] = {"ready": form.is_valid()}
    if form.is_valid():
        try:
            context["notes"] = geometry_notes(form.findings(), metric=form.metric)
        except Refusal as refusal:
            context["problems"] = refusal.problems
    return render(request, "designs/size_check.html", context)


def detail(request: Request, pk: int) -> HttpResponse:
    design = get_object_or_404(queries.visible_designs(request.user), pk=pk)
    revisions = list(design.revisions.select_related("created_by", "drawing").order_by("-number"))
    context = _revision_context(request, revisions[0]) | {
        "revisions": revisions,
        "assemblies": design.assembler_authorizations.select_related("assembler").order_by("-pk"),
        "speaks": queries.speaks_for(request.user, design),
        "entries": trail.history(design, *revisions),
    }
    return render(request, "designs/detail.html", context)


def revision(request: Request, pk: int) -> HttpResponse:
    found = _revision(request, pk)
    context = {"latest": found.design.revisions.latest("number"), "entries": trail.history(found.design, found)}
    return render(request, "designs/revision.html", _revision_context(request, found) | context)


def drawing(request: Request, pk: int) -> HttpResponseBase:
    if not (file := _revision(request, pk).drawing):
        raise Http404
    return download(file)


def verification_burst(request: Request, pk: int) -> HttpResponseBase:
    if not (file := _revision(request, pk).verification_burst):
        raise Http404
    return download(file)


def revise(request: Request, pk: int) -> HttpResponse:
    """``pk`` is the revision to start from, so that a second click or a stale page adds nothing."""
    previous = _revision(request, pk)
    require(belongs_to(request.user, previous.design.manufacturer), "the design's manufacturer")
    form = bound(RevisionForm, request, previous=previous, metric=wants_metric(request))

    def save(data: dict[str, Any]) -> Revision:
        declared = {"change": data["change"], "description": data["description"]}
        burst = uploaded(data.get("verification_burst"))
        return actions.revise_design(pk, by=request.user, details=form.details(), verification_burst=burst, **declared)

    words = {"title": f"Revise {previous.design}", "submit": "Save the new revision", "done": "The revision is saved."}
    return form_page(
        request, form, save, template="designs/form.html", back=previous.design, design=previous.design, **words
    )


def authorize_assembler(request: Request, pk: int) -> HttpResponse:
    design = _spoken_for(request, pk)
    return form_page(
        request,
        bound(AssemblerForm, request),
        lambda data: actions.authorize_assembler(pk, assembler_id=data["assembler"].pk, by=request.user),
        title=f"Authorize an assembler of {design}",
        lead="The assembler will see this type's certification, but neither its drawings nor your other designs.",
        submit="Authorize",
        done="The assembler is authorized.",
        back=design,
    )


def end_assembler(request: Request, pk: int) -> HttpResponse:
    granted = get_object_or_404(AssemblerAuthorization, pk=pk)
    design = _spoken_for(request, granted.design_id)
    return form_page(
        request,
        bound(ReasonForm, request),
        lambda data: actions.end_assembler_authorization(pk, by=request.user, **data),
        title=f"End the authorization of {granted.assembler}",
        lead=f"From today it may no longer assemble {design}. It is told the reason.",
        submit="End the authorization",
        done="The authorization has ended.",
        back=design,
    )


def _revision(request: Request, pk: int) -> Revision:
    return get_object_or_404(queries.visible_revisions(request.user).select_related("design__manufacturer"), pk=pk)


def _spoken_for(request: Request, pk: int) -> Design:
    design = get_object_or_404(queries.visible_designs(request.user), pk=pk)
    require(queries.speaks_for(request.user, design), "an administrator or a signer of the manufacturer")
    return design


def _revision_context(request: Request, shown: Revision) -> dict[str, Any]:
    design = shown.design
    return {
        "design": design,
        "revision": shown,
        "own": design.manufacturer_id in organization_ids(request.user),
        "notes": geometry_notes(stored_findings(shown), metric=wants_metric(request)),
    }
