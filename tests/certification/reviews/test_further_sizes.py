"""A disk design that was certified in one size, and is later made in more."""

from dataclasses import replace

import pytest
from django.utils import timezone

from calculations.errors import Refusal
from calculations.evaluation.inputs import Run
from certification.jobs import queue
from certification.reviews.actions import decide_design, reject_report
from certification.testruns.actions import join_series
from certification.testruns.readiness import blockers, joinable_series
from tests.factories import reports, reviews
from tests.factories.design_entries import DISK, DRAWING, SIZE, register, revise
from tests.factories.testruns import evaluated, opened

SMALL = replace(SIZE, name="A", diameter_in=None, area_in2=0.1)
SIZES = [SMALL, replace(SMALL, name="B", area_in2=0.2), replace(SMALL, name="C", area_in2=0.3)]


def burst(world, revision, method, sizes):
    """Three disks a size. Their K_R is 1.1 + 3 × 0.2/3."""
    figures = {"set_pressure_psig": 15, "opening_pressure_psig": 15, "lot": "L", "test_date": timezone.localdate()}
    figures["flow_pressure_psig"] = 16
    runs = [Run(serial=f"{z}-{kr}", size=z, flow_resistance=kr, **figures) for z in sizes for kr in (1.0, 1.1, 1.2)]
    return evaluated(world, runs, opened(world, revision, method, "air"))


def widened(world, revision):
    return revise(world, revision, "further-sizes", sizes=SIZES, drawing=DRAWING)


def listed(certification):
    return [size.name for size in certification.current.sizes.all()], [f.value for f in certification.current.figures]


@pytest.fixture
def first(world):
    return register(world, sizes=[SMALL], **DISK)


def test_the_one_size_result_joins_the_three_size_series_of_the_further_sizes(world, first):
    reviews.certified(world, one_size := burst(world, first, "one-size", "A"))
    series = burst(world, widened(world, first), "three-size", "BC")
    join_series(series.pk, earlier_id=one_size.pk, by=world.engineer)
    queue.drain()
    series.refresh_from_db()
    assert listed(reviews.certified(world, series)) == (["A", "B", "C"], [1.3])


def test_a_further_size_tested_alone_is_listed_beside_the_first(world, first):
    reviews.certified(world, burst(world, first, "one-size", "A"))
    assert listed(reviews.certified(world, burst(world, widened(world, first), "one-size", "B")))[0] == ["A", "B"]


def test_a_change_for_which_the_reviewer_requires_tests_voids_the_one_size_result(world, first):
    reviews.certified(world, one_size := burst(world, first, "one-size", "A"))
    second = revise(world, first, "disk-material")
    series, other = (burst(world, third, "three-size", "BC") for third in [widened(world, second)] * 2)
    join_series(series.pk, earlier_id=one_size.pk, by=world.engineer)
    assert blockers(series) == []
    decide_design(second.pk, decision="tests_required", reason="The score is deeper.", by=world.reviewer)
    assert "before a change that needs new tests" in blockers(series)[0]
    assert joinable_series(other, world.engineer) == []


def test_rejected_tests_do_not_come_back_in_a_three_size_series(world, first):
    report = reports.submitted(world, one_size := burst(world, first, "one-size", "A"))
    series, other = (burst(world, second, "three-size", "BC") for second in [widened(world, first)] * 2)
    join_series(series.pk, earlier_id=one_size.pk, by=world.engineer)
    reject_report(report.pk, reason="The rig leaked.", by=world.reviewer)
    assert "was rejected" in blockers(series)[0]
    assert joinable_series(other, world.engineer) == []


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"sizes": [replace(SMALL, min_pressure_psig=10), SIZES[1]]}, "lowest set pressure of size A"),
        ({"sizes": SIZES[1:]}, r"size A \(removed\)"),
        ({"sizes": [SMALL]}, "no size was added"),
        ({"sizes": SIZES, "drawing": None}, "needs the drawing"),
    ],
)
def test_further_sizes_change_nothing_else(world, first, changes, words):
    with pytest.raises(Refusal, match=words):
        revise(world, first, "further-sizes", **{"drawing": DRAWING} | changes)
