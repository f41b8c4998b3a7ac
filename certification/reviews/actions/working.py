"""Assign a review, tick its checklist, and comment."""

from collections.abc import Iterable

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.urls import reverse

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict, required
from certification.common.records import lock
from certification.designs.models import Design
from certification.jobs.mail import send_mail
from certification.organizations import roles
from certification.reports.actions import lock_report
from certification.reports.models import Report, Status
from certification.reports.queries import parties, visible_reports
from certification.reviews import checklist
from certification.reviews.models import Comment, Review
from certification.reviews.queries import impartial_reviewers, visible_reviews
from certification.reviews.topics import topics


def check_reviewer(report: Report, user: User) -> None:
    roles.require(roles.is_reviewer(user), "a reviewer")
    impartial = impartial_reviewers(report).filter(pk=user.pk).exists()
    roles.require(impartial, "a reviewer who belongs to none of the companies concerned and had no part in the tests")
    if report.status != Status.SUBMITTED:
        raise Conflict(f"{report} is not in review: it is now “{report.state.label}”. Nothing was changed.")


def lock_review(report_id: int, by: User) -> Review:
    """The design is locked too, since two of its reports must not change its listing at once."""
    lock(Design.objects.all(), get_object_or_404(visible_reports(by), pk=report_id).series.revision.design_id)
    report = lock_report(visible_reports(by), report_id)
    check_reviewer(report, by)
    review, _ = Review.objects.get_or_create(report=report)
    review.report = report
    return review


def lock_own_review(report_id: int, by: User) -> Review:
    """An unassigned report goes to the first reviewer who works on it. So does one whose reviewer has left."""
    review = lock_review(report_id, by)
    if review.assignee not in (None, by) and impartial_reviewers(review.report).contains(review.assignee):
        raise Conflict(f"{review.report} is assigned to {review.assignee}. Assign it to yourself first.")
    review.assignee = by
    return review


@transaction.atomic
def assign(report_id: int, *, assignee_id: int | None, by: User) -> Review:
    review = lock_review(report_id, by)
    report = review.report
    review.assignee = impartial_reviewers(report).filter(pk=assignee_id).first() if assignee_id else None
    if assignee_id and not review.assignee:
        raise Refusal("Assignee: choose a reviewer who had no part in this report.")
    review.save()
    trail.record("report.assigned", report, by=by, to=review.assignee.name if review.assignee else "nobody")
    if review.assignee and review.assignee != by:
        body = f"{by} asks you to review the tests of {report.series.revision} for {report.series.owner}."
        send_mail(review.assignee, subject=f"{report} is assigned to you", body=body, link=review.get_absolute_url())
    return review


@transaction.atomic
def save_checklist(report_id: int, *, checked: Iterable[str], by: User) -> Review:
    review = lock_own_review(report_id, by)
    keys, ticked = [point.key for point in checklist.for_series(review.report.series)], set(checked)
    if ticked - set(keys):
        raise Refusal(f"Checklist: its points are {', '.join(keys)}.")
    review.checked = [key for key in keys if key in ticked]
    review.save()
    trail.record("report.checklist_saved", review.report, by=by, in_order=review.checked or "none")
    return review


@transaction.atomic
def add_comment(report_id: int, *, text: str, by: User, topic: str = "") -> Comment:
    """By a reviewer or a party, before or after the decision."""
    report = get_object_or_404(visible_reviews(by), pk=report_id)
    series, as_reviewer = report.series, impartial_reviewers(report).filter(pk=by.pk).exists()
    is_party = roles.belongs_to(by, series.owner) or roles.belongs_to(by, series.laboratory)
    roles.require(as_reviewer or is_party, "a reviewer, the owner of the series or its laboratory")
    if not (title := topics(report).get(topic)):
        raise Refusal("About: choose one of this report's runs or findings.")
    comment = report.comments.create(topic=topic, text=required(text, "a comment"), author=by, as_reviewer=as_reviewer)
    trail.record("report.commented_on", report, by=by, about=title, comment=comment.text)
    send_mail(
        [one for one in (*parties(series), *_reviewers_concerned(report)) if one != by],
        subject=f"A comment on {report}",
        body=f"{title}\n\n{by} writes: {comment.text}",
        link=reverse("reviews:detail", args=[report.pk]),
    )
    return comment


def _reviewers_concerned(report: Report) -> Iterable[User]:
    return roles.reviewers().filter(assigned_reviews__report=report) or roles.reviewers()
