from datetime import date

import pytest
from django.utils import timezone
from icalendar import Calendar

from certification.reminders.models import Feed
from tests.factories import register, renewals

END = date(2040, 8, 31)


@pytest.fixture
def address(world, client_of):
    return client_of(world.engineer).post("/calendar/").context["address"]


def test_the_feed_holds_the_persons_own_dates(world, client, address):
    own = register.certification(world, "EX, 1;\nÄ", term=(date(2020, 1, 1), END))
    register.certification(world, "RIVAL", maker=world.rival_company, term=(date(2020, 1, 1), END))
    test = renewals.scheduled(world, own)
    response = client.get(address)
    events = {event.decoded("dtstart"): str(event["summary"]) for event in Calendar.from_ical(response.content).events}
    assert response["Content-Type"] == "text/calendar; charset=utf-8"
    assert set(events) == {END, test.scheduled_on}
    assert "to stamp EX, 1; Ä" in events[END]
    assert b"RIVAL" not in response.content


def test_the_secret_is_neither_stored_nor_shown_again(world, client_of, address):
    secret = address.rpartition("=")[2]
    assert secret not in str(Feed.objects.values().get())
    assert secret not in client_of(world.engineer).get("/calendar/").text


@pytest.mark.parametrize("ending", ["replaced", "revoked", "left"])
def test_access_ends(world, client, client_of, address, ending):
    assert client.get(address).status_code == 200
    if ending == "left":
        world.engineer.memberships.update(ended_at=timezone.now())
    else:
        client_of(world.engineer).post("/calendar/" if ending == "replaced" else "/calendar/revoke/")
    assert client.get(address).status_code == 404


@pytest.mark.parametrize("query", ["", "?key=", "?key=%00%ff"])
def test_a_wrong_address_finds_nothing(client, address, query):
    assert client.get(f"/calendar.ics{query}").status_code == 404


def test_the_list_shows_what_is_coming_and_what_has_run_out(world, client_of, time_machine):
    time_machine.move_to(renewals.at("2040-09-01"))
    register.certification(world, "OVER", term=(date(2020, 1, 1), END))
    register.certification(world, "SOON", term=(date(2020, 1, 1), date(2040, 9, 1)))
    coming, past = (client_of(world.engineer).get(address).text for address in ("/due/", "/due/?past"))
    assert ("SOON" in coming, "OVER" in coming, "SOON" in past, "OVER" in past) == (True, False, False, True)
    assert "SOON" not in client_of(world.rival).get("/due/").text
