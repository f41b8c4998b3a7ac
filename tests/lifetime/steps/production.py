"""Production tests."""

from dataclasses import replace
from datetime import timedelta

from django.db.models import Exists, OuterRef
from django.utils import timezone

from certification.register.models import Certification
from certification.renewals import actions
from certification.renewals.models import UNREMEDIED, ProductionTest, TestRequest
from certification.renewals.queries import builders
from certification.renewals.samples import Pick
from certification.reports.actions import revise
from certification.testruns.actions import NewRun, correct_run
from tests.lifetime import readings
from tests.lifetime.steps.step import people, reviewers, step
from tests.lifetime.steps.testing import place_of_tests, record

FAILURES = 0.3


def certifications():
    return Certification.objects.order_by("pk")


def open_tests():
    return ProductionTest.objects.filter(outcome="open").order_by("pk")


def _not_being_tested():
    return certifications().filter(~Exists(open_tests().filter(permission__certification=OuterRef("pk"))))


def _requests():
    return TestRequest.objects.filter(closed_on=None)


def _failures():
    return ProductionTest.objects.filter(UNREMEDIED).order_by("pk")


def _laboratory(test):
    return people(test.series.laboratory)


def _pick(walk, certification, replaces=""):
    size = walk.one_of(certification.current.sizes.all()[:1])
    return Pick(walk.fresh_name("P"), size.name, size.min_pressure_psig, replaces)


def _schedule(walk, certification, holder, by):
    picks = [_pick(walk, certification), _pick(walk, certification)]
    on = timezone.localdate() + timedelta(walk.one_of([0, 0, 20]))
    test = actions.schedule_test(certification.pk, picks, holder_id=holder.pk, on=on, by=by, **place_of_tests(walk))
    walk.remark = f"{test} of {holder}, {test.series}"
    walk.ledger.picked.add(test.series_id)


@step(1, _not_being_tested, lambda certification: people(*builders(certification)))
def ask_for_tests(walk, certification, by):
    holder = walk.one_of(builders(certification).filter(memberships__user=by).order_by("pk"))
    actions.request_tests(certification.pk, holder_id=holder.pk, by=by)


@step(2, _requests, reviewers)
def decline_request(walk, request, by):
    actions.decline_request(request.pk, reason="Too early", by=by)


@step(4, _requests, reviewers)
def pick_samples_as_asked(walk, request, by):
    _schedule(walk, request.permission.certification, request.permission.holder, by)


@step(2.5, _not_being_tested, reviewers)
def pick_samples(walk, certification, by, holder=None):
    _schedule(walk, certification, holder or walk.one_of(builders(certification).order_by("pk")), by)


@step(4, lambda: _failures().exclude(remedy=""), reviewers)
def pick_samples_after_remedy(walk, test, by):
    _schedule(walk, test.permission.certification, test.permission.holder, by)


def _untested(test):
    """With those whose run did not count, which the laboratory repeats."""
    evaluation = test.series.evaluation
    judged = {run.serial for run in evaluation.outcome.runs if run.standing != "broke_condition"} if evaluation else ()
    on_record = {run.data["serial"] for run in test.series.runs.all()}
    return [one for one in test.samples.all() if one.serial not in judged or one.serial not in on_record]


@step(10, lambda: [test for test in open_tests() if _untested(test)], _laboratory)
def flow_samples(walk, test, by, failing=0):
    """``failing`` is how many a story wants to fail."""
    series, samples = test.series, _untested(test)
    short = {one.serial for index, one in enumerate(samples) if index < failing or walk.slips(FAILURES)}
    runs = [readings.sample_run(series, one, short=one.serial in short) for one in samples]
    walk.remark = f"short: {sorted(short)}"
    if not runs or walk.slips(0.08):
        runs = [replace(readings.sample_run(series, test.samples.first(), short=True), serial="ANOTHER-JOB")]
    elif not short and runs[0].steam_quality_pct and walk.slips(0.08):
        runs[0] = replace(runs[0], steam_quality_pct=90)
    if series.frozen:
        revise(series.pk, reason="Further samples", by=by)
    record(walk, series, runs, by)
    for sample in samples:
        _note(walk, test, sample, short=sample.serial in short, day=timezone.localdate())


def _correctable():
    tests = ProductionTest.objects.filter(series__frozen=False, series__abandoned_at=None)
    return tests.exclude(series__evaluation=None).order_by("pk")


@step(1.5, _correctable, _laboratory)
def correct_sample_run(walk, test, by):
    """A failure becomes a pass, or a pass a failure."""
    row = walk.one_of(test.series.runs.all())
    sample = walk.one_of(test.samples.filter(serial=row.data["serial"]))
    short = (test.series_id, sample.serial) not in walk.ledger.short
    walk.remark = f"{sample}, short: {short}"
    run = readings.sample_run(test.series, sample, short=short, test_date=row.test_date)
    correct_run(row.pk, NewRun(run), reason="Typing error", by=by)
    _note(walk, test, sample, short=short, day=row.test_date)


def _note(walk, test, sample, *, short, day):
    ledger, series_id = walk.ledger, test.series_id
    if not short:
        ledger.short.discard((series_id, sample.serial))
        return
    ledger.short.add((series_id, sample.serial))
    ledger.ever_short.add(series_id)
    if (series_id, sample.replaces) in ledger.short and test.outcome == "open":
        ledger.second_failures.setdefault(series_id, day)


def _failed_and_not_replaced(test):
    failed = test.series.evaluation.outcome.outliers if test.series.evaluation else ()
    return [serial for serial in failed if not test.samples.filter(replaces=serial).exists()]


@step(8, lambda: [test for test in open_tests() if _failed_and_not_replaced(test)], reviewers)
def pick_further_samples(walk, test, by):
    picks = [_pick(walk, test.permission.certification, failed) for failed in _failed_and_not_replaced(test) * 2]
    actions.pick_further(test.pk, picks, on=timezone.localdate(), by=by)


@step(0.7, open_tests, reviewers)
def change_sample(walk, test, by):
    sample = walk.one_of(test.samples.all())
    pick = Pick(walk.fresh_name("P"), sample.size, sample.set_pressure_psig)
    mistyped = not test.series.runs.exists() and walk.slips(0.5)
    actions.change_sample(sample.pk, pick, reason="Not this one", mistyped=mistyped, by=by)


@step(0.3, open_tests, reviewers)
def move_test(walk, test, by):
    actions.move_test(test.pk, on=timezone.localdate() + timedelta(walk.one_of([0, 40])), by=by)


@step(1, open_tests, reviewers)
def cancel_test(walk, test, by):
    actions.cancel_test(test.pk, reason="We start again", by=by)


def _with_failed_sample():
    return ProductionTest.objects.filter(series__evaluation__result__outliers__0__isnull=False).order_by("pk")


@step(1, lambda: _with_failed_sample().exclude(outcome="failed", unconfirmed=False), reviewers, reaches_back=True)
def record_failure(walk, test, by):
    actions.record_failure(test.pk, reason="Nobody signs", by=by)
    walk.ledger.unsettle()


@step(5, lambda: _failures().filter(remedy=""), lambda test: people(test.series.owner))
def state_remedy(walk, test, by):
    actions.state_remedy(test.pk, cause="A worn cutter", remedy="Each nozzle is gauged", by=by)


@step(0.5, _failures, reviewers)
def revoke_now(walk, test, by):
    actions.revoke_now(test.pk, reason="No remedy is planned", by=by)
