"""Certifying series and their runs."""

from dataclasses import replace

from django.utils import timezone

from certification.organizations.queries import accepted_laboratories, accepted_observers
from certification.testruns import actions
from certification.testruns.actions.series import certifying_methods
from certification.testruns.models import Series
from certification.testruns.readiness import joinable_series
from tests.lifetime import readings
from tests.lifetime.steps.designing import makers, newest_revisions
from tests.lifetime.steps.step import people, step


def editable():
    return Series.objects.filter(frozen=False, abandoned_at=None).order_by("pk")


def certifying():
    return editable().exclude(method="production")


def laboratory_staff(series):
    return people(series.laboratory)


def either_side(series):
    return people(series.laboratory, series.owner)


def place_of_tests(walk):
    today = timezone.localdate()
    laboratory = walk.one_of(accepted_laboratories(today).order_by("pk"))
    observer = walk.one_of(accepted_observers(laboratory, today).order_by("pk"))
    return {"laboratory_id": laboratory.pk, "observer_id": observer.pk}


@step(1.5, newest_revisions, makers)
def open_series(walk, revision, by, method=None):
    methods = [one for one in certifying_methods(revision.design) if one not in ("flow-factor", "log-line")]
    walk.remark = method or walk.one_of(methods + methods[:1] * 3)
    actions.open_series(revision.pk, method=walk.remark, fluid=revision.fluids[0], by=by, **place_of_tests(walk))


@step(0.2, newest_revisions, makers)
def order_tests(walk, revision, by):
    actions.place_order(revision.pk, laboratory_id=place_of_tests(walk)["laboratory_id"], by=by)


def _setup(walk, series, by):
    observer = walk.one_of(accepted_observers(series.laboratory, timezone.localdate()).order_by("pk"))
    instruments = series.laboratory.instruments.values_list("pk", flat=True)
    actions.change_setup(series.pk, observer_id=observer.pk, instrument_ids=instruments, by=by)


@step(0.7, editable, either_side)
def name_observer_and_instruments(walk, series, by):
    _setup(walk, series, by)


def record(walk, series, runs, by):
    if not series.instruments.exists():
        _setup(walk, series, by)
    actions.add_runs(series.pk, [actions.NewRun(run) for run in runs], by=by)


def _lacking_runs():
    return certifying().exclude(evaluation__verdict__in=["acceptable", "refused"])


@step(8, _lacking_runs, laboratory_staff)
def enter_certifying_runs(walk, series, by):
    tested = {run.data["size"] for run in series.runs.all()}
    kd = walk.one_of([0.85, 0.851, 0.8, 0.9])
    if runs := readings.certifying_runs(series, walk.fresh_name("V"), kd, without=tested):
        if walk.slips():
            runs[-1] = _scaled(runs[-1], 0.8)
    else:
        runs = readings.certifying_runs(series, walk.fresh_name("V"), kd)
    record(walk, series, runs, by)


@step(8, lambda: certifying().filter(method="three-size", runs=None), either_side)
def take_runs_of_one_size(walk, series, by):
    actions.join_series(series.pk, earlier_id=walk.one_of(joinable_series(series, by)).pk, by=by)


@step(2, lambda: certifying().exclude(runs=None), laboratory_staff)
def correct_certifying_run(walk, series, by):
    row = walk.one_of(series.runs.all())
    factor = walk.one_of([0.99, 1.01, 0.97, 0.8])
    walk.remark = f"{row} times {factor}"
    actions.correct_run(row.pk, actions.NewRun(_scaled(row.as_run(), factor)), reason="Typing error", by=by)


@step(0.4, certifying, lambda series: people(series.owner))
def abandon_series(walk, series, by):
    actions.abandon_series(series.pk, reason="We start again", by=by)


def _scaled(run, factor):
    if run.capacity:
        return replace(run, capacity=run.capacity * factor)
    return replace(run, flow_resistance=run.flow_resistance / factor)
