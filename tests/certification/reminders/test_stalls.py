"""Work that waits for someone who has left."""

from datetime import timedelta

import pytest
import time_machine
from django.urls import reverse
from django.utils import timezone

from certification.jobs import queue
from certification.jobs.models import Mail
from certification.organizations.actions.people import remove_member, set_roles
from certification.reminders.stalls import tell_of_stalls
from certification.reviews.actions import assign
from certification.testruns.actions import change_setup
from tests.factories import doubts, reports, reviews, testruns
from tests.factories.organizations import observer, person

pytestmark = pytest.mark.slow


def told():
    queue.drain()
    return sorted(Mail.objects.filter(subject__endswith="cannot go on").values_list("recipient", flat=True))


def leave(user):
    remove_member(user.memberships.get().pk, by=user)


def test_a_report_whose_observer_left_is_told_of_once_and_another_observer_can_sign(world, client_of):
    series = reports.rendered(world).series
    leave(world.observer)
    assert told() == [world.engineer.email, world.technician.email]
    assert "has no other accepted observer" in client_of(world.engineer).get("/").text
    accepting = reverse("organizations:accept_observer", args=[world.laboratory.pk])
    assert accepting in client_of(world.administrator).get("/").text
    second, setup = observer("second", world.laboratory), reverse("testruns:setup", args=[series.pk])
    for user in (world.engineer, world.technician):
        assert setup in client_of(user).get("/").text
    change_setup(series.pk, observer_id=second.pk, instrument_ids=[world.gauge.pk], by=world.technician)
    tell_of_stalls()
    assert len(told()) == 2
    assert "No observer" not in client_of(world.engineer).get("/").text
    series.refresh_from_db()
    assert reports.submitted(world, series).status == "submitted"


def test_a_closed_account_is_found_by_the_daily_job(world):
    reports.rendered(world)
    type(world.observer).objects.filter(pk=world.observer.pk).update(is_active=False)
    queue.enqueue_daily()
    assert told() == [world.engineer.email, world.technician.email]


def test_an_acceptance_that_ends_after_the_tests_stalls_only_the_tests_to_come(world, client_of):
    report, untested = reports.rendered(world), testruns.opened(world)
    doubts.withdrawn(world, "observer", timezone.localdate() + timedelta(days=1))
    assert told() == []
    with time_machine.travel(timezone.now() + timedelta(days=2)):
        home = client_of(world.technician).get("/").text
    assert f"{untested}: Test Observer is no longer an accepted observer" in home
    assert f"{report.series}: Test Observer" not in home


def test_one_that_is_withdrawn_over_the_tests_takes_the_report_off_the_observers_list(world, client_of):
    report = reports.rendered(world)
    doubts.withdrawn(world, "observer")
    assert len(told()) == 3
    home = client_of(world.observer).get("/").text
    assert "was not an accepted observer on every test date" in home
    assert reverse("reports:sign", args=[report.pk]) not in home


def test_a_company_that_loses_its_only_signer_is_asked_to_name_one(world, client_of):
    report = reports.sign(reports.rendered(world), world.observer)
    roles = {"by": world.engineer, "is_administrator": True}
    set_roles(world.engineer.memberships.get().pk, is_signer=False, **roles)
    assert told() == [world.engineer.email, world.observer.email, world.technician.email]
    assert "Name a signer" in client_of(world.engineer).get("/").text
    set_roles(world.engineer.memberships.get().pk, is_signer=True, **roles)
    assert "Name a signer" not in client_of(world.engineer).get("/").text
    assert reports.sign(report, world.engineer).status == "submitted"


def test_a_report_whose_reviewer_left_goes_to_the_administrator_and_then_to_the_next_reviewer(world, client_of):
    report = reports.submitted(world)
    assign(report.pk, assignee_id=world.reviewer.pk, by=world.reviewer)
    leave(world.reviewer)
    assert told() == [world.administrator.email]
    assert "Name a reviewer" in client_of(world.administrator).get("/").text
    second = person("second", world.body, is_signer=True)
    tell_of_stalls()
    assert told() == [world.administrator.email, second.email]
    review = client_of(second).get(reverse("reviews:detail", args=[report.pk])).text
    assert reverse("reviews:accept", args=[report.pk]) in review
    assert reviews.accept(report, second).status == "accepted"


def test_a_doubt_that_no_reviewer_may_close_goes_to_the_administrator(world, client_of):
    reviews.certified(world)
    doubts.withdrawn(world)
    assert "Name a reviewer" not in client_of(world.administrator).get("/").text
    world.laboratory.memberships.create(user=world.reviewer)
    assert "no reviewer may make it" in client_of(world.administrator).get("/").text


def test_reports_that_lose_their_calibration_are_not_offered_for_signing_until_there_is_another(world, client_of):
    unsigned, observed = reports.rendered(world), reports.sign(reports.rendered(world), world.observer)
    doubts.withdrawn(world)
    assert told() == sorted([world.engineer.email, world.observer.email, world.technician.email] * 2)
    assert "had no valid calibration" in client_of(world.technician).get(unsigned.series.get_absolute_url()).text
    signers = {unsigned: client_of(world.observer), observed: client_of(world.engineer)}
    for report, client in signers.items():
        home = client.get("/").text
        assert f"{report} cannot be signed. Runs 1, 2" in home
        assert reverse("reports:sign", args=[report.pk]) not in home
    doubts.recalibrated(world)
    for report, client in signers.items():
        assert reverse("reports:sign", args=[report.pk]) in client.get("/").text
