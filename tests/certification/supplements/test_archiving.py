import pytest
from django.urls import reverse

from calculations.errors import Refusal
from certification.reviews.actions import decide_design
from certification.supplements.actions import archive_design, restore_design
from certification.testruns.actions import abandon_series, place_order
from tests.factories import combinations, design_entries, testruns


def archive(world, revision):
    return archive_design(revision.design_id, reason="Entered twice", by=world.engineer)


def test_an_untested_design_frees_its_type_number_and_can_come_back(world, client_of):
    first, client = design_entries.register(world), client_of(world.engineer)
    client.post(reverse("supplements:archive_design", args=[first.design_id]), {"reason": "Entered twice"})
    assert "Bring the design back" in client.get(first.design.get_absolute_url()).text
    assert "Designs not yet tested" not in client.get("/").text
    for step in (
        lambda: testruns.opened(world, first),
        lambda: design_entries.revise(world, first, "editorial"),
        lambda: place_order(first.pk, laboratory_id=world.laboratory.pk, by=world.engineer),
    ):
        with pytest.raises(Refusal, match="is archived"):
            step()
    second = design_entries.register(world)
    with pytest.raises(Refusal, match="Another design now has the type number"):
        restore_design(first.design_id, by=world.engineer)
    archive(world, second)
    client.post(reverse("supplements:restore_design", args=[first.design_id]))
    assert testruns.opened(world, first).revision == first


@pytest.mark.parametrize("record", ["runs", "objection"])
def test_a_type_number_with_a_record_against_it_is_not_freed(world, record):
    revision = combinations.valve(world)
    if record == "runs":
        series = testruns.evaluated(world, [testruns.steam_run("V-1")], testruns.opened(world, revision))
        with pytest.raises(Refusal, match="Abandon that series first"):
            archive(world, revision)
        abandon_series(series.pk, reason="It flows too little", by=world.engineer)
    else:
        decide_design(revision.pk, decision="changes_required", reason="Add a drain.", by=world.reviewer)
    archive(world, revision)
    with pytest.raises(Refusal, match="keeps this number"):
        combinations.valve(world)


def test_a_part_of_a_combination_stays(world):
    valve = combinations.valve(world)
    combinations.disk(world)
    combinations.named(world, combinations.combination(world), "EV-1")
    with pytest.raises(Refusal, match="The combination EC-1 names it"):
        archive(world, valve)
