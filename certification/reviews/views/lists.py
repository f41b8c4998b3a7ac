from django.core.paginator import Paginator
from django.db.models import OuterRef, Subquery
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import reverse

from calculations.vocabulary import Method
from certification.common.conditions import common, has_any
from certification.common.listing import PAGE_SIZE, Column, Filter, list_page
from certification.common.pages import Request
from certification.common.verdicts import shown_verdict
from certification.organizations.roles import is_reviewer, require
from certification.reviews import reliance
from certification.reviews.models import Review
from certification.reviews.queries import waiting_reports, waiting_revisions
from certification.testruns.models import Evaluation

COLUMNS = [
    Column("Report", str, "pk"),
    Column("Company", lambda row: row.series.owner.name, "series__owner__name"),
    Column("Design", lambda row: str(row.series.revision), "series__revision__design__type_number"),
    Column("Method", lambda row: Method(row.series.method), "series__method"),
    Column("Verdict", lambda row: shown_verdict(row.verdict, row.unconfirmed), "verdict", badge=True),
    Column("Submitted", lambda row: row.submitted_at, "submitted_at"),
    Column("Assignee", lambda row: row.assignee, "assignee"),
]


def queue(request: Request) -> HttpResponseBase:
    require(is_reviewer(request.user), "a reviewer")
    reports = waiting_reports().select_related("series__owner", "series__revision__design")
    # As subqueries, these are looked up for the rows of the page only.
    verdict = Evaluation.objects.filter(pk=OuterRef("evaluation")).values("verdict")
    assigned = Review.objects.filter(report=OuterRef("pk"), assignee__isnull=False)
    whose = {
        "me": ("Me", has_any(assigned.filter(assignee=request.user))),
        "nobody": ("Nobody", common(~has_any(assigned))),
    }
    return list_page(
        request,
        reports.annotate(verdict=Subquery(verdict), assignee=Subquery(assigned.values("assignee__name"))),
        COLUMNS,
        title="Review queue",
        empty="No report is waiting. One arrives here once its observer and its manufacturer have signed.",
        search=["series__owner__name", "series__revision__design__type_number"],
        filters=[Filter("assignee", "Assigned to", whose), Filter.on("series__method", "Method", Method.choices())],
        link=lambda row: reverse("reviews:detail", args=[row.pk]),
        template="reviews/queue.html",
        revisions=waiting_revisions().select_related("design__manufacturer")[:PAGE_SIZE],
        revision_count=waiting_revisions().count(),
    )


def reliance_list(request: Request) -> HttpResponse:
    require(is_reviewer(request.user), "a reviewer")
    page = Paginator(reliance.on_withdrawn_records(), PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "reviews/reliance.html", {"page": page, "changed": reliance.on_changed_data()})
