"""Keep a production test in step with its runs and its report, which change without a reviewer."""

from django.db import transaction
from django.db.models import Q

from calculations.vocabulary import Verdict
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict, required
from certification.common.records import lock
from certification.register.models import Permission
from certification.renewals.actions.concluding import fail
from certification.renewals.actions.earning import forfeit
from certification.renewals.actions.failures import settle_revocation
from certification.renewals.actions.marking import mark, mark_renewals
from certification.renewals.actions.shared import lock_to_review, tell
from certification.renewals.failing import standing_failures, voided_samples
from certification.renewals.models import Outcome, ProductionTest
from certification.renewals.queries import FAILED_SAMPLE
from certification.renewals.samples import unpicked_runs
from certification.testruns.actions import evaluate_series
from certification.testruns.models import Evaluation, Series


def follow_all() -> None:
    """Once a day, for tests that an earlier release stored and for work that was lost."""
    undecided = ProductionTest.objects.filter(FAILED_SAMPLE, ~Q(outcome=Outcome.FAILED))
    for series_id in undecided.values_list("series", flat=True):
        follow_series(series_id)
    mark_renewals()


@transaction.atomic
def follow_series(series_id: int) -> None:
    """A failure takes hold as soon as its run is judged, whether or not anyone signs it."""
    lock(Series.objects.all(), series_id)
    lock(Permission.objects.all(), ProductionTest.objects.get(series=series_id).permission_id)
    test = ProductionTest.objects.get(series=series_id)
    evaluation = test.series.evaluation
    undecided = test.outcome in (Outcome.OPEN, Outcome.PASSED)
    if undecided and evaluation and evaluation.data_version >= test.settled_version:
        if test.outcome == Outcome.OPEN and _failed_twice(test, evaluation):
            fail(test, evaluation, None)
        else:
            _announce_failures(test, evaluation)
            _announce_void_runs(test, evaluation)
    mark(test.permission)


@transaction.atomic
def judge_again(test_id: int, *, reason: str, by: User) -> ProductionTest:
    """Take back a test's term, failure and revocation from today on, and judge the runs that are left.

    For a reviewer who has had runs voided or an acceptance taken back. A pass must then be accepted anew.
    """
    test = lock_to_review(test_id, by)
    if test.outcome == Outcome.CANCELLED:
        raise Conflict(f"{test} was cancelled, so it has no conclusion to take back.")
    evaluate_series(test.series_id)
    test = ProductionTest.objects.get(pk=test_id)
    evaluation, before = test.series.current_evaluation, test.state
    fails = evaluation is not None and _failed_twice(test, evaluation)
    test.settled_version = test.series.data_version
    test.announced = [serial for serial in test.announced if evaluation and serial in evaluation.outcome.outliers]
    trail.record("production_test.judged_again", test, by=by, outcome_before=before.label, reason=required(reason))
    if not (fails and before == Outcome.FAILED):
        forfeit(test, by)
        test.clear_failure(Outcome.OPEN)
    test.save()
    if evaluation and fails:
        fail(test, evaluation, None)
    settle_revocation(test.permission, by=by, from_today=True)
    mark(test.permission)
    if test.outcome == Outcome.OPEN and before != Outcome.OPEN:
        gone = "Any term that it earned" if before == Outcome.PASSED else "Its failure"
        body = f"The test is open again. {gone} no longer holds from today.\n\n{reason.strip()}"
        tell(test, "the conclusion of production tests was taken back", body, laboratory=True)
    return test


def _failed_twice(test: ProductionTest, evaluation: Evaluation) -> bool:
    """Runs of other devices revoke nothing by themselves, and nor do samples that pass what is listed now."""
    if evaluation.verdict != Verdict.REFUSED:
        return False
    failed = set(standing_failures(test, evaluation)) - unpicked_runs(test, evaluation)
    return test.samples.filter(serial__in=failed, replaces__in=failed).exists()


def _announce_failures(test: ProductionTest, evaluation: Evaluation) -> None:
    if new := [serial for serial in evaluation.outcome.outliers if serial not in test.announced]:
        test.announced = [*test.announced, *new]
        test.save()
        body = f"By the runs on record, these samples have failed: {', '.join(new)}. {evaluation.outcome.summary}"
        tell(test, "a production sample failed", body, to_reviewers=True)


def _announce_void_runs(test: ProductionTest, evaluation: Evaluation) -> None:
    """A mark of void could hide a failure, so the reviewers hear of it at once and not only with the report."""
    told = set(
        trail.history(test).filter(action="production_test.sample_voided").values_list("details__sample", flat=True)
    )
    for serial, mark_given in voided_samples(test).items():
        if serial not in told and serial not in evaluation.outcome.outliers:
            trail.record("production_test.sample_voided", test, by=None, sample=serial, mark=mark_given)
            body = (
                f"The laboratory has marked a run of {serial} void: “{mark_given}”. The sample must be tested again. "
                "If the fault was the device's own, it has failed, and the run must be corrected to show that."
            )
            tell(test, "a run of a production sample is void", body, laboratory=True, to_reviewers=True)
