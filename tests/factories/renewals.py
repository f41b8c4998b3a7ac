"""Production tests by the real actions, for a certification of ``designs.revision`` with K = 0.855 on steam."""

from datetime import UTC, date, datetime

from django.db import transaction
from django.utils import timezone

from certification.jobs import queue
from certification.register.models import Certification, Term
from certification.register.status import Standing
from certification.renewals import actions
from certification.renewals.actions import Pick
from certification.renewals.models import Sample
from certification.reports import actions as report_actions
from certification.testruns import actions as series_actions
from tests.factories import reports, reviews, testruns

GOOD, SHORT = 0.95, 0.80
"""The discharge coefficient of a sample that passes, and of one that fails."""


def picks(replacing=("", "")):
    first = Sample.objects.count() + 1
    return [Pick(f"P-{first + index}", "1D2", 100, failed) for index, failed in enumerate(replacing)]


def scheduled(world, certification, holder=None, *, on=None, samples=None):
    place = {"laboratory_id": world.laboratory.pk, "observer_id": world.observer.pk, "on": on or timezone.localdate()}
    holder_id = (holder or certification.holder).pk
    test = actions.schedule_test(certification.pk, samples or picks(), holder_id=holder_id, by=world.reviewer, **place)
    setup = {"observer_id": world.observer.pk, "instrument_ids": [world.gauge.pk]}
    series_actions.change_setup(test.series_id, by=world.technician, **setup)
    return fresh(test)


def further(world, test):
    """Two more for each sample that has failed."""
    failed = sorted(fresh(test).series.evaluation.outcome.outliers * 2)
    return actions.pick_further(test.pk, picks(failed), on=timezone.localdate(), by=world.reviewer)


def run_of(sample, kd=GOOD, **more):
    more = {"replaces": sample.replaces or None} | more
    return testruns.steam_run(sample.serial, sample.size, sample.set_pressure_psig, kd, **more)


def flowed(world, test, kds=(GOOD, GOOD), **more):
    """The laboratory enters a run for each sample that has none, in a new revision if need be."""
    reopened(world, test)
    tested = {run.data["serial"] for run in test.series.runs.all()}
    runs = [run_of(one, kd, **more) for one, kd in zip(test.samples.exclude(serial__in=tested), kds, strict=True)]
    testruns.evaluated(world, runs, test.series, by=world.technician)
    return fresh(test)


def corrected(world, test, index, kd=GOOD, **more):
    """The laboratory corrects the run of one sample."""
    reopened(world, test)
    sample = test.samples.all()[index]
    row = test.series.runs.get(data__serial=sample.serial)
    run = series_actions.NewRun(run_of(sample, kd, **{"test_date": row.test_date} | more))
    series_actions.correct_run(row.pk, run, reason="Typing error", by=world.technician)
    queue.drain()
    return fresh(test)


def reopened(world, test):
    if fresh(test).series.frozen:
        report_actions.revise(test.series_id, reason="More to record", by=world.technician)


def accepted(world, test, report=None):
    """Its report is signed by all three, and acted on."""
    reviews.accept(report or reports.submitted(world, fresh(test).series), world.reviewer)
    return fresh(test)


@transaction.atomic
def decided(world, test):
    """As ``accepted``, but quick: the report has no PDF and no signatures."""
    series = fresh(test).series
    series.reports.update(status="superseded")
    about = {"revision": series.reports.count() + 1, "evaluation": series.evaluation, "requested_by": world.technician}
    series_actions.freeze(series)
    return actions.conclude(series.reports.create(status="accepted", **about), by=world.reviewer)


def passed(world, certification, holder=None, *, decide=accepted):
    return decide(world, flowed(world, scheduled(world, certification, holder)))


def failed_twice(world, certification, holder=None):
    """One of two samples fails, and then one of its two replacements. No report is signed."""
    test = flowed(world, scheduled(world, certification, holder), (GOOD, SHORT))
    return flowed(world, further(world, test), (GOOD, SHORT))


def fresh(test):
    test.refresh_from_db()
    return test


def at(day, time="12:00"):
    """That moment in the certifying body's zone, as UTC."""
    local = datetime.fromisoformat(f"{day}T{time}").replace(tzinfo=timezone.get_default_timezone())
    return local.astimezone(UTC)


def status(certification, company=None, on=None):
    """From the database as it is now, for today unless a day is given."""
    certification = Certification.objects.get(pk=certification.pk)
    day = date.fromisoformat(on) if on else timezone.localdate()
    return Standing(certification, company or certification.holder).on(day)


def terms(certification, company=None):
    rows = Term.objects.filter(
        permission__certification=certification, permission__holder=company or certification.holder
    )
    return [str(term) for term in rows]
