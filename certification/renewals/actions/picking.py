"""The reviewer picks the samples, the laboratory and the day."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, replace
from datetime import date, timedelta

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calculations.errors import Refusal
from calculations.rounding import readable
from calculations.vocabulary import Method
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict, required
from certification.common.figure_records import as_record
from certification.common.records import save_valid
from certification.organizations.models import Organization
from certification.organizations.queries import accepted_observers
from certification.organizations.roles import require_impartial_reviewer
from certification.register.actions.permissions import permission_of
from certification.register.queries import visible_certifications
from certification.renewals.actions.marking import mark
from certification.renewals.actions.shared import (
    lock_to_review,
    refuse_second_test,
    refuse_withdrawn,
    settled_evaluation,
    tell,
)
from certification.renewals.models import Outcome, ProductionTest, Sample
from certification.renewals.queries import builders, fluids_to_test
from certification.renewals.samples import (
    Pick,
    awaiting_picks,
    listed_figures,
    outdated,
    pick_problems,
    refuse_unsound_combination,
)
from certification.reports.models import Status
from certification.testruns.actions import start_series

FARTHEST = timedelta(days=731)


@transaction.atomic
def schedule_test(
    certification_id: int,
    samples: Sequence[Pick],
    *,
    holder_id: int,
    laboratory_id: int,
    observer_id: int,
    on: date,
    by: User,
    fluid: str = "",
) -> ProductionTest:
    """Open a production series for one company's samples. ``fluid`` defaults to that of the certifying tests."""
    certification = get_object_or_404(visible_certifications(by), pk=certification_id)
    require_impartial_reviewer(
        by, certification.holder, *Organization.objects.filter(pk__in=[holder_id, laboratory_id])
    )
    refuse_withdrawn(certification)
    refuse_unsound_combination(certification)
    if not (holder := builders(certification).filter(pk=holder_id).first()):
        raise Refusal("Company: choose the manufacturer, or an assembler whom it authorizes for this type.")
    fluids = fluids_to_test(certification)
    if (fluid := fluid or fluids[0]) not in fluids:
        raise Refusal(f"Test fluid: this certification can be tested on {' or '.join(fluids)}.")
    listing = certification.current
    needed = listing.production_rule.runs
    if len(samples) != needed or any(pick.replaces for pick in samples):
        raise Refusal(f"Pick {needed} samples, {'neither' if needed == 2 else 'none'} of which replaces another.")
    permission, today = permission_of(certification, holder), timezone.localdate()
    refuse_second_test(permission)
    series = start_series(
        listing.revision,
        holder,
        laboratory_id,
        observer_id,
        by=by,
        earliest_test_date=today,
        method=Method.PRODUCTION.value,
        fluid=fluid,
        edition=listing.edition,
        certified=[as_record(figure) for figure in listed_figures(certification)],
    )
    test = ProductionTest(permission=permission, series=series, picked_by=by)
    _set_day(test, on)
    permission.test_requests.filter(closed_on=None).update(closed_on=today)
    _add_samples(test, samples, "samples picked for production tests", by)
    return test


@transaction.atomic
def pick_further(test_id: int, samples: Sequence[Pick], *, on: date, by: User) -> ProductionTest:
    """More samples for each failure. The runs on record decide, whether or not their report is signed."""
    test = _lock_open(test_id, by)
    if not (failed := awaiting_picks(test, settled_evaluation(test))):
        raise Conflict("No failed sample is waiting for further samples.")
    if Counter(pick.replaces for pick in samples) != dict.fromkeys(failed, test.samples_after_failure):
        raise Refusal(f"Pick {test.samples_after_failure} samples for each one that failed: {', '.join(failed)}.")
    _set_day(test, on)
    _add_samples(test, samples, "further samples picked after a failure", by)
    return test


