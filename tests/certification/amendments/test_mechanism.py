"""The path that every kind shares, shown on a misspelt instrument."""

from dataclasses import replace
from datetime import timedelta
from importlib import import_module

import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.urls import reverse

from calculations.errors import Refusal
from certification.amendments import actions
from certification.amendments.models import Amendment
from certification.audit import trail
from certification.common.errors import Conflict
from certification.jobs import queue
from certification.jobs.models import Mail
from certification.organizations.actions.instruments import add_instrument, retire_instrument
from certification.reminders.sweep import sweep
from certification.testruns.actions import NewRun, correct_run
from tests.factories import reports, testruns
from tests.factories.amendments import amended, proposed
from tests.factories.api import Api
from tests.factories.organizations import person

KIND = "instrument-details"


@pytest.fixture
def waiting(world):
    """A signed report names the gauge."""
    reports.submitted(world)
    return proposed(KIND, world.gauge, world.technician, name="Pressure transmitter")


def name_of(world):
    world.gauge.refresh_from_db()
    return world.gauge.name


def told(amendment, news):
    return set(Mail.objects.filter(subject__startswith=f"{amendment} {news}").values_list("recipient", flat=True))


def test_it_takes_effect_at_once_where_nothing_is_signed(world):
    draft = reports.rendered(world)
    amendment = proposed(KIND, world.gauge, world.technician, name="Pressure transmitter")
    assert amendment.status == "in_effect"
    assert amendment.changes == [{"label": "Name", "old": "Pressure gauge", "new": "Pressure transmitter"}]
    assert (name_of(world), world.gauge.serial) == ("Pressure transmitter", "PG-1")
    assert [one.action for one in trail.history(amendment)] == ["amendment.proposed", "amendment.applied"]
    queue.drain()
    with pytest.raises(Conflict):
        reports.sign(draft, world.observer)


def test_it_waits_for_a_reviewer_where_something_is_signed(world, waiting, client_of):
    assert name_of(world) == "Pressure gauge"
    assert told(waiting, "waits for") == {world.reviewer.email}
    assert waiting.get_absolute_url() in client_of(world.reviewer).get("/").text
    assert waiting.get_absolute_url() not in client_of(world.technician).get("/").text
    for user in (world.technician, world.administrator):
        with pytest.raises(PermissionDenied):
            actions.confirm(waiting.pk, by=user)
    with pytest.raises(Http404):
        actions.confirm(waiting.pk, by=world.engineer)
    actions.confirm(waiting.pk, by=world.reviewer)
    assert name_of(world) == "Pressure transmitter"
    assert told(waiting, "is in effect") == {world.technician.email, world.observer.email}
    with pytest.raises(Conflict, match="already in effect"):
        actions.confirm(waiting.pk, by=world.reviewer)


def test_a_reviewer_never_confirms_their_own_and_a_lone_one_is_told_who_can_propose(world):
    reports.submitted(world)
    with pytest.raises(Refusal, match="have someone else propose it: the laboratory or a member"):
        proposed(KIND, world.gauge, world.reviewer, name="Gauge")
    second = person("second", world.body, is_signer=True)
    amendment = proposed(KIND, world.gauge, world.reviewer, name="Gauge")
    with pytest.raises(PermissionDenied, match="other than the proposer"):
        actions.confirm(amendment.pk, by=world.reviewer)
    assert actions.confirm(amendment.pk, by=second).status == "in_effect"


def test_it_is_checked_again_when_it_is_confirmed(world, client_of):
    reports.submitted(world)
    amendment = proposed(KIND, world.gauge, world.technician, serial="PG-2")
    add_instrument(world.laboratory.pk, name="Other gauge", serial="pg-2", by=world.technician)
    with pytest.raises(Conflict, match="already has this serial"):
        actions.confirm(amendment.pk, by=world.reviewer)
    for user in (world.technician, world.reviewer):
        assert "See why it is stuck" in client_of(user).get("/").text
    assert "already has this serial" in client_of(world.technician).get(amendment.get_absolute_url()).text


@pytest.mark.parametrize(("step", "role"), [(actions.decline, "reviewer"), (actions.withdraw, "technician")])
def test_a_closed_one_changes_nothing_and_makes_room_for_another(world, waiting, step, role):
    with pytest.raises(Conflict, match="still open"):
        proposed(KIND, world.gauge, world.observer, name="Gauge")
    with pytest.raises(PermissionDenied):
        step(waiting.pk, reason="No.", by=world.observer)
    assert not step(waiting.pk, reason="It was right.", by=getattr(world, role)).is_open
    assert name_of(world) == "Pressure gauge"
    assert proposed(KIND, world.gauge, world.observer, name="Gauge").is_open


