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
from certification.renewals import failing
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
    pick_problems,
    refuse_unsound_combination,
    tested_serials,
)
from certification.reports.models import Status
from certification.testruns.actions import start_series
from certification.testruns.models import PickedSample
from certification.testruns.picks import announce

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
    test = ProductionTest(permission=permission, series=series, listing=listing, picked_by=by)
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
def change_sample(sample_id: int, pick: Pick, *, reason: str, by: User, mistyped: bool = False) -> ProductionTest:
    """Pick another device in place of one that has not been tested.

    With ``mistyped`` it is the same device, tested or not: it keeps the day of its pick, and its runs must agree.
    """
    test = _lock_open(get_object_or_404(Sample, pk=sample_id).test_id, by)
    old = get_object_or_404(test.samples, pk=sample_id)
    if mistyped:
        _correct_sample(test, old, pick, required(reason), by)
        return test
    if old.serial in failing.ever_failed(test) or old.serial in tested_serials(test):
        raise Conflict(f"{old} has been tested, so it stays. If its pick was mistyped, say so to correct it.")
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
    """Never past a failed sample, unless it passes the figure that is listed now."""
    test = _lock_open(test_id, by)
    series = test.series
    if obstacle := failing.against_cancelling(test, settled_evaluation(test)):
        raise Conflict(obstacle)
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


def _add_samples(test: ProductionTest, picks: Sequence[Pick], news: str, by: User) -> None:
    today = timezone.localdate()
    samples = [Sample(test=test, picked_on=today, **asdict(pick)) for pick in _checked(test, picks)]
    added = [_described(save_valid(sample, "Sample")) for sample in samples]
    _pass_down(test)
    trail.record("production_test.samples_picked", test, by=by, samples=added, test_date=str(test.scheduled_on))
    tell(test, news, "\n".join([_appointment(test), "", *added]), laboratory=True)


def _correct_sample(test: ProductionTest, sample: Sample, pick: Pick, reason: str, by: User) -> None:
    (pick,) = _checked(test, [pick], instead_of=sample)
    old, old_serial = _described(sample), sample.serial
    sample.serial = pick.serial
    sample.size = pick.size
    sample.set_pressure_psig = pick.set_pressure_psig
    new = _described(save_valid(sample, "Sample"))
    if new == old:
        raise Refusal("Nothing was changed.")
    test.samples.filter(replaces=old_serial).update(replaces=sample.serial)
    _pass_down(test)
    trail.record("production_test.sample_corrected", test, by=by, old=old, new=new, reason=reason)
    tell(test, "a pick was corrected", f"It read {old}. It now reads {new}.\n\n{reason}", laboratory=True)


def _checked(test: ProductionTest, picks: Sequence[Pick], instead_of: Sample | None = None) -> list[Pick]:
    picks = [replace(pick, serial=" ".join(pick.serial.split())) for pick in picks]
    tests = test.permission.production_tests.exclude(outcome=Outcome.CANCELLED, series__evaluation=None)
    others = Sample.objects.filter(test__in=tests).exclude(pk=instead_of.pk if instead_of else 0)
    if problems := list(pick_problems(test, picks, set(others.values_list("serial", flat=True)))):
        raise Refusal(*problems)
    return picks


def _pass_down(test: ProductionTest) -> None:
    """The series takes runs of these samples only."""
    test.series.picked = [
        PickedSample(
            serial=sample.serial,
            size=sample.size,
            set_pressure_psig=sample.set_pressure_psig,
            replaces=sample.replaces,
            picked_on=sample.picked_on.isoformat(),
        )
        for sample in test.samples.all()
    ]
    test.series.save(update_fields=["picked"])
    announce(test.series)


def _appointment(test: ProductionTest) -> str:
    series = test.series
    return (
        f"The samples of {series.owner} are tested on {test.scheduled_on} at {series.laboratory}, "
        f"with {series.observer} as Authorized Observer. {series.owner} may send people to watch."
    )


def _described(sample: Sample) -> str:
    text = f"{sample.serial}: size {sample.size} at {readable(sample.set_pressure_psig)} psig"
    return f"{text} (replaces {sample.replaces})" if sample.replaces else text
