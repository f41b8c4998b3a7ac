from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from calculations.evaluation import Assumption
from certification.audit import trail
from certification.common.context import wants_metric
from certification.common.forms import ReasonForm
from certification.common.pages import Request, attempt, bound, form_page
from certification.organizations.roles import is_reviewer, require
from certification.register import effects
from certification.register.queries import visible_certifications
from certification.reports.meanings import meaning
from certification.reports.models import Report, Signature, Status
from certification.reports.notices import match_notices
from certification.reports.signing_page import signing_page
from certification.reviews import actions, changes, checklist, readiness
from certification.reviews.forms import AssignForm, CommentForm
from certification.reviews.models import Review
from certification.reviews.queries import impartial_reviewers, other_series, visible_reviews
from certification.reviews.topics import threads
from certification.testruns.explanations import excluded_runs
from certification.testruns.presentation import shown_groups, shown_runs


def detail(request: Request, pk: int) -> HttpResponse:
    report = get_object_or_404(visible_reviews(request.user), pk=pk)
    series, earlier = report.series, changes.last_submitted(report)
    review = Review.objects.filter(report=report).first()
    context = {
        "report": report,
        "series": series,
        "review": review,
        "groups": shown_groups(report.evaluation, metric=wants_metric(request)),
        "runs": [] if report.is_stale else shown_runs(series, report.evaluation),
        "provisional": report.provisional,
        "assumptions": _assumptions(report),
        "excluded": [] if report.is_stale else excluded_runs(series, report.evaluation.outcome),
        "earlier": earlier,
        "changes": changes.since(earlier, report) if earlier else [],
        "threads": threads(report),
        "comment_form": CommentForm(report=report),
        "points": checklist.for_series(series),
        "certifications": visible_certifications(request.user).filter(listings__reports=report).distinct(),
        "entries": trail.history(report),
    }
    if impartial_reviewers(report).filter(pk=request.user.pk).exists():
        context |= _for_reviewer(report, review, request)
    return render(request, "reviews/detail.html", context)


def _assumptions(report: Report) -> tuple[Assumption, ...]:
    """An undecided report of older rules lists none, but its series has been judged again."""
    current = report.series.current_evaluation
    evaluation = current if current and report.status == Status.SUBMITTED else report.evaluation
    return evaluation.outcome.assumptions


def _for_reviewer(report: Report, review: Review | None, request: Request) -> dict[str, Any]:
    waiting = report.status == Status.SUBMITTED
    return {
        "reviewing": True,
        "may_decide": waiting,
        "assignee_left": review and review.assignee and not impartial_reviewers(report).contains(review.assignee),
        "others": other_series(report.series),
        "matches": match_notices(report.series, request.user),
        "obstacles": readiness.obstacles(report) if waiting else [],
        "assign_form": AssignForm(report=report, initial={"assignee": review.assignee if review else None}),
    }


def comment(request: Request, pk: int) -> HttpResponse:
    report = get_object_or_404(visible_reviews(request.user), pk=pk)
    return form_page(
        request,
        bound(CommentForm, request, report=report, initial={"topic": request.GET.get("topic")}),
        lambda data: actions.add_comment(pk, by=request.user, **data),
        title=f"Comment on {report}",
        submit="Add the comment",
        done="The comment is added, and those concerned have been told.",
        back=_address(report),
    )


def assign(request: Request, pk: int) -> HttpResponse:
    report = _to_review(request, pk)
    return form_page(
        request,
        bound(AssignForm, request, report=report),
        lambda data: actions.assign(pk, assignee_id=data["assignee"].pk if data["assignee"] else None, by=request.user),
        title=f"Assign {report}",
        submit="Assign",
        done="The assignee is saved.",
        back=_address(report),
    )


@require_POST
def save_checklist(request: Request, pk: int) -> HttpResponse:
    back, checked = _address(_to_review(request, pk)), request.POST.getlist("checked")
    done = "The checklist is saved."
    return attempt(request, lambda: actions.save_checklist(pk, checked=checked, by=request.user), back=back, done=done)


def accept(request: Request, pk: int) -> HttpResponse:
    report = _to_review(request, pk)
    checked = Review.objects.filter(report=report).values_list("checked", flat=True).first() or []
    return signing_page(
        request,
        report,
        actions.accept_report,
        title=f"Accept {report}",
        submit="Sign and accept",
        done=f"{report} is accepted, with your signature.",
        back=_address(report),
        template="reviews/accept.html",
        obstacles=readiness.obstacles(report) if report.status == Status.SUBMITTED else [],
        meaning=meaning(report, Signature.Role.REVIEWER),
        effects=readiness.effects_of_acceptance(report),
        losing=readiness.terms_lost_by_acceptance(report),
        unchecked=[point for point in checklist.for_series(report.series) if point.key not in checked],
    )


def return_report(request: Request, pk: int) -> HttpResponse:
    report = _to_review(request, pk)
    return form_page(
        request,
        bound(ReasonForm, request),
        lambda data: actions.return_report(pk, by=request.user, **data),
        title=f"Return {report}",
        lead=f"Say what must be mended. {report.series.owner} sees this and your comments, and submits a new revision.",
        submit="Return the report",
        done=f"{report} is returned.",
        back=_address(report),
    )


def reject(request: Request, pk: int) -> HttpResponse:
    report = _to_review(request, pk)
    return form_page(
        request,
        bound(ReasonForm, request),
        lambda data: actions.reject_report(pk, by=request.user, **data),
        title=f"Reject {report}",
        lead="A rejection is final: this series can have no further report. If it can be mended, return it instead.",
        submit="Reject the report",
        done=f"{report} is rejected.",
        back=_address(report),
        template="reviews/reject.html",
        effects=effects.of_rejection(report),
    )


def _to_review(request: Request, pk: int) -> Report:
    report = get_object_or_404(visible_reviews(request.user), pk=pk)
    require(is_reviewer(request.user), "a reviewer")
    return report


def _address(report: Report) -> str:
    return reverse("reviews:detail", args=[report.pk])