def test_the_pages_show_what_would_follow_before_anything_changes(world, client_of):
    client = client_of(world.technician)
    choose = reverse("amendments:choose", args=[KIND, world.laboratory.pk])
    address = reverse("amendments:propose", args=[KIND, world.gauge.pk])
    assert choose in client.get(world.laboratory.get_absolute_url()).text
    assert address in client.get(choose).text
    typed = {"name": "<b>Gauge</b>", "serial": "PG-1", "reason": "Misspelt"}
    page = client.post(address, typed).text
    assert "takes effect at once" in page
    assert "&lt;b&gt;Gauge" in page
    assert not Amendment.objects.exists()
    assert "In effect" in client.post(address, typed | {"stage": "propose"}, follow=True).text
    assert "Name: Pressure gauge → &lt;b&gt;Gauge" in client.get(world.laboratory.get_absolute_url()).text
    assert "Nothing was changed." in client.post(address, typed).text


def test_the_api_takes_the_same_path(world):
    reports.submitted(world)
    laboratory = Api(world.technician)
    assert KIND in [kind["key"] for kind in laboratory.get("amendment-kinds/")["kinds"]]
    inputs = laboratory.get(f"amendment-kinds/{KIND}/{world.gauge.pk}/")["inputs"]
    assert {one["name"]: one["present_value"] for one in inputs} == {"name": "Pressure gauge", "serial": "PG-1"}
    draft = {"kind": KIND, "record_id": world.gauge.pk, "values": {"serial": "PG-7"}}
    assert laboratory.post("amendments/preview/", draft)["waits_for"] == ["a reviewer"]
    for values, problem in [({"colour": 1}, "no such value"), ({"name": {}}, "give a text"), ({"name": ""}, "Name:")]:
        assert problem in laboratory.post("amendments/preview/", draft | {"values": values}, expect=422)["detail"]
    made = laboratory.post("amendments/", draft | {"reason": "Misread"}, expect=201)
    assert made["next_step"]["step"] == "confirm"
    assert Api(world.rival).results("amendments/") == []
    done = Api(world.reviewer).post(f"amendments/{made['id']}/confirm/")
    assert (done["status"], done["changes"]) == ("in_effect", [{"label": "Serial", "old": "PG-1", "new": "PG-7"}])


def test_whoever_has_the_next_step_is_reminded(world, time_machine):
    series = testruns.evaluated(world)
    amendment = proposed("void-misfiled", series, world.engineer, runs=[series.runs.first()])

    def reminded(days):
        time_machine.move_to(amendment.proposed_at + timedelta(days=days))
        before = Mail.objects.order_by("pk").last().pk
        sweep()
        return {mail.recipient for mail in Mail.objects.filter(pk__gt=before, body__contains=str(amendment).lower())}

    assert reminded(1) == set()
    assert reminded(8) == {world.observer.email}
    actions.consent(amendment.pk, by=world.observer)
    assert reminded(16) == {world.reviewer.email}
    actions.confirm(amendment.pk, by=world.reviewer)
    assert reminded(31) == set()


def test_corrections_of_runs_are_listed_too_and_so_are_those_from_before_the_upgrade(world, client_of):
    run = testruns.evaluated(world).runs.first()
    correct_run(run.pk, NewRun(replace(run.as_run(), steam_quality_pct=99.5)), reason="Misread", by=world.engineer)
    import_module("certification.amendments.migrations.0002_stored_corrections").file_corrections(apps, None)
    new, stored = (one | {"id": 0} for one in Api(world.technician).results("amendments/"))
    assert new == stored
    assert (new["status"], new["changes"][0]["old"], new["changes"][0]["new"]) == ("in_effect", "99 %", "99.5 %")
    address = Amendment.objects.first().get_absolute_url()
    assert run.get_absolute_url() in client_of(world.reviewer).get(address).text
    assert client_of(world.rival).get(address).status_code == 404


def test_a_retired_instrument_comes_back(world):
    retire_instrument(world.gauge.pk, by=world.technician)
    amended("instrument-in-use", world.gauge, world.technician)
    assert world.gauge.retired_on is None


def test_the_top_of_a_page_tells_of_an_amendment_while_it_waits(world, waiting, client_of):
    def top():
        return client_of(world.technician).get(world.laboratory.get_absolute_url()).text.partition("<h2")[0]

    assert waiting.get_absolute_url() in top()
    actions.confirm(waiting.pk, by=world.reviewer)
    assert waiting.get_absolute_url() not in top()


def test_the_only_reviewer_is_warned_before_filling_in_the_form(world, client_of):
    address = reverse("amendments:propose", args=[KIND, world.gauge.pk])
    pages = [client_of(user).get(address).text for user in (world.reviewer, world.technician)]
    assert ["no reviewer besides you" in page for page in pages] == [True, False]
