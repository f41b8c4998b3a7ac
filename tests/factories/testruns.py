from datetime import timedelta

from django.utils import timezone

from calculations.evaluation.inputs import Run
from calculations.vocabulary import CapacityUnit
from certification.jobs import queue
from certification.testruns import actions
from tests.factories import designs

NINE_KD = (0.950, 0.955, 0.945, 0.960, 0.940, 0.950, 0.952, 0.948, 0.950)
"""Their mean is 0.95, so K is 0.855."""


def steam_run(serial, size="1D2", set_pressure=100, kd=0.95, **more):
    """A Section VIII steam run of ``designs.revision``, tested today, that keeps every condition."""
    flow_psig = round(set_pressure * 1.1, 6)
    figures = {
        "test_date": timezone.localdate(),
        "opening_pressure_psig": set_pressure,
        "reseat_pressure_psig": round(set_pressure * 0.97, 6),
        "flow_pressure_psig": flow_psig,
        "steam_quality_pct": 99.0,
        "capacity": kd * 51.5 * designs.SIZES[size][2] * (flow_psig + 14.7),
        "capacity_unit": CapacityUnit.LB_HR,
        "place": serial,
    }
    return Run(serial=serial, size=size, set_pressure_psig=set_pressure, **figures | more)


def nine_runs(kds=NINE_KD, days_ago=0):
    plan = [(size, pressure) for size in designs.SIZES for pressure in (50, 150, 250)]
    day = timezone.localdate() - timedelta(days=days_ago)
    return [steam_run(f"V-{101 + index}", *plan[index], kd, test_date=day) for index, kd in enumerate(kds)]


def opened(world, revision=None, method="coefficient", fluid="steam"):
    revision = revision or designs.revision(world, f"EX-{100 + world.maker.designs.count()}")
    setup = {"laboratory_id": world.laboratory.pk, "observer_id": world.observer.pk, "instrument_ids": [world.gauge.pk]}
    return actions.open_series(revision.pk, method=method, fluid=fluid, by=world.engineer, **setup)


def evaluated(world, runs=None, series=None, by=None):
    """A series with its runs (by default nine acceptable ones) on record and judged."""
    series = series or opened(world)
    actions.add_runs(series.pk, [actions.NewRun(run) for run in runs or nine_runs()], by=by or world.engineer)
    queue.drain()
    series.refresh_from_db()
    return series
