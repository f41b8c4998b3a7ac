from datetime import date

import pytest
from django.urls import reverse

from calculations.errors import Refusal
from certification.directory.queries import Search, search
from certification.jobs import queue
from certification.jobs.models import Mail
from certification.organizations import roles
from certification.organizations.actions import admission, invitations
from certification.register.actions.standing import transfer
from certification.reminders.queries import dues_for
from certification.renewals.actions import request_tests
from certification.testruns.actions.orders import place_order
from tests.certification.moving_in.test_import import imported
from tests.factories import designs, renewals, reports, reviews, testruns
from tests.factories.amendments import amended, proposed
from tests.factories.api import secret_of
from tests.factories.imports import ASSEMBLER, MAKER, entry, listed, permitted, status


def close(world, company, **values):
    return amended("company-close", company, world.administrator, **values)


def reopen(world, company, cause):
    return amended("company-reopen", company, world.administrator, cause=cause)


@pytest.fixture
def closed(world, clock):
    """Recorded on 15 June 2022, from 1 May. The clock is then at 1 December."""
    imported(world)
    clock(2022, 6, 15)
    request_tests(entry().pk, holder_id=world.maker.pk, by=world.engineer)
    close(world, world.maker, since="2022-05-01")
    clock(2022, 12, 1)


def test_its_permissions_end_on_the_day_and_its_assemblers_when_they_are_told(world, closed):
    assert [status(MAKER, day) for day in ((2022, 4, 30), (2022, 5, 1))] == ["current", "company_closed"]
    assert [status(ASSEMBLER, day) for day in ((2022, 6, 14), (2022, 6, 15))] == ["current", "unauthorized"]
    assert [permitted(MAKER, 2022, month) for month in (4, 5)] == ["passed", "failed"]
    assert (listed().status, listed(on=(2022, 4, 30)).status) == ("company_closed", "current")
    assert [one.number for one in search(Search(status="company_closed"))] == ["H-5001", "M-1001", "M-1002", "S-4001"]


def test_nothing_waits_for_it_and_a_successor_can_have_its_designs(world, closed, client_of):
    assert "asked for" not in client_of(world.reviewer).get("/").text
    dues = dues_for(world.reviewer, date(2022, 12, 1), date(2022, 1, 1), date(2030, 1, 1), 99)
    assert world.maker.pk not in {one.organization_id for one in dues}
    with pytest.raises(Refusal, match="choose the manufacturer"):
        renewals.scheduled(world, entry())
    with pytest.raises(Refusal, match="closed manufacturer is named"):
        admission.add_organization(by=world.administrator, kind="manufacturer", name=MAKER)
    assert "has closed" in client_of(world.reviewer).get(entry().get_absolute_url()).text
    transfer(entry().pk, to=world.rival_company.pk, reason="Bought from the estate", by=world.reviewer)
    assert listed().status == "pending"


def test_its_people_lose_access_and_are_told(world, client_of):
    revision = designs.revision(world)
    bearer = {"Authorization": f"Bearer {secret_of(world.engineer)}"}
    token = invitations.invite(world.maker.pk, by=world.engineer, email="new@example.org", name="Test New").token
    close(world, world.maker)
    client = client_of(world.engineer)
    assert client.get(revision.get_absolute_url()).status_code == 404
    assert client.get("/api/v1/me/", headers=bearer).status_code == 401
    assert "Your access ended when it closed" in client.get("/").text
    assert client.get(reverse("organizations:join", args=[token])).status_code == 404
    assert Mail.objects.filter(recipient=world.engineer.email, subject__endswith="has closed").exists()


@pytest.mark.parametrize(
    ("cause", "between", "assembler"),
    [("mistake", "current", "current"), ("resumed", "company_closed", "unauthorized")],
)
def test_it_can_be_reopened(world, closed, cause, between, assembler):
    reopen(world, world.maker, cause)
    assert (status(MAKER, (2022, 8, 1)), status(MAKER, (2022, 12, 1))) == (between, "current")
    assert status(ASSEMBLER, (2022, 12, 1)) == assembler
    assert roles.belongs_to(world.engineer, world.maker)


def test_a_reopening_takes_nobody_from_the_body(world, closed):
    invited = invitations.invite(
        world.body.pk, by=world.administrator, email=world.engineer.email, name="E", is_signer=True
    )
    invitations.accept_invitation(invited.token, by=world.engineer)
    reopen(world, world.maker, "resumed")
    assert roles.is_reviewer(world.engineer) and not roles.belongs_to(world.engineer, world.maker)


def test_open_work_ends_and_after_a_mistake_a_series_can_be_finished(world):
    report = reports.submitted(world)
    series = report.series
    order = place_order(series.revision_id, laboratory_id=world.laboratory.pk, by=world.engineer)
    close(world, world.maker)
    for record in (report, series, order):
        record.refresh_from_db()
    assert (report.status, series.standing, bool(order.ended_at)) == ("superseded", "abandoned", True)

    reopen(world, world.maker, "mistake")
    series.refresh_from_db()
    assert reviews.certified(world, series).holder == world.maker


def test_a_laboratory_leaves_its_signed_reports_to_go_on_and_its_tests_are_cancelled(world):
    certification = reviews.certified(world)
    test = renewals.scheduled(world, certification)
    signed = reports.submitted(
        world,
        testruns.evaluated(
            world, testruns.nine_runs(days_ago=1), testruns.opened(world, designs.revision(world, "EX-2"))
        ),
    )
    with pytest.raises(Refusal, match="runs were tested there"):
        close(world, world.laboratory, since="2001-01-01")
    close(world, world.laboratory)
    signed.refresh_from_db()
    assert (renewals.fresh(test).outcome, signed.status) == ("cancelled", "submitted")
    assert not certification.doubts.exists()


def test_closing_leaves_no_failed_sample_behind(world):
    test = renewals.scheduled(world, reviews.certified(world))
    renewals.flowed(world, test, (0.5, renewals.GOOD))
    queue.drain()
    with pytest.raises(Refusal, match="A sample has failed"):
        proposed("company-close", world.maker, world.engineer)


def test_the_body_is_never_closed_and_no_day_to_come_is_taken(world, clock):
    with pytest.raises(Refusal, match="no company"):
        close(world, world.body)
    with pytest.raises(Refusal, match="still to come"):
        close(world, world.maker, since="2022-01-11")
