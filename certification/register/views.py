from django.http import FileResponse, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from calculations.vocabulary import Method, Section
from certification.common.forms import ReasonForm
from certification.common.listing import Column, Filter, list_page
from certification.common.pages import Request, attempt, bound, form_page
from certification.jobs import queue
from certification.organizations.roles import belongs_to, is_body, require_impartial_reviewer
from certification.register import archive, figures
from certification.register.actions import certificates, standing
from certification.register.actions.listings import ISSUE
from certification.register.annotations import certifications_on
from certification.register.forms import TransferForm
from certification.register.models import Certification
from certification.register.presentation import shown_permissions
from certification.register.queries import visible_certifications, visible_history, with_history
from certification.register.status import Status, periods, status_on

COLUMNS = [
    Column("Number", lambda row: row.number, "number"),
    Column("Holder", lambda row: row.holder.name, "holder__name"),
    Column("Type", lambda row: row.design.type_number, "design__type_number"),
    Column("Section", lambda row: row.design.section, "design__section"),
    Column("Method", lambda row: Method(row.method), "method"),
    Column("Holder's status", lambda row: Status(row.status), "status", badge=True),
    Column("Term ends", lambda row: row.expires_on, "expires_on"),
    Column("Source", lambda row: "Imported" if row.imported else "Signed report", "imported"),
]
STEPS = {
    "suspend": (standing.suspend, "From today nobody may stamp under it, until it is reinstated."),
    "withdraw": (standing.withdraw, "From today nobody may stamp under it. Its history stays in the directory."),
    "reinstate": (standing.reinstate, "From today each permission stands as its own term says."),
}


def certification_list(request: Request) -> HttpResponseBase:
    return list_page(
        request,
        certifications_on(among=visible_certifications(request.user)).select_related("holder", "design"),
        COLUMNS,
        title="Certifications",
        empty="There is no certification yet. One is made when a reviewer accepts an acceptable test data report.",
        search=["number", "holder__name", "design__type_number", "search_text"],
        filters=[
            Filter.on("status", "Status", Status.choices),
            Filter.on("design__section", "Section", Section.choices()),
        ],
        template="register/list.html",
    )


def detail(request: Request, pk: int) -> HttpResponse:
    user, today = request.user, timezone.localdate()
    certification = get_object_or_404(with_history(visible_certifications(user)), pk=pk)
    listing = certification.current
    context = {
        "certification": certification,
        "design": certification.design,
        "listing": listing,
        "figures": figures.rows(listing.figures, listing.revision.design.section),
        "status": status_on(certification, today),
        "periods": periods(certification, today),
        "interruptions": [one for one in certification.interruptions.all() if one.covers(today)],
        "permissions": shown_permissions(certification, user),
        "sees_all": is_body(user) or belongs_to(user, certification.holder),
        "reports": archive.reports_of(certification, user),
        "job": None if listing.certificate else queue.latest(ISSUE, listing),
        "entries": visible_history(certification, user),
    }
    return render(request, "register/detail.html", context)


def change_standing(request: Request, pk: int, step: str) -> HttpResponse:
    certification, (action, lead) = _to_change(request, pk), STEPS[step]
    return form_page(
        request,
        bound(ReasonForm, request),
        lambda data: action(pk, reason=data["reason"], by=request.user),
        title=f"{step.capitalize()} {certification}",
        lead=f"{certification.design} of {certification.holder}. {lead} Only the holder is told the reason.",
        submit=step.capitalize(),
        done="The register is changed, and the holders have been told.",
        back=certification,
    )


def transfer(request: Request, pk: int) -> HttpResponse:
    certification = _to_change(request, pk)
    numbers = ", ".join(certification.design.certifications.values_list("number", flat=True))
    return form_page(
        request,
        bound(TransferForm, request, design=certification.design),
        lambda data: standing.transfer(pk, to=data["to"].pk, reason=data["reason"], by=request.user),
        title=f"Transfer {certification}",
        lead=f"Type {certification.design} leaves {certification.holder} with its drawings and with {numbers}. "
        "Its assemblers' authorizations end, and the new holder needs its own production tests before it stamps.",
        submit="Transfer",
        done="The certification is transferred, and both holders have been told.",
        back=certification,
    )


@require_POST
def retry(request: Request, pk: int) -> HttpResponse:
    certification = get_object_or_404(visible_certifications(request.user), pk=pk)
    return attempt(request, lambda: certificates.retry_certificate(pk, by=request.user), back=certification)


def whole_file(request: Request, pk: int) -> FileResponse:
    certification = get_object_or_404(with_history(visible_certifications(request.user)), pk=pk)
    return FileResponse(archive.build(certification, request.user), as_attachment=True, filename=f"{certification}.zip")


def _to_change(request: Request, pk: int) -> Certification:
    certification = get_object_or_404(visible_certifications(request.user), pk=pk)
    require_impartial_reviewer(request.user, certification.holder)
    return certification
