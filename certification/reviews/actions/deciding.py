"""Accept, return or reject a submitted report."""

from collections.abc import Sequence

from django.db import transaction
from django.db.models import Exists, OuterRef
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calculations.errors import Refusal
from calculations.vocabulary import Verdict
from certification.accounts.models import User
from certification.audit import trail
from certification.common.doubts import Cause, open_doubts
from certification.common.errors import required
from certification.jobs.mail import send_mail
from certification.organizations.actions.departures import look_for_stalls
from certification.register import effects
from certification.register.actions import certifying
from certification.register.models import Certification, Listing
from certification.renewals.actions import conclude, forfeit_for_other_parts
from certification.reports.actions import countersign
from certification.reports.actions.revising import supersede
from certification.reports.models import Report, Status
from certification.reports.queries import parties, visible_reports
from certification.reviews import readiness
from certification.reviews.actions.working import check_reviewer, lock_own_review
from certification.reviews.models import Review
from certification.signing import passwords
from certification.testruns import picks


def accept_report(report_id: int, *, password: str, by: User, shown: str | None = None) -> Report:
    """The third signature, with all that follows from it. Call it outside any transaction.

    ``shown`` is as for ``sign_report``.
    """
    check_reviewer(get_object_or_404(visible_reports(by), pk=report_id), by)
    passwords.confirm(by, password)
    return accept_confirmed(report_id, by, shown)


@transaction.atomic
def accept_confirmed(report_id: int, by: User, shown: str | None = None) -> Report:
    """The rest of ``accept_report``, for a caller that has made sure who signs."""
    review = lock_own_review(report_id, by)
    if problems := list(readiness.certifying_obstacles(review.report)):
        raise Refusal(*problems)
    report = countersign(review.report, by=by, shown=shown)
    if readiness.is_production(report):
        conclude(report, by=by)
    changed = certifying.apply(readiness.effects_of_acceptance(report), report.series, by=by)
    for certification in changed:
        forfeit_for_other_parts(certification, by=by)
    _close(review, "accepted", "", _news(changed) or _why_nothing_is_listed(report), by)
    return report


@transaction.atomic
def return_report(report_id: int, *, reason: str, by: User) -> Report:
    """Send it back, to be mended in a new revision."""
    review = lock_own_review(report_id, by)
    review.report.advance(to=Status.RETURNED)
    next_step = "Start a new revision from the series, mend what is asked, and have the report signed again."
    _close(review, "returned", required(reason), next_step, by)
    return review.report


@transaction.atomic
def reject_report(report_id: int, *, reason: str, by: User) -> Report:
    """Close its series."""
    review, reason = lock_own_review(report_id, by), required(reason)
    report = review.report
    report.advance(to=Status.REJECTED)
    if changed := certifying.apply(effects.of_rejection(report), report.series, by=by):
        _supersede_unlisted(report, by)
    summary = f"{report} was rejected, so the runs of {report.series} count nowhere."
    open_doubts(report.series, cause=Cause.REJECTED, by=by, summary=summary, reason=reason)
    look_for_stalls()  # a report that took these runs can no longer be signed
    _close(review, "rejected", reason, f"A rejection is final: further tests need a new series.\n{_news(changed)}", by)
    return report


def _supersede_unlisted(report: Report, by: User) -> None:
    """An accepted report on which nothing rests any longer must not go on verifying as if it stood."""
    listed = Listing.objects.filter(ended_on=None, reports=OuterRef("pk"))
    for earlier in report.series.reports.filter(~Exists(listed), status=Status.ACCEPTED):
        supersede(earlier, by=by)


def _close(review: Review, decision: str, reason: str, news: str, by: User) -> None:
    report = review.report
    review.decided_by, review.decided_at, review.reason = by, timezone.now(), reason
    review.save()
    picks.announce(report.series)
    trail.record(f"report.{decision}", report, by=by, reason=reason)
    paragraphs = [f"{by} has {decision} the test data report of {report.series.revision}.", reason, news]
    body = "\n\n".join(filter(None, paragraphs))
    send_mail(parties(report.series), subject=f"{report} was {decision}", body=body, link=review.get_absolute_url())


def _news(changed: Sequence[Certification]) -> str:
    return "\n".join(
        f"Certification {one} "
        + ("lists the design as it now stands." if one.current.entries else "has no figure left.")
        for one in changed
    )


def _why_nothing_is_listed(report: Report) -> str:
    if readiness.is_production(report):
        return ""
    if report.evaluation.verdict == Verdict.ACCEPTABLE:
        return "Nothing is listed from it, since a newer revision of the design is certified."
    return "It is a record only, and certifies nothing."
