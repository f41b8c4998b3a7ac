from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_POST

from certification.common.forms import ReasonForm
from certification.common.pages import Request, attempt, bound, form_page
from certification.designs.models import Design
from certification.designs.queries import visible_designs
from certification.organizations.roles import belongs_to, require
from certification.supplements import actions
from certification.supplements.actions.archiving import archiving_obstacles, why_number_is_kept


def archive(request: Request, pk: int) -> HttpResponse:
    design = _own_design(request, pk)
    cause = why_number_is_kept(design)
    number = f"It keeps its type number, because {cause}." if cause else "Its type number becomes free for another."
    lead = f"The design stays on record, and is no longer revised or tested. You can bring it back. {number}"
    return form_page(
        request,
        bound(ReasonForm, request),
        lambda data: actions.archive_design(pk, by=request.user, **data),
        title=f"Archive type {design}",
        lead=" ".join(archiving_obstacles(design)) or lead,
        submit="Archive the design",
        done="The design is archived.",
        back=design,
    )


@require_POST
def restore(request: Request, pk: int) -> HttpResponse:
    design = _own_design(request, pk)
    return attempt(
        request, lambda: actions.restore_design(pk, by=request.user), back=design, done="The design is back."
    )


def _own_design(request: Request, pk: int) -> Design:
    design = get_object_or_404(visible_designs(request.user), pk=pk)
    require(belongs_to(request.user, design.manufacturer), "the design's manufacturer")
    return design
