"""Who must do what next on a production test."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from django.contrib.humanize.templatetags.humanize import apnumber
from django.db.models import F, Q, QuerySet
from django.urls import reverse

from calculations.vocabulary import Verdict
from certification.renewals.failing import against_cancelling, standing_failures
from certification.renewals.models import Outcome, ProductionTest
from certification.renewals.queries import earnable, last_day_to_remedy, schedule_address
from certification.renewals.rules import effect_of_pass
from certification.renewals.samples import awaiting_picks, of_another_device, outdated, tested_serials, unpicked_runs
from certification.reports.models import Report, Status


@dataclass(frozen=True)
class Step:
    text: str
    label: str = ""
    address: str = ""
    who: Literal["reviewer", "holder", "anyone"] = "anyone"


def next_step(test: ProductionTest) -> Step:
    if test.outcome == Outcome.OPEN:
        return _while_open(test)
    if test.unremedied:
        return _after_failure(test)
    if test.made_good_by:
        return Step(
            f"None. {test.made_good_by} made this failure good.", "Go to it", test.made_good_by.get_absolute_url()
        )
    if test.outcome == Outcome.CANCELLED:
        return Step(f"None. The test was cancelled: {test.series.abandon_reason}")
    if test.series.standing != Verdict.ACCEPTABLE:
        return _to_series(
            test, "The runs have changed since they passed. Their new report must be signed and reviewed."
        )
    if test.term and test.term.void_from:
        return Step(f"None. The term that these samples earned no longer holds since {test.term.void_from}.")
    if test.term:
        return Step(f"None. These samples earned the permission to stamp from {test.term}.")
    return Step("None. The samples passed outside the renewal window or before a revocation, so nothing has changed.")


def to_be_ended(tests: QuerySet[ProductionTest]) -> Iterator[tuple[ProductionTest, str]]:
    """The open tests that cannot go on, each with the cause. Only those that something has happened to are read."""
    relisted = Q(listing__lt=F("permission__certification__listing"))
    touched = relisted | Q(series__rejected=True) | ~earnable("permission__")
    for test in tests.filter(touched, outcome=Outcome.OPEN).iterator():
        if cause := _cannot_go_on(test, test.series.reports.first()):
            yield test, cause


def forecast(test: ProductionTest) -> str:
    """What a pass on the appointed day would do."""
    if test.outcome != Outcome.OPEN:
        return ""
    effect = effect_of_pass(test.permission, test.scheduled_on, test.scheduled_on)
    return f"a pass on that day {effect.label.lower()}"


def _while_open(test: ProductionTest) -> Step:
    series, evaluation = test.series, test.series.current_evaluation
    report = series.reports.first()
    if cause := _cannot_go_on(test, report):
        return _to_end(test, report, cause)
    if failed := awaiting_picks(test, evaluation):
        more = apnumber(test.samples_after_failure)
        text = f"{' and '.join(failed)} failed. The reviewer picks {more} more samples for each failure."
        return Step(text, "Pick further samples", reverse("renewals:further", args=[test.pk]), "reviewer")
    return _while_testing(test, report)


def _cannot_go_on(test: ProductionTest, report: Report | None) -> str:
    """A sample that fails the new figure too still gets its further samples."""
    evaluation = test.series.current_evaluation
    if not ProductionTest.objects.filter(earnable("permission__")).contains(test):
        return f"{test.series.owner} can no longer earn a permission under this certification."
    if outdated(test) and (of_another_device(test) or not (evaluation and standing_failures(test, evaluation))):
        return "The certification has changed since the samples were picked."
    if report and report.status == Status.REJECTED:
        return f"{report} was rejected, so this series cannot go on."
    return ""


def _to_end(test: ProductionTest, report: Report | None, cause: str) -> Step:
    if against_cancelling(test, test.series.evaluation):
        text = f"{cause} A sample has failed, and that failure stands. The reviewer records it."
        return Step(text, "Record the failure", reverse("renewals:fail", args=[test.pk]), "reviewer")
    if report and report.status == Status.SUBMITTED:
        text = f"{cause} The reviewer returns {str(report).lower()}, and then cancels the test."
        return Step(text, "Go to the review", reverse("reviews:detail", args=[report.pk]), "reviewer")
    text = f"{cause} The reviewer cancels the test, and can then pick again."
    return Step(text, "Cancel the test", reverse("renewals:cancel", args=[test.pk]), "reviewer")


def _while_testing(test: ProductionTest, report: Report | None) -> Step:
    series, evaluation = test.series, test.series.current_evaluation
    if evaluation and unpicked_runs(test, evaluation):
        text = "Some runs are not the samples as picked. The laboratory corrects them, or the reviewer a mistyped pick."
        return _to_series(test, text)
    tested = tested_serials(test)
    untested = [sample.serial for sample in test.samples.all() if sample.serial not in tested]
    if untested and series.standing != Verdict.REFUSED:
        where = "in a new revision of the series" if series.frozen else "in the series"
        return _to_series(
            test, f"{series.laboratory} tests {', '.join(untested)} on {test.scheduled_on} and enters the runs {where}."
        )
    if evaluation and evaluation.provisional:
        return _to_series(
            test, "The verdict is provisional, so its report cannot be signed. The series says what is missing."
        )
    if report and report.status == Status.SUBMITTED:
        return Step(
            f"The reviewer decides on {report}.", "Go to the review", reverse("reviews:detail", args=[report.pk])
        )
    if report and report.status == Status.RETURNED and series.frozen:
        return _to_series(test, f"{report} was returned. {series.owner} or the laboratory makes a new revision.")
    if evaluation and evaluation.verdict == Verdict.MORE_TESTS_REQUIRED:
        return _to_series(test, f"{evaluation.outcome.summary} {series.laboratory} repeats any run that did not count.")
    if report and not report.is_stale and report.status in (Status.AWAITING_OBSERVER, Status.AWAITING_MANUFACTURER):
        signer = series.observer if report.status == Status.AWAITING_OBSERVER else series.owner
        return Step(f"{signer} signs {report}.", "Go to the report", report.get_absolute_url())
    return _to_series(test, f"The laboratory or {series.owner} asks for the report. {series.observer} signs it first.")


def _after_failure(test: ProductionTest) -> Step:
    permission, last_day = test.permission, last_day_to_remedy(test.permission)
    if test.unconfirmed and test.series.standing != Verdict.REFUSED and not test.series.rejected:
        text = (
            "The runs have been corrected. The failure stands until their report is signed and a reviewer accepts it."
        )
        return _to_series(test, f"{text} The last day for new tests is {last_day}.")
    if not test.remedy:
        text = f"{permission.holder} states the cause and the remedy. The last day for new tests is {last_day}."
        return Step(text, "State cause and remedy", reverse("renewals:remedy", args=[test.pk]), "holder")
    if later := permission.production_tests.filter(outcome=Outcome.OPEN).first():
        text = f"The new samples are in {str(later).lower()}. The last day for them to pass is {last_day}."
        return Step(text, "Go to the new tests", later.get_absolute_url())
    text = f"The reviewer weighs cause and remedy, and picks new samples. The last day for new tests is {last_day}."
    return Step(
        text, "Pick new samples", schedule_address(permission.certification_id, permission.holder_id), "reviewer"
    )


def _to_series(test: ProductionTest, text: str) -> Step:
    return Step(text, "Go to the series", test.series.get_absolute_url())
