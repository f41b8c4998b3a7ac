from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from certification.home.needs.topic import SHOWN
from certification.jobs import queue
from certification.organizations.models import Calibration, Organization
from certification.renewals import actions
from certification.reviews.models import Review
from certification.testruns.actions import place_order
from tests.factories import designs, register, renewals, testruns
from tests.factories.organizations import person


@pytest.fixture
def needs(client_of):
    """The label of each next step on a person's home page, by topic. Each must lead to a page that they can open."""

    def of(user):
        client = client_of(user)
        topics = client.get("/").context["topics"]
        for link in {need.link for topic in topics for need in topic.needs}:
            assert client.get(link).status_code == 200, link
        return {topic.title: [need.label for need in topic.needs] for topic in topics}

    return of


def ending_in(world, days, type_number="EX-100"):
    today = timezone.localdate()
    return register.certification(world, type_number, term=(today - timedelta(days=900), today + timedelta(days=days)))


def reported(world, status):
    series = testruns.evaluated(world)
    series.frozen = status != "awaiting_observer"
    series.save()
    about = {"revision": 1, "evaluation": series.evaluation, "requested_by": world.engineer}
    return series.reports.create(status=status, submitted_at=timezone.now(), **about)


def test_a_visitor_is_led_to_every_public_page(db, client):
    page = client.get("/")
    routes = ("directory:index", "directory:check", "directory:find", "calculators:index", "verification:verify")
    for route in (*routes, "account_login", "organizations:apply"):
        assert f'href="{reverse(route)}"' in page.text.partition("<main")[2]
        assert client.get(reverse(route)).status_code == 200


def test_a_person_with_no_organization_is_told_how_to_begin(db, client_of):
    user = person("newcomer")
    assert "You belong to no organization yet" in client_of(user).get("/").text
    Organization.objects.create(kind="assembler", name="New Shop").memberships.create(user=user)
    assert "The designated organization decides next" in client_of(user).get("/").text


def test_a_manufacturer_is_led_from_the_first_design_to_its_report(world, needs):
    assert needs(world.engineer) == {"To begin": ["Register a design"]}
    revision = designs.revision(world)
    assert needs(world.engineer) == {"Designs not yet tested": ["Start the tests"]}
    place_order(revision.pk, laboratory_id=world.laboratory.pk, by=world.engineer)
    assert (needs(world.engineer), needs(world.technician)) == ({}, {"Tests ordered": ["Open a series"]})
    series = testruns.opened(world, revision)
    assert needs(world.technician) == {"Test series under way": ["Add the runs"]}
    testruns.evaluated(world, series=series)
    assert needs(world.engineer) == {"Test series under way": ["Prepare the report"]}
    assert "Test series under way" not in needs(world.rival)


@pytest.mark.parametrize(
    ("status", "expected"),
    [
        ("awaiting_observer", {"observer": "Reports to sign"}),
        ("awaiting_manufacturer", {"engineer": "Reports to sign"}),
        ("submitted", {"reviewer": "Reports to review"}),
        ("returned", {"engineer": "Reports returned", "observer": "Reports returned"}),
    ],
)
def test_a_report_waits_only_for_whoever_must_act(world, client_of, status, expected):
    reported(world, status)
    for handle in ("observer", "engineer", "reviewer", "administrator", "assembler"):
        titles = [topic.title for topic in client_of(getattr(world, handle)).get("/").context["topics"]]
        assert titles == ([expected[handle]] if handle in expected else []), handle


def test_a_report_that_another_reviewer_has_taken_is_theirs(world, client_of):
    Review.objects.create(report=reported(world, "submitted"), assignee=person("other", world.body, is_signer=True))
    assert not client_of(world.reviewer).get("/").context["topics"]


def test_a_renewal_passes_from_hand_to_hand(world, needs):
    certification = ending_in(world, 100)
    ending_in(world, 200, "EX-LATER")
    assert needs(world.engineer) == {"To renew": ["Renew"]}
    actions.request_tests(certification.pk, holder_id=world.maker.pk, by=world.engineer)
    assert (needs(world.engineer), needs(world.reviewer)) == ({}, {"Production tests asked for": ["Pick samples"]})
    test = renewals.failed_twice(world, certification)
    assert needs(world.reviewer) == {"Failed samples": ["See the samples"]}
    actions.record_failure(test.pk, reason="Not signed", by=world.reviewer)
    assert (needs(world.engineer), needs(world.reviewer)) == ({"Failed samples": ["State cause and remedy"]}, {})
    actions.state_remedy(test.pk, cause="Burr", remedy="Gauging", by=world.engineer)
    assert needs(world.reviewer) == {"Cause and remedy stated": ["Read and pick samples"]}


def test_a_test_whose_day_has_passed_comes_back_to_the_reviewer(world, needs, time_machine):
    renewals.scheduled(world, register.certification(world))
    assert not needs(world.reviewer)
    time_machine.move_to(timezone.now() + timedelta(days=2))
    assert list(needs(world.reviewer)) == ["Production tests with no signed report"]


def test_an_authorized_assembler_is_asked_to_earn_its_own_permission(world, needs):
    certification = register.certification(world, term=register.LONG_TERM)
    certification.design.assembler_authorizations.create(assembler=world.assembler_company, granted_on="2020-01-01")
    assert (needs(world.assembler), needs(world.engineer)) == ({"Not yet permitted to stamp": ["Ask for tests"]}, {})


def test_a_laboratory_is_told_of_its_calibrations(world, needs, client_of):
    Calibration.objects.update(valid_until=timezone.localdate() + timedelta(days=30))
    assert needs(world.technician) == {"To renew": ["Renew"]}
    assert "in 30 days" in client_of(world.administrator).get("/").text
    assert "Pressure gauge" not in client_of(world.engineer).get("/").text


def test_the_administrator_sees_applications_and_the_last_sweep(world, needs, client_of):
    Organization.objects.create(kind="assembler", name="New Shop")
    assert needs(world.administrator) == {"Applications": ["Approve or decline"]}
    assert client_of(world.administrator).get("/").context["sweep_overdue"]
    queue.enqueue_daily()
    queue.drain()
    page = client_of(world.administrator).get("/")
    assert not page.context["sweep_overdue"]
    assert f"last ran on {timezone.localdate()}" in page.text


def test_lists_are_bounded_and_the_queries_do_not_grow(world, client_of):
    def add(number):
        ending_in(world, 100, f"END-{number}")
        register.certification(world, f"NEW-{number}")
        renewals.flowed(world, renewals.scheduled(world, ending_in(world, 50, f"BAD-{number}")), (0.95, 0.8))
        actions.request_tests(ending_in(world, 60, f"ASK-{number}").pk, holder_id=world.maker.pk, by=world.engineer)
        reported(world, "submitted")
        reported(world, "awaiting_observer")

    def counts():
        for client in clients:
            with CaptureQueriesContext(connection) as queries:
                assert all(len(topic.needs) <= SHOWN for topic in client.get("/").context["topics"])
            yield len(queries)

    clients = [client_of(user) for user in (world.engineer, world.observer, world.reviewer, world.administrator)]
    add(0)
    few = list(counts())
    for number in range(1, SHOWN + 1):
        add(number)
    assert list(counts()) == few
    assert "See all" in clients[2].get("/").text
