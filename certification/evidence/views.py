from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render

from certification.common.listing import Column, list_page
from certification.common.pages import Request
from certification.evidence.queries import visible_doubts

COLUMNS = [Column("Doubt", str, "pk"), Column("On", lambda row: row.subject)]


def doubt_list(request: Request) -> HttpResponseBase:
    return list_page(request, visible_doubts(request.user), COLUMNS, title="Doubts", empty="Nothing is in doubt.")


def detail(request: Request, pk: int) -> HttpResponse:
    return render(request, "evidence/detail.html", {"doubt": get_object_or_404(visible_doubts(request.user), pk=pk)})
