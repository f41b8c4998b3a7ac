"""Only a reviewer closes a doubt, and everyone reads the same rows until then."""

from datetime import timedelta

import pytest
import time_machine
from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.urls import reverse
from django.utils import timezone

from calculations.errors import Refusal
from certification.audit import trail
from certification.common.errors import Conflict
from certification.evidence import actions
from certification.evidence.models import Doubt
from certification.files.store import read
from certification.jobs.models import Mail
from certification.register.actions import standing
from certification.reminders.sweep import sweep
from certification.reports.actions import revise
from tests.factories import doubts, renewals, reviews
from tests.factories.api import Api, upload

DAY = timedelta(days=1)


def reopened(world, certification):
    revise(certification.current.reports.get().series_id, by=world.engineer, reason="Typing error")
    return doubts.on_figures(certification)


def test_nobody_but_an_impartial_reviewer_closes_it_and_only_once_and_with_a_reason(world, certification):
    doubts.withdrawn(world)
    doubt = doubts.on_figures(certification)

    def close(by, reason="Checked against another gauge", **more):
        return actions.close_doubt(doubt.pk, decision="stands", reason=reason, by=by, **more)

    for user, error in [
        (world.engineer, PermissionDenied),
        (world.administrator, PermissionDenied),
        (world.technician, Http404),
    ]:
        with pytest.raises(error):
            close(user)
    membership = world.laboratory.memberships.create(user=world.reviewer)
    with pytest.raises(PermissionDenied, match="none of the companies"):
        close(world.reviewer)
    membership.delete()
    with pytest.raises(Refusal, match="reason"):
        close(world.reviewer, " ")
    doubts.withdrawn(world, day=timezone.localdate() - DAY)
    with pytest.raises(Conflict, match="More has happened"):
        close(world.reviewer, grounds_seen=1)
    assert close(world.reviewer, grounds_seen=2).decision == "stands"
    assert [entry.action for entry in trail.history(doubt)] == ["doubt.opened", "doubt.closed"]
    with pytest.raises(Conflict, match="closed already"):
        close(world.reviewer)
    actions.catch_up()
    assert doubts.subjects() == []


def test_suspending_the_figures_closes_the_terms_doubts_and_keeps_the_reason_from_the_assembler(world, stamped):
    doubts.closed(world, reopened(world, stamped), "suspended")
    assert doubts.subjects() == []
    assert renewals.status(stamped, world.assembler_company) == "suspended"
    told = {one.recipient: one.body for one in Mail.objects.filter(subject__endswith="is closed")}
    assert "A reason for the holder" in told[world.engineer.email]
    assert "A reason for the holder" not in told[world.assembler.email]


def test_a_term_with_a_ground_of_its_own_is_decided_alone_and_its_suspension_revokes_that_permission(world, stamped):
    doubts.withdrawn(world)
    doubts.closed(world, doubts.on_figures(stamped))
    assert len(doubts.subjects()) == 2
    doubts.closed(world, Doubt.objects.get(permission__holder=world.assembler_company), "suspended")
    assert (renewals.status(stamped), renewals.status(stamped, world.assembler_company)) == ("current", "revoked")


def test_amended_must_name_what_really_changed(world, certification):
    series = certification.current.reports.get().series
    report = reviews.corrected(world, series, 1, capacity=series.runs.first().data["capacity"] * 0.96)
    doubt = doubts.on_figures(certification)
    standing.transfer(certification.pk, to=world.rival_company.pk, reason="Sold", by=world.reviewer)
    with pytest.raises(Refusal, match="Nothing that was doubted has changed"):
        doubts.closed(world, doubt, "amended", change="listing")
    reviews.accept(report, world.reviewer)
    with pytest.raises(Refusal, match="name one of these"):
        doubts.closed(world, doubt, "amended")
    # 0.9 × 0.95 × 8.96 / 9 = 0.8512
    assert "K = 0.851" in doubts.closed(world, doubt, "amended", change="listing").change
    assert doubts.subjects() == []


def test_a_corrected_production_report_amends_its_term_and_then_carries_it(world, certification, client_of):
    test = renewals.passed(world, certification)
    renewals.accepted(world, renewals.corrected(world, test, 0, 0.94))
    address, sent = Doubt.objects.get().get_absolute_url(), {"decision": "amended", "reason": "Corrected"}
    assert client_of(world.reviewer).get(address).context["form"]["change"].value() == "report"
    assert "Choose what changed." in client_of(world.reviewer).post(f"{address}close/", sent).text
    assert "corrects the report" in doubts.closed(world, Doubt.objects.get(), "amended", change="report").change
    renewals.reopened(world, test)
    assert doubts.subjects() == [(certification.number, world.maker.name)]


