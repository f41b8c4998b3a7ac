"""Each kind of link is written, can be followed, and has a step of a user that makes it give way."""

from dataclasses import replace

import pytest

from calculations import editions
from certification.common.doubts import Cause, resting_on
from certification.evidence import basis
from certification.evidence.models import Doubt, Link
from certification.reports.actions import revise
from certification.reviews.actions import reject_report
from certification.testruns.actions import NewRun, correct_run
from tests.certification.reports.test_new_rules import LATER, blocked, upgrade  # noqa: F401
from tests.certification.reviews.test_further_sizes import SIZES
from tests.factories import design_entries, doubts

Kind = Link.Kind


def smaller_areas(world, taken, certification, request):
    sizes = [replace(size, area_in2=size.area_in2 * 0.8) for size in SIZES]
    design_entries.revise(
        world, certification.current.revision, "flow-path", sizes=sizes, drawing=design_entries.DRAWING
    )


def corrected_run(world, taken, certification, request):
    revise(taken.series_id, by=world.engineer, reason="Typing error")
    run = taken.series.runs.first()
    correct_run(run.pk, NewRun(replace(run.as_run(), flow_resistance=1.05)), reason="Typo", by=world.engineer)


def rejected(world, taken, certification, request):
    reject_report(taken.pk, reason="The rig leaked.", by=world.reviewer)


def new_rules(world, taken, certification, request):
    request.getfixturevalue("monkeypatch").setattr(editions, "RULES_VERSION", LATER)
    request.getfixturevalue("upgrade")(blocked)


def withdrawn(kind):
    return lambda world, *_: doubts.withdrawn(world, kind)


TRIGGERS = {
    Kind.REVISION: (smaller_areas, Cause.GEOMETRY),
    Kind.LABORATORY: (withdrawn("laboratory"), Cause.WITHDRAWN),
    Kind.OBSERVER: (withdrawn("observer"), Cause.WITHDRAWN),
    Kind.CALIBRATION: (withdrawn("calibration"), Cause.WITHDRAWN),
    Kind.RUN: (corrected_run, Cause.CORRECTED),
    Kind.REPORT: (rejected, Cause.REJECTED),
    Kind.RULES: (new_rules, Cause.RULES),
}


@pytest.mark.parametrize("kind", Kind)
def test_each_kind_of_link_leads_to_a_doubt(world, joined, kind, request):
    """On a three-size report that took the runs of a one-size report, since only that has every kind."""
    taken, certification = joined
    links = certification.current.reports.get().links.filter(kind=kind)
    assert links
    if kind != Kind.RULES:
        for record in basis.MODELS[kind].objects.filter(pk__in=links.values("record_id")):
            assert certification in resting_on(record).certifications
    assert not Doubt.objects.exists()
    trigger, cause = TRIGGERS[kind]
    trigger(world, taken, certification, request)
    assert doubts.on_figures(certification).grounds.get().cause == cause
