"""What a verdict on production samples does to the permission."""

from datetime import date

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calculations.errors import Refusal
from calculations.vocabulary import Verdict
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict, required
from certification.designs.pairings import pairing_in_force
from certification.renewals import failing
from certification.renewals.actions.earning import earn, forfeit, still_earned
from certification.renewals.actions.failures import settle_revocation
from certification.renewals.actions.marking import mark
from certification.renewals.actions.shared import lock_to_review, settled_evaluation, tell
from certification.renewals.models import Outcome, ProductionTest
from certification.renewals.queries import last_day_to_remedy
from certification.renewals.rules import term_rules
from certification.renewals.samples import (
    had_other_parts,
    mismatches,
    outdated,
    passing_days,
    second_failure_day,
    transferred_since,
)
from certification.reports.models import Report
from certification.testruns.models import Evaluation


@transaction.atomic
def conclude(report: Report, *, by: User) -> ProductionTest:
    """Act on a production report as it is accepted, whatever its verdict. A refusal must undo the acceptance."""
    test = lock_to_review(get_object_or_404(ProductionTest, series=report.series_id).pk, by)
    if problems := obstacles(test, report.evaluation):
        raise Refusal(*problems)
    if report.evaluation.verdict == Verdict.ACCEPTABLE:
        _pass(test, report, by)
    elif report.evaluation.verdict == Verdict.REFUSED:
        fail(test, report.evaluation, by)
    elif test.outcome != Outcome.FAILED or test.unconfirmed:
        _leave_open(test, report.evaluation, by)
    test.settled_version = report.evaluation.data_version
    test.save()
    mark(test.permission)
    return test


@transaction.atomic
def record_failure(test_id: int, *, reason: str, by: User) -> ProductionTest:
    """Fail a test by its runs alone, where the report is left unsigned or the further samples never come."""
    test = lock_to_review(test_id, by)
    evaluation = settled_evaluation(test)
    if not evaluation or not failing.awaits_decision(test, evaluation):
        raise Conflict("No failed sample of this test is waiting for a decision.")
    fail(test, evaluation, by, reason=required(reason))
    mark(test.permission)
    return test


def obstacles(test: ProductionTest, evaluation: Evaluation) -> list[str]:
    """Why a report with this evaluation cannot be accepted. Nothing keeps a correction from undoing a pass."""
    if test.outcome == Outcome.CANCELLED:
        return [f"{test} was cancelled."]
    if test.outcome == Outcome.PASSED:
        return mismatches(test, evaluation) if evaluation.verdict == Verdict.ACCEPTABLE else []
    problems = mismatches(test, evaluation)
    if outdated(test) and not failing.standing_failures(test, evaluation):
        problems.append(
            "The samples were held against figures or a revision that the register no longer lists. "
            + ("Cancel this test and pick new samples." if test.outcome == Outcome.OPEN else "Return this report.")
        )
    return problems


def _pass(test: ProductionTest, report: Report, by: User) -> None:
    days = passing_days(report.evaluation)
    # Samples with another valve or disk, or from before a transfer, have lost their term for good.
    is_void = had_other_parts(test, pairing_in_force(test.permission.certification.current.revision))
    is_void = is_void or transferred_since(test)
    if test.outcome == Outcome.PASSED and (is_void or still_earned(test, days[0], days[-1])):
        trail.record("production_test.pass_confirmed", test, by=by, report=str(report))
        return
    forfeit(test, by)
    test.clear_failure(Outcome.PASSED)
    test.save()
    settle_revocation(test.permission, by=by)
    news = earn(test, report, days[0], days[-1], by)
    trail.record("production_test.passed", test, by=by, report=str(report), effect=news)
    tell(test, "production samples passed", f"The samples passed. {news}")


def fail(test: ProductionTest, evaluation: Evaluation, by: User | None, reason: str = "") -> None:
    """With no reviewer, the runs alone fail it: the days run all the same, but no past day changes its answer."""
    if test.outcome == Outcome.FAILED:
        _confirm_failure(test, by, reason)
        return
    test.remedy_by = term_rules(test.series.edition).last_day_to_remedy(_failed_on(test, evaluation))
    if by:
        forfeit(test, by)
    test.outcome = Outcome.FAILED
    test.unconfirmed = by is None
    test.save()
    settle_revocation(test.permission, by=by, from_today=by is None)
    last_day = last_day_to_remedy(test.permission)
    failed = list(evaluation.outcome.outliers) or failing.corrected_away(test, evaluation)
    trail.record("production_test.failed", test, by=by, samples=failed, last_day=str(last_day), reason=reason)
    body = (
        f"These samples failed: {', '.join(failed)}. State the cause and the remedy; the reviewer then picks new "
        f"samples. Unless those pass by {last_day}, any permission to stamp this type is revoked from the next day."
    )
    if by is None:
        reason = "This holds with no signature. If a run is wrong, correct it and have the report signed."
    tell(test, "production samples failed", f"{body}\n\n{reason}", laboratory=by is None, to_reviewers=by is None)


def _confirm_failure(test: ProductionTest, by: User | None, reason: str) -> None:
    if by and test.unconfirmed:
        test.unconfirmed = False
        test.save()
        settle_revocation(test.permission, by=by)
        trail.record("production_test.failure_confirmed", test, by=by, reason=reason)
        last_day = f"The last day for new samples to pass is {test.remedy_by}."
        tell(test, "the reviewer has confirmed the failure", f"{last_day}\n\n{reason}")


def _failed_on(test: ProductionTest, evaluation: Evaluation) -> date:
    """The day of the test, so that a late signature gains nothing; today, if it had been taken for a pass."""
    day = None if test.outcome == Outcome.PASSED else second_failure_day(evaluation)
    return day or timezone.localdate()


def _leave_open(test: ProductionTest, evaluation: Evaluation, by: User) -> None:
    had_term = test.term is not None
    forfeit(test, by)
    test.clear_failure(Outcome.OPEN)
    test.save()
    settle_revocation(test.permission, by=by)
    trail.record("production_test.more_samples_required", test, by=by, failed=list(evaluation.outcome.outliers))
    lost = " The term that these samples had earned no longer holds." * had_term
    tell(test, "more samples must be tested", f"{evaluation.outcome.summary}{lost}")