def test_a_mistaken_withdrawal_is_taken_back_by_a_reviewer_and_leaves_its_trace(world, certification, client_of):
    record = doubts.withdrawn(world)
    with pytest.raises(PermissionDenied):
        actions.take_back_withdrawal("calibration", record.pk, reason="Wrong gauge", by=world.technician)
    address = reverse("evidence:take_back", args=["calibration", record.pk])
    client = client_of(world.reviewer)
    assert address in client.get(world.laboratory.get_absolute_url()).text
    assert "choose a day after" in client.post(address, {"reason": "No", "withdrawn_from": "2001-01-01"}).text
    assert client.post(address, {"reason": "Wrong gauge"}).status_code == 302
    record.refresh_from_db()
    assert record.status == "current"
    details = trail.history(world.laboratory).last().details
    assert (details["reason"], details["was_withdrawn_because"]) == ("Wrong gauge", "A private cause")
    assert "was taken back" in client.get(doubts.on_figures(certification).get_absolute_url()).text
    assert "is not withdrawn" in client.post(address, {"reason": "Again"}).text


def test_it_is_on_the_home_pages_and_the_certification_and_is_closed_from_its_page(world, certification, client_of):
    doubts.withdrawn(world)
    address = doubts.on_figures(certification).get_absolute_url()
    reviewer, engineer = client_of(world.reviewer), client_of(world.engineer)
    for client in (reviewer, engineer):
        for page in ("/", certification.get_absolute_url(), reverse("evidence:list")):
            assert address in client.get(page).text
    assert "A private cause" in reviewer.get(address).text
    assert "A private cause" not in engineer.get(address).text
    reviewer.post(f"{address}close/", {"decision": "stands", "reason": "Checked against another gauge"})
    assert "Checked against another gauge" in engineer.get(address).text
    assert address not in reviewer.get("/").text


def test_reviewers_are_reminded_each_month(world, certification):
    doubts.withdrawn(world)
    reminders = Mail.objects.filter(recipient=world.reviewer.email, body__contains="Decision on the doubt")
    counts = []
    for days in (1, 8, 9, 16, 80, 81, 111):
        with time_machine.travel(timezone.now() + days * DAY):
            sweep()
        counts.append(reminders.count())
    assert counts == [0, 1, 1, 2, 3, 3, 4]


@pytest.mark.real_signatures
def test_verification_directory_nameplate_check_and_api_agree(world, certification, client):
    renewals.passed(world, certification)
    certification.refresh_from_db()
    files = [certification.current.reports.get().file, certification.current.certificate]
    public, holder = Api(), Api(world.engineer)
    plate = {"number": certification.number, "size": "1D2", "set_pressure": 100, "fluid": "steam", "capacity": 600}

    def answers():
        entry = client.get(reverse("directory:detail", args=[certification.number])).text
        verified = [public.post("verify/", {"file": upload("a.pdf", read(file))}) for file in files]
        assert "A private cause" not in entry + str(verified)
        assert "Pressure gauge" not in entry + str(verified)
        return {
            *(not one["reliable"] for one in verified),
            "is in doubt" in entry,
            "In doubt" in client.get(reverse("directory:index")).text,
            public.get(f"directory/{certification}/")["in_doubt"],
            public.results("check/", year=timezone.localdate().year, **plate)[0]["in_doubt"],
            holder.get(f"certifications/{certification.pk}/")["in_doubt"],
            bool(holder.results("doubts/", open=True)),
        }

    assert answers() == {False}
    doubts.withdrawn(world)
    assert answers() == {True}
    assert public.get(f"directory/{certification}/")["status"] == "current"
    reviewer = Api(world.reviewer)
    for doubt in reviewer.results("doubts/"):
        assert reviewer.get(f"doubts/{doubt['id']}/")["grounds"][0]["reason"] == "A private cause"
        assert holder.get(f"doubts/{doubt['id']}/")["grounds"] == []
        reviewer.post(f"doubts/{doubt['id']}/close/", {"decision": "stands", "reason": "Checked"})
    assert answers() == {False}


def test_a_past_day_of_the_directory_keeps_its_answer(world, certification):
    today = timezone.localdate()
    with time_machine.travel(timezone.now() + 2 * DAY):
        doubts.withdrawn(world, day=today)
    with time_machine.travel(timezone.now() + 4 * DAY):
        doubts.closed(world, doubts.on_figures(certification))
    with time_machine.travel(timezone.now() + 6 * DAY):
        found = [Api().get(f"directory/{certification}/", as_of=today + days * DAY)["in_doubt"] for days in range(6)]
    assert found == [False, False, True, True, False, False]
