from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from certification.common.context import wants_metric
from certification.common.forms import ReasonForm
from certification.common.pages import Request, bound, form_page
from certification.supplements import actions
from certification.supplements.forms import FillInForm
from certification.supplements.queries import visible_fill_ins
from certification.supplements.views.shared import own_revision


def fill_in(request: Request, pk: int) -> HttpResponse:
    revision = own_revision(request, pk)
    form = bound(FillInForm, request, revision=revision, metric=wants_metric(request))
    return form_page(
        request,
        form,
        lambda _: actions.fill_in_figures(pk, form.figures(), by=request.user),
        title=f"Fill in figures of {revision}",
        submit="Save the figures",
        done="The figures are saved. Series that are not yet signed are being judged again.",
        back=revision,
        template="supplements/fill_in.html",
    )


def take_back(request: Request, pk: int) -> HttpResponse:
    found = get_object_or_404(visible_fill_ins(request.user), pk=pk)
    revision = own_revision(request, found.size.revision_id)
    return form_page(
        request,
        bound(ReasonForm, request),
        lambda data: actions.take_back_figure(pk, by=request.user, **data),
        title=f"Take back the {found.get_figure_display().lower()} of size {found.size}",
        lead="The figure is empty again, and you can fill in the right one. Reviewers see both, with your reason.",
        submit="Take the figure back",
        done="The figure is empty again.",
        back=revision,
    )
