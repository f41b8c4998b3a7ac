"""A doubt that a suspension or an amendment settled comes back with the evidence that was doubted."""

from dataclasses import replace

import pytest

from calculations.errors import Refusal
from certification.evidence.actions import carry_doubts
from certification.evidence.queries import to_decide, unclosed
from certification.register.actions.standing import reinstate
from certification.reports.actions import revise
from tests.certification.moving_in.test_import import imported
from tests.factories import combinations, doubts, renewals, reviews, testruns
from tests.factories.amendments import amended
from tests.factories.imports import entry
from tests.factories.organizations import instrument


def retested(world, certification):
    """With another gauge. K is then 0.810."""
    world.gauge = instrument(world.laboratory, "PG-2")
    runs = [replace(run, serial=f"N{run.serial}") for run in testruns.nine_runs([0.9] * 9)]
    series = testruns.evaluated(world, runs, testruns.opened(world, certification.current.revision))
    return reviews.accepted(world, series)


def reinstated(world, certification):
    reinstate(certification.pk, reason="The fee was paid", by=world.reviewer)


def test_reinstating_opens_it_again_with_its_terms_until_it_stands(world, stamped):
    revise(stamped.current.reports.get().series_id, reason="A doubtful reading", by=world.engineer)
    before = doubts.subjects()
    for decision in ("suspended", "suspended"):
        doubts.closed(world, doubts.on_figures(stamped), decision)
        assert carry_doubts(stamped) == doubts.subjects() == []
        reinstated(world, stamped)
        assert doubts.subjects() == before
    assert len(before) == 3
    doubts.closed(world, to_decide().get())
    assert carry_doubts(stamped) == doubts.subjects() == []


def test_reinstating_on_new_tests_opens_none(world, certification):
    doubts.withdrawn(world)
    doubts.closed(world, doubts.on_figures(certification), "suspended")
    retested(world, certification)
    reinstated(world, certification)
    assert doubts.subjects() == []


def test_restoring_a_permission_opens_its_doubt_again(world, certification):
    test = renewals.passed(world, certification)
    renewals.reopened(world, test)
    doubts.closed(world, unclosed().get(), "suspended")
    assert carry_doubts(certification) == []
    amended("permission-restore", test.permission, world.engineer)
    assert (renewals.status(certification), unclosed().get().term) == ("current", test.term)


def test_displaced_figures_bring_their_doubt_back(world, certification):
    doubts.withdrawn(world)
    report = retested(world, certification)
    doubts.closed(world, doubts.on_figures(certification), "amended", change="listing")
    assert carry_doubts(certification) == []
    amended("report-decision", report, world.engineer, restore=True)
    assert "PG-1" in doubts.on_figures(certification).grounds.get().summary


def test_a_restored_entry_is_doubted_if_its_design_was_corrected_meanwhile(world, clock):
    imported(world)
    revision = entry().current.revision
    amended("imported-strike", entry(), world.administrator)
    amended("design", revision, world.engineer, size_1_area_in2=0.12)
    amended("imported-restore", entry(), world.administrator)
    assert any("1D2" in doubt.grounds.get().summary for doubt in to_decide().filter(certification=entry()))


def test_a_narrower_range_does_not_amend_a_doubt_about_the_tests(world):
    certification = reviews.certified(
        world, testruns.evaluated(world, series=testruns.opened(world, combinations.valve(world)))
    )
    doubts.withdrawn(world)
    amended("design", certification.current.revision, world.engineer, size_1_max_pressure_psig=280)
    with pytest.raises(Refusal, match="Nothing that was doubted has changed"):
        doubts.closed(world, doubts.on_figures(certification), "amended", change="listing")
