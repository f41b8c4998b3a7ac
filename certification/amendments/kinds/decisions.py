"""A report was accepted or rejected by mistake."""

from collections.abc import Iterator

from django import forms
from django.db.models import QuerySet
from django.utils import timezone

from certification.accounts.models import User
from certification.amendments import concluded
from certification.amendments.kind import Change, Kind, Values
from certification.amendments.models import Amendment
from certification.amendments.queries import own_or_body
from certification.amendments.registry import register
from certification.audit import trail
from certification.common.doubts import Cause, open_doubts, resting_on
from certification.designs.doubting import doubt_what_came_back
from certification.evidence.models import Ground
from certification.evidence.tracing import source_of
from certification.jobs.mail import send_mail
from certification.organizations.models import Organization
from certification.organizations.roles import reviewers
from certification.register import effects
from certification.register.actions import certifying
from certification.renewals.actions import judge_again
from certification.renewals.models import Outcome, ProductionTest
from certification.reports.models import Report, Signature, Status
from certification.reviews.models import Review
from certification.testruns import picks

_INSTEAD = {
    Status.RETURNED: "Return it, so that a new revision can be signed",
    Status.REJECTED: "Reject it, so that further tests need a new series",
}


@register
class MistakenDecision(Kind[Report]):
    key = "report-decision"
    label = "Take back the decision on this report"
    title = "Reversal of a decision"
    help = "For a report that was accepted or rejected by mistake. Past days keep their answers."
    model = Report
    proposers = "the owner of the series, its laboratory, or a member of the designated organization"

    def records(self, user: User) -> QuerySet[Report]:
        decided = own_or_body(user, Report, "series__owner", "series__laboratory")
        return decided.exclude(submitted_at=None)

    def parties(self, record: Report, values: Values) -> list[Organization]:
        return concluded.parties_of(record.series)

    def lock(self, pk: int) -> Report:
        series = concluded.lock_series(Report.objects.get(pk=pk).series_id)
        report = super().lock(pk)
        report.series = series
        return report

    def obstacle(self, record: Report) -> str:
        if record.status not in (Status.ACCEPTED, Status.REJECTED):
            return f"{record} is neither accepted nor rejected: it is now “{record.state.label}”."
        cancelled = ProductionTest.objects.filter(series=record.series, outcome=Outcome.CANCELLED)
        if record.status == Status.REJECTED and cancelled.exists():
            return "Its production test has since been cancelled. Ask for new samples to be picked."
        return ""

    def fields(self, record: Report) -> dict[str, forms.Field]:
        if record.status != Status.ACCEPTED:
            return {}
        # Once the series has gone on, the decision to close it belongs to its newest report.
        is_last_word = record.series.frozen and record == record.series.reports.first()
        choices = [(status.value, text) for status, text in _INSTEAD.items()]
        fields: dict[str, forms.Field] = {
            "instead": forms.ChoiceField(
                label="In place of the acceptance",
                choices=choices if is_last_word else choices[:1],
                initial=Status.RETURNED.value,
                widget=forms.RadioSelect,
            )
        }
        if effects.of_undoing(record):
            fields["restore"] = forms.BooleanField(
                label="List again what was listed before this report", required=False, initial=False
            )
        return fields

    def changes(self, record: Report, values: Values) -> list[Change]:
        return [
            Change("Decision", record.state.label, _new_status(record, values).label),
            Change("Earlier figures", "Displaced", "Listed again" if values.get("restore") else "Displaced"),
        ]

    def signed_depends(self, record: Report, values: Values) -> bool:
        return True

    def consequences(self, record: Report, values: Values) -> Iterator[str]:
        series = record.series
        if record.status == Status.ACCEPTED:
            yield f"{record} no longer verifies as reliable."
            yield from concluded.for_the_listing(_effects(record, values))
            if test := concluded.production_test_of(series):
                yield from concluded.for_the_term(test)
                yield f"{test} is open again, unless its runs hold a second failure."
            for taker in resting_on(record).reports:
                if taker != record:
                    yield f"{taker} took runs from it, and comes into doubt."
            yield "The directory and the nameplate check keep their answers for earlier days."
        else:
            yield f"The runs of {series} count again. Nothing is listed or granted until a report is accepted."
        yield _NEXT_STEPS[_new_status(record, values)].format(owner=series.owner)

    def apply(self, record: Report, values: Values, amendment: Amendment, by: User) -> None:
        was, lost = record.state, _effects(record, values)
        record.take_back(to=_new_status(record, values))
        _rewrite_review(record, amendment, by)
        action = "report.acceptance_taken_back" if was == Status.ACCEPTED else "report.rejection_taken_back"
        trail.record(action, record, by=by, now=record.state.label, reason=amendment.reason, amendment=amendment.pk)
        if was == Status.ACCEPTED:
            _take_back_acceptance(record, lost, amendment, by)
        else:
            _take_back_rejection(record)
        picks.announce(record.series)


_NEXT_STEPS = {
    Status.RETURNED: "{owner} or the laboratory can then start a new revision, which is signed and reviewed afresh.",
    Status.REJECTED: "Further tests need a new series.",
    Status.SUBMITTED: "The report goes back into review, where a reviewer accepts, returns or rejects it.",
}


def _new_status(report: Report, values: Values) -> Status:
    """A file that already bears a reviewer's signature cannot take another."""
    if report.status == Status.ACCEPTED:
        return Status(values["instead"])
    countersigned = report.signatures.filter(role=Signature.Role.REVIEWER).exists()
    return Status.RETURNED if countersigned else Status.SUBMITTED


def _effects(report: Report, values: Values) -> list[effects.Effect]:
    if report.status != Status.ACCEPTED:
        return []
    return effects.of_undoing(report) if values.get("restore") else effects.of_lost_support(report, [])


def _rewrite_review(report: Report, amendment: Amendment, by: User) -> None:
    """A review holds the decision that stands. The earlier one is in the report's history."""
    review, _ = Review.objects.get_or_create(report=report)
    decided = report.status != Status.SUBMITTED
    review.decided_by = by if decided else None
    review.decided_at = timezone.now() if decided else None
    review.reason = amendment.reason if decided else ""
    review.assignee = by if decided else None
    review.save()


def _take_back_acceptance(report: Report, lost: list[effects.Effect], amendment: Amendment, by: User) -> None:
    series = report.series
    returning = [
        one.certification for one in lost if one.certification and one.revision != one.certification.current.revision
    ]
    certifying.apply(lost, series, by=by)
    for certification in returning:
        certification.refresh_from_db()
        doubt_what_came_back(certification.current, by=by)
    if test := concluded.production_test_of(series):
        judge_again(test.pk, reason=f"The acceptance of {report} was taken back. {amendment.reason}", by=by)
    # Its own listing and term are gone by now, so this reaches only the reports that took its runs.
    cause = Cause.REJECTED if report.status == Status.REJECTED else Cause.AMENDED
    summary = f"The acceptance of {report} was taken back."
    open_doubts(report, cause=cause, by=by, summary=summary, reason=amendment.reason)


def _take_back_rejection(report: Report) -> None:
    """The rejection opens no more doubts. A reviewer closes those that it has opened."""
    grounds = Ground.objects.filter(source=source_of(report), cause=Cause.REJECTED, taken_back_at=None)
    grounds.update(taken_back_at=timezone.now())
    if report.status == Status.SUBMITTED:
        body = f"The rejection of the report of {report.series.revision} was taken back. A reviewer decides on it anew."
        send_mail(reviewers(), subject=f"{report} is in review again", body=body, link=report.get_absolute_url())
