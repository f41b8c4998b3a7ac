from dataclasses import replace
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404

from calculations.errors import Refusal
from certification.jobs.models import Mail
from certification.organizations.models import Membership, Scope
from certification.renewals import actions
from certification.renewals.actions import Pick
from certification.renewals.models import ProductionTest
from certification.testruns.models import Series
from tests.factories import register
from tests.factories.renewals import GOOD, SHORT, failed_twice, flowed, further, picks, scheduled

FINE = Pick("A-1", "1D2", 100)


def test_the_holder_and_the_laboratory_are_told_what_was_picked_and_when(world, pending):
    test = scheduled(world, pending, on=date(2030, 2, 1), samples=[FINE, Pick(" A-2 ", "2J3", 300)])
    assert (test.series.method, test.series.owner, test.series.certified[0]["value"]) == (
        "production",
        world.maker,
        0.855,
    )
    told = Mail.objects.filter(subject__contains="samples picked")
    assert {mail.recipient for mail in told} == {world.engineer.email, world.observer.email, world.technician.email}
    assert "2030-02-01" in told[0].body
    assert "A-2: size 2J3 at 300 psig" in told[0].body


@pytest.mark.parametrize(
    ("second", "words"),
    [
        (FINE, "picked twice"),
        (Pick("", "1D2", 100), "give its serial"),
        (Pick("x" * 101, "1D2", 100), "at most 100"),
        (Pick("A-2", "4P6", 100), "not a certified size"),
        (Pick("A-2", "1D2", 300.1), "15 to 300 psig"),
        (Pick("A-2", "1D2", 14.9), "15 to 300 psig"),
        (Pick("A-2", "1D2", float("nan")), "15 to 300 psig"),
        (Pick("A-2", "1D2", 251), "only up to 250 psig"),
        (Pick("A-2", "1D2", 100, replaces="A-1"), "neither of which replaces"),
    ],
)
def test_a_sample_that_could_not_count_is_refused_and_nothing_is_left(world, pending, second, words):
    Scope.objects.update(max_pressure_psig=250)
    with pytest.raises(Refusal, match=words):
        scheduled(world, pending, samples=[FINE, second])
    assert not Series.objects.exists()


def test_the_day_is_not_past_and_the_observer_is_accepted_on_it(world, pending):
    with pytest.raises(Refusal, match="choose a day from 2030-01-10"):
        scheduled(world, pending, on=date(2030, 1, 9))
    world.observer.observer_acceptances.update(valid_until=date(2030, 1, 31))
    with pytest.raises(Refusal, match="not an accepted Authorized Observer on 2030-02-01"):
        scheduled(world, pending, on=date(2030, 2, 1))


def test_only_an_impartial_reviewer_picks(world, pending):
    for user, error in (
        (world.engineer, PermissionDenied),
        (world.administrator, PermissionDenied),
        (world.rival, Http404),
    ):
        with pytest.raises(error):
            scheduled(replace(world, reviewer=user), pending)
    Membership.objects.create(organization=world.maker, user=world.reviewer)
    with pytest.raises(PermissionDenied):
        scheduled(world, pending)


def test_an_assembler_needs_the_manufacturers_authorization(world, pending):
    with pytest.raises(Refusal, match="assembler whom it authorizes"):
        scheduled(world, pending, world.assembler_company)


def test_a_request_reaches_the_reviewers_once_and_is_answered_by_the_picks(world, pending):
    asked = actions.request_tests(pending.pk, holder_id=world.maker.pk, note="Any day in March", by=world.engineer)
    assert "Any day in March" in Mail.objects.get(recipient=world.reviewer.email).body
    with pytest.raises(Refusal, match="asked for already"):
        actions.request_tests(pending.pk, holder_id=world.maker.pk, by=world.engineer)
    scheduled(world, pending)
    asked.refresh_from_db()
    assert asked.closed_on == date(2030, 1, 10)


def test_nobody_asks_for_another_company(world, pending):
    register.permission(pending, world.assembler_company, None)
    with pytest.raises(PermissionDenied):
        actions.request_tests(pending.pk, holder_id=world.maker.pk, by=world.assembler)


def test_a_declined_request_gives_its_reason_and_can_be_made_again(world, pending):
    asked = actions.request_tests(pending.pk, holder_id=world.maker.pk, by=world.engineer)
    with pytest.raises(PermissionDenied):
        actions.decline_request(asked.pk, reason="No", by=world.engineer)
    actions.decline_request(asked.pk, reason="Too early", by=world.reviewer)
    assert "Too early" in Mail.objects.get(recipient=world.engineer.email).body
    assert actions.request_tests(pending.pk, holder_id=world.maker.pk, by=world.engineer).pk != asked.pk


def test_a_failed_sample_cannot_be_left_behind_by_starting_over(world, pending):
    test = flowed(world, scheduled(world, pending), (GOOD, SHORT))
    with pytest.raises(Refusal, match="still open"):
        scheduled(world, pending)
    with pytest.raises(Refusal, match="cannot be cancelled"):
        actions.cancel_test(test.pk, reason="Start again", by=world.reviewer)
    with pytest.raises(Refusal, match="has been tested"):
        actions.change_sample(test.samples.last().pk, FINE, reason="Another", by=world.reviewer)


def test_each_failure_calls_for_exactly_two_more(world, pending):
    test = flowed(world, scheduled(world, pending), (SHORT, SHORT))
    with pytest.raises(Refusal, match="2 samples for each one that failed: P-1, P-2"):
        actions.pick_further(test.pk, picks(["P-1", "P-1"]), on=date(2030, 1, 10), by=world.reviewer)
    assert [one.replaces for one in further(world, test).samples.all()] == ["", "", "P-1", "P-1", "P-2", "P-2"]
    with pytest.raises(Refusal, match="No failed sample is waiting"):
        further(world, test)


def test_a_second_failure_gets_no_further_samples(world, pending):
    with pytest.raises(Refusal, match="no longer open: it is “Failed”"):
        further(world, failed_twice(world, pending))


def test_an_untested_sample_or_day_can_be_changed_and_the_test_cancelled(world, pending):
    test = scheduled(world, pending)
    actions.change_sample(test.samples.first().pk, FINE, reason="Damaged in transit", by=world.reviewer)
    assert [one.serial for one in test.samples.all()] == ["P-2", "A-1"]
    assert actions.move_test(test.pk, on=date(2030, 3, 1), by=world.reviewer).scheduled_on == date(2030, 3, 1)
    assert actions.cancel_test(test.pk, reason="Rig is down", by=world.reviewer).series.abandoned_at
    scheduled(world, pending, samples=[FINE, Pick("P-2", "1D2", 100)])
    assert [one.outcome for one in ProductionTest.objects.all()] == ["open", "cancelled"]