@transaction.atomic
def change_sample(sample_id: int, pick: Pick, *, reason: str, by: User) -> ProductionTest:
    """Pick another device in place of one that has not been tested, or mend a typing error."""
    test = _lock_open(get_object_or_404(Sample, pk=sample_id).test_id, by)
    old = get_object_or_404(test.samples, pk=sample_id)
    if test.series.runs.filter(data__serial=old.serial).exists():
        raise Conflict(f"{old} has been tested, so it stays.")
    trail.record("production_test.sample_dropped", test, by=by, sample=_described(old), reason=required(reason))
    old.delete()
    _add_samples(test, [replace(pick, replaces=old.replaces)], f"a sample picked in place of {old}", by)
    return test


@transaction.atomic
def move_test(test_id: int, *, on: date, by: User) -> ProductionTest:
    test = _lock_open(test_id, by)
    _set_day(test, on)
    trail.record("production_test.moved", test, by=by, test_date=str(on))
    tell(test, f"production tests moved to {on}", _appointment(test), laboratory=True)
    return test


@transaction.atomic
def cancel_test(test_id: int, *, reason: str, by: User) -> ProductionTest:
    """Never past a failed sample, unless the figure that it failed against is no longer listed."""
    test = _lock_open(test_id, by)
    series, evaluation = test.series, settled_evaluation(test)
    if evaluation and evaluation.outcome.outliers and not outdated(test):
        raise Conflict(
            "A sample has failed, so this test cannot be cancelled. Pick further samples or record the failure."
        )
    if series.reports.filter(status=Status.SUBMITTED).exists():
        raise Conflict("The report of these samples is in review. Return or reject it first.")
    series.abandoned_at, series.abandon_reason = timezone.now(), required(reason)
    series.save()
    test.outcome = Outcome.CANCELLED
    test.save()
    mark(test.permission)
    trail.record("production_test.cancelled", test, by=by, reason=series.abandon_reason)
    trail.record("series.abandoned", series, by=by, reason=series.abandon_reason)
    tell(test, "production tests cancelled", series.abandon_reason, laboratory=True)
    return test


def _lock_open(test_id: int, by: User) -> ProductionTest:
    test = lock_to_review(test_id, by)
    if test.outcome != Outcome.OPEN:
        raise Conflict(f"{test} is no longer open: it is “{test.state.label}”.")
    return test


def _set_day(test: ProductionTest, on: date) -> None:
    series, today = test.series, timezone.localdate()
    if not today <= on <= today + FARTHEST:
        raise Refusal(f"Test date: choose a day from {today} to {today + FARTHEST}.")
    if not any(acceptance.covers(on) for acceptance in series.laboratory.acceptances.all()):
        raise Refusal(f"Test date: {series.laboratory} is not accepted on {on}.")
    if not accepted_observers(series.laboratory, on).contains(series.observer):
        raise Refusal(f"Test date: {series.observer} is not an accepted Authorized Observer on {on}.")
    test.scheduled_on = on
    test.save()
    mark(test.permission)


def _add_samples(test: ProductionTest, picks: Sequence[Pick], news: str, by: User) -> None:
    picks = [replace(pick, serial=" ".join(pick.serial.split())) for pick in picks]
    tests = test.permission.production_tests.exclude(outcome=Outcome.CANCELLED, series__evaluation=None)
    taken = set(Sample.objects.filter(test__in=tests).values_list("serial", flat=True))
    if problems := list(pick_problems(test, picks, taken)):
        raise Refusal(*problems)
    today = timezone.localdate()
    added = [_described(save_valid(Sample(test=test, picked_on=today, **asdict(pick)), "Sample")) for pick in picks]
    trail.record("production_test.samples_picked", test, by=by, samples=added, test_date=str(test.scheduled_on))
    tell(test, news, "\n".join([_appointment(test), "", *added]), laboratory=True)


def _appointment(test: ProductionTest) -> str:
    series = test.series
    return (
        f"The samples of {series.owner} are tested on {test.scheduled_on} at {series.laboratory}, "
        f"with {series.observer} as Authorized Observer. {series.owner} may send people to watch."
    )


def _described(sample: Sample) -> str:
    text = f"{sample.serial}: size {sample.size} at {readable(sample.set_pressure_psig)} psig"
    return f"{text} (replaces {sample.replaces})" if sample.replaces else text
