import pytest
from django.urls import reverse

from calculations.errors import Refusal
from certification.register.models import Certification
from certification.reports.notices import notices_for
from certification.reviews import actions
from certification.reviews.queries import waiting_revisions
from tests.factories import combinations, design_entries, register, reports, reviews, testruns
from tests.factories.design_entries import revise


def decide(world, revision, decision):
    return actions.decide_design(revision.pk, decision=decision, reason="Add a drain.", by=world.reviewer)


def listed():
    return Certification.objects.get().current.revision.number


@pytest.mark.parametrize("change", ["editorial", "performance"])
def test_required_changes_outlast_an_empty_revision(world, client_of, change):
    first = combinations.valve(world)
    decide(world, first, "changes_required")
    second = revise(world, first, change)
    report = reports.submitted(world, testruns.evaluated(world, series=testruns.opened(world, second)))
    with pytest.raises(Refusal, match="revision 1 requires changes"):
        reviews.accept(report, world.reviewer)
    maker = client_of(world.engineer)
    assert "Add a drain." in maker.get(reverse("reviews:design", args=[second.pk])).text
    # Someone always has it: the reviewers a change that needs no tests, and the maker any other.
    assert ("Changes required" in maker.get("/").text) == (change == "performance")
    decide(world, second, "confirmed")
    assert "Changes required" not in maker.get("/").text
    assert reviews.accept(report, world.reviewer).status == "accepted"


def test_a_mended_revision_is_listed_once_it_is_confirmed(world):
    first = register.certification(world, revision=combinations.valve(world)).current.revision
    second = revise(world, first, "editorial")
    decide(world, second, "changes_required")
    third = revise(world, second, "editorial")
    assert listed() == 1
    decide(world, third, "confirmed")
    assert (listed(), Certification.objects.get().listings.count()) == (3, 2)


def test_a_mended_revision_that_an_earlier_release_left_unlisted_waits_for_the_reviewers(world, client_of, monkeypatch):
    first = register.certification(world, revision=combinations.valve(world)).current.revision
    second = revise(world, first, "editorial")
    decide(world, second, "changes_required")
    third = revise(world, second, "editorial")
    with monkeypatch.context() as earlier_release:
        earlier_release.setattr(actions.designs, "carry_over", lambda *revisions, by: [])
        decide(world, third, "confirmed")
    assert listed() == 1
    assert reverse("reviews:design", args=[third.pk]) in client_of(world.reviewer).get("/").text
    decide(world, third, "confirmed")
    assert (listed(), list(waiting_revisions())) == (3, [])


def test_an_objection_does_not_take_back_a_demand_for_tests(world):
    first = register.certification(world, revision=combinations.valve(world)).current.revision
    second = revise(world, first, "editorial")
    decide(world, second, "tests_required")
    decide(world, second, "changes_required")
    decide(world, revise(world, second, "editorial"), "confirmed")
    assert (listed(), list(waiting_revisions())) == (1, [])


def test_a_confirmation_from_before_the_objection_does_not_lift_it(world):
    first = register.certification(world, revision=combinations.valve(world)).current.revision
    second = revise(world, first, "editorial")
    third = revise(world, second, "editorial")
    decide(world, third, "confirmed")
    decide(world, second, "changes_required")
    assert listed() == 1
    decide(world, third, "confirmed")
    assert listed() == 3


def test_tests_of_the_faulted_revision_list_the_mended_one(world):
    report = reports.submitted(
        world, testruns.evaluated(world, series=testruns.opened(world, combinations.valve(world)))
    )
    decide(world, report.series.revision, "changes_required")
    decide(world, revise(world, report.series.revision, "editorial"), "confirmed")
    reviews.accept(report, world.reviewer)
    assert listed() == 2


def test_a_series_on_a_superseded_revision_says_so(world, client_of):
    series = testruns.evaluated(world, series=testruns.opened(world, combinations.valve(world)))
    report = reports.rendered(world, series)
    assert series.superseded == ""
    revise(world, series.revision, "flow-path", drawing=design_entries.DRAWING)
    said = "Revision 2 needs tests of its own"
    assert said in client_of(world.observer).get(series.get_absolute_url()).text
    assert any(said in notice.text for notice in notices_for(report, world.observer))
