"""Where an amendment meets a transfer, a combination or a production test."""

import pytest

from calculations.errors import Refusal
from certification.amendments import actions
from certification.amendments.steps import Step, next_step
from certification.jobs import queue
from certification.register.actions.standing import transfer
from tests.factories import combinations, doubts, pairings, renewals, reviews, testruns
from tests.factories.amendments import amended, proposed


@pytest.fixture
def valve(world, clock):
    return reviews.certified(world, testruns.evaluated(world, series=testruns.opened(world, combinations.valve(world))))


def sold(world, certification):
    transfer(certification.pk, to=world.rival_company.pk, reason="Sold", by=world.reviewer)
    queue.drain()


def test_a_former_holders_proposal_cannot_be_confirmed(world, valve, client_of):
    amendment = proposed("type-number", valve.design, world.engineer, type_number="EV-10")
    link = f'href="{valve.design.get_absolute_url()}"'
    assert link in client_of(world.engineer).get(amendment.get_absolute_url()).text
    sold(world, valve)
    with pytest.raises(Refusal, match="out of the hands of Example Valve Works"):
        actions.confirm(amendment.pk, by=world.reviewer)
    assert next_step(amendment).step is Step.CLOSE
    assert link not in client_of(world.engineer).get(amendment.get_absolute_url()).text


def test_a_combination_follows_its_valves_number_and_holder_and_past_days_do_not(world, valve, clock, client):
    combinations.disk(world)
    revision = combinations.combination(world)
    combinations.named(world, revision, valve.number)
    combination = pairings.certified(world, revision)

    def named(**query):
        part = client.get(f"/api/v1/directory/{combination}/", query).json()["valve"]
        if not query:
            assert pairings.embedded(pairings.fresh(combination).current.certificate)["valve"] == part
        return part["type_number"], part["manufacturer"]

    clock(2022, 2, 1)
    amended("type-number", valve.design, world.engineer, type_number="EV-10")
    assert named() == ("EV-10", "Example Valve Works")
    clock(2022, 3, 1)
    sold(world, valve)
    assert named() == ("EV-10", "Rival Example Valves")
    clock(2022, 4, 1)
    assert [named(as_of=day) for day in ("2022-01-31", "2022-02-28", "2022-03-01")] == [
        ("EV-1", "Example Valve Works"),
        ("EV-10", "Example Valve Works"),
        ("EV-10", "Rival Example Valves"),
    ]


@pytest.mark.parametrize(("year", "last_day"), [(2024, "2027-01-10"), (2026, "2032-01-10")])
def test_samples_from_before_its_ending_do_not_bring_a_permission_back(world, valve, clock, year, last_day):
    renewals.passed(world, valve)
    clock(year, 10, 1)
    test = renewals.flowed(world, renewals.scheduled(world, valve))
    clock(year, 10, 2)
    amended("permission-end", test.permission, world.administrator)
    renewals.accepted(world, test)
    assert renewals.status(valve) == "revoked"
    amended("permission-restore", test.permission, world.engineer)
    assert renewals.status(valve) == "current"
    assert renewals.terms(valve)[-1].endswith(last_day)


def test_a_calibration_under_figures_and_samples_gives_each_one_doubt(world, valve):
    renewals.passed(world, valve)
    amended(
        "calibration-dates",
        world.gauge.calibrations.get(),
        world.technician,
        valid_from="2021-06-01",
        valid_until="2022-01-05",
    )
    assert doubts.subjects() == [(valve.number, ""), (valve.number, "Example Valve Works")]
