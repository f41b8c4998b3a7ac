"""Misfiled runs are voided by consent. They stay visible, and count nowhere."""

import io
import json
from dataclasses import replace
from datetime import timedelta
from zipfile import ZipFile

import pytest
import time_machine
from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader

from calculations.errors import Refusal
from calculations.evaluation.inputs import Run
from certification.amendments import actions
from certification.amendments.steps import next_step
from certification.evidence.queries import unclosed
from certification.files.store import read
from certification.intake.actions import record_runs
from certification.jobs import queue
from certification.organizations.actions.people import remove_member
from certification.register import archive
from certification.renewals import actions as production
from certification.reviews.changes import since
from certification.signing import authority
from certification.testruns.actions import join_series
from certification.testruns.explanations import excluded_runs
from certification.testruns.matches import matching_series
from certification.testruns.presentation import shown_runs
from certification.testruns.readiness import blockers
from certification.verification.checking import check
from tests.factories import designs, organizations, renewals, reports, reviews, testruns
from tests.factories.amendments import amended, proposed
from tests.factories.api import Api, csv_of, row_of
from tests.factories.renewals import GOOD, SHORT, fresh
from tests.factories.testruns import nine_runs, steam_run

KIND = "void-misfiled"


def upload(world, series, runs, name="other-job.csv"):
    record_runs(series.pk, csv_of([row_of(run) for run in runs]).read(), by=world.technician, name=name)
    queue.drain()
    series.refresh_from_db()
    return series.uploads.last()


@pytest.fixture
def misfiled(world):
    """Run 1 is another job's, from before the laboratory was accepted. Runs 2 to 10 give K = 0.855."""
    series = testruns.opened(world)
    long_ago = timezone.localdate().replace(year=1999, day=1)
    upload(world, series, [steam_run("X-1", kd=0.70, test_date=long_ago)])
    return testruns.evaluated(world, nine_runs(), series)


def test_it_needs_the_observer_and_then_a_reviewer(world, misfiled, client_of):
    amendment = proposed(KIND, misfiled, world.engineer, sheets=[misfiled.uploads.get()])
    assert next_step(amendment).people == [world.observer]
    assert amendment.get_absolute_url() in client_of(world.observer).get("/").text
    with pytest.raises(Refusal, match="still needs the consent of the Authorized Observer"):
        actions.confirm(amendment.pk, by=world.reviewer)
    for user in (world.engineer, world.technician, world.reviewer):
        with pytest.raises(PermissionDenied):
            actions.consent(amendment.pk, by=user)
    client_of(world.observer).post(reverse("amendments:consent", args=[amendment.pk]))
    assert misfiled.runs.count() == 10
    actions.confirm(amendment.pk, by=world.reviewer)
    assert misfiled.runs.count() == 9


def test_another_observer_consents_for_one_who_has_left(world, misfiled):
    amendment = proposed(KIND, misfiled, world.engineer, runs=[misfiled.runs.first()])
    colleague = organizations.observer("colleague", world.laboratory)
    remove_member(world.observer.memberships.get().pk, by=world.technician)
    assert next_step(amendment).people == [colleague]


def test_the_runs_count_nowhere_and_keep_their_numbers(world, misfiled, client_of):
    assert any("was not accepted" in one for one in blockers(misfiled))
    stray = misfiled.runs.first()
    amendment = amended(KIND, misfiled, world.technician, sheets=[stray.upload])
    assert any(one.startswith("Without these runs, the verdict is “Acceptable") for one in amendment.consequences)
    assert misfiled.current_evaluation.outcome.results[0].certified == 0.855
    assert blockers(misfiled) == []
    assert [(one.record.number, one.result.serial) for one in shown_runs(misfiled)][:2] == [(2, "V-101"), (3, "V-102")]
    testruns.evaluated(world, [steam_run("V-200", steam_quality_pct=90.0)], misfiled)
    assert [str(one.record) for one in excluded_runs(misfiled, misfiled.evaluation.outcome)] == ["Run 11 (V-200)"]
    client = client_of(world.engineer)
    assert "Run 1 (X-1)" in client.get(misfiled.get_absolute_url()).text.partition("Misfiled runs")[2]
    assert "counts nowhere" in client.get(stray.get_absolute_url()).text
    (listed,) = Api(world.engineer).results(f"series/{misfiled.pk}/misfiled-runs/")
    assert (listed["number"], listed["misfiling"]["reason"]) == (1, "It was a mistake.")


def test_the_sheet_then_matches_nothing_in_its_right_series(world):
    wrong, right = testruns.opened(world), testruns.opened(world)
    sheet = upload(world, wrong, nine_runs())
    upload(world, right, nine_runs())
    assert list(matching_series(right)) == [wrong.pk]
    amended(KIND, wrong, world.observer, sheets=[sheet])
    assert matching_series(right) == matching_series(wrong) == {}
    assert wrong.standing == "no verdict yet"
    upload(world, wrong, nine_runs())
    assert (wrong.standing, wrong.runs.first().number) == ("acceptable", 10)


@pytest.mark.real_documents
def test_the_report_and_the_archive_show_them(world, misfiled):
    amended(KIND, misfiled, world.technician, runs=[misfiled.runs.first()])
    certification = reviews.certified(world, misfiled)
    pdf = read(misfiled.reports.get().file)
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split())
    assert "Test Observer as the Authorized Observer and Test Reviewer as reviewer" in text
    checked = check(pdf, authority.roots_pem())
    assert (checked.outcome, checked.data["misfiled"][0]["runs"][0]["readings"]["serial"]) == ("valid", "X-1")
    with archive.build(certification, world.engineer) as file, ZipFile(file) as members:
        assert any("other-job" in name for name in members.namelist())
        assert "voided as misfiled" in json.dumps(json.loads(members.read("certification.json")))


def test_a_run_that_others_replace_does_not_go_alone(world):
    runs = nine_runs((0.80, *testruns.NINE_KD[1:]))
    again = [replace(nine_runs()[0], serial=serial, replaces="V-101") for serial in ("V-201", "V-202")]
    series = testruns.evaluated(world, [*runs, *again])
    with pytest.raises(Refusal, match="Void or correct these too"):
        proposed(KIND, series, world.engineer, runs=[series.runs.first()])
    with pytest.raises(Refusal, match="Choose a sheet or a run"):
        proposed(KIND, series, world.engineer)
    with pytest.raises(Refusal, match="valid choice"):
        proposed(KIND, series, world.engineer, runs=[testruns.evaluated(world).runs.first()])


def test_after_signatures_the_report_is_superseded_and_the_next_says_what_went(world, client_of):
    series = testruns.evaluated(world, [steam_run("X-1", "1D2", 120), *nine_runs()])
    first = reports.submitted(world, series)
    amended(KIND, series, world.engineer, runs=[series.runs.first()])
    first.refresh_from_db()
    assert (first.status, series.frozen) == ("superseded", False)
    second = reports.submitted(world, series)
    assert since(first, second) == ["Run 1 (X-1) was voided as misfiled."]
    assert "Voiding of misfiled runs" in client_of(world.reviewer).get(reverse("reviews:detail", args=[second.pk])).text


def test_a_reviewer_does_not_confirm_more_than_the_page_showed(world, client_of):
    report, client = reports.submitted(world), client_of(world.reviewer)
    amendment = proposed(KIND, report.series, world.observer, runs=[report.series.runs.first()])

    def shown():
        return {"shown": client.get(amendment.get_absolute_url()).context["form"]["shown"].value()}

    before, address = shown(), reverse("amendments:confirm", args=[amendment.pk])
    reviews.accept(report, world.reviewer)
    assert "has changed since this page was shown" in client.post(address, before, follow=True).text
    assert "The amendment is in effect." in client.post(address, shown(), follow=True).text


def test_a_listed_figure_goes_if_the_other_runs_do_not_support_it(world):
    series = testruns.evaluated(world)
    certification = reviews.certified(world, series)
    amendment = amended(KIND, series, world.technician, runs=[series.runs.first()])
    assert any("loses K = 0.855" in one for one in amendment.consequences)
    assert (renewals.status(certification), series.reports.get().status) == ("withdrawn", "superseded")


def test_a_figure_that_they_support_stays_in_doubt(world):
    series = testruns.evaluated(world, [steam_run("X-1", "1D2", 120), *nine_runs()])
    certification = reviews.certified(world, series)
    amended(KIND, series, world.technician, runs=[series.runs.first()])
    assert (renewals.status(certification), series.reports.get().status) == ("pending", "accepted")
    assert unclosed().get().certification == certification


def disks(size):
    figures = {"set_pressure_psig": 15, "opening_pressure_psig": 15, "flow_pressure_psig": 16}
    figures |= {"size": size, "lot": size, "test_date": timezone.localdate()}
    return [Run(serial=f"{size}-{one}", flow_resistance=one, **figures) for one in (1.0, 1.1, 1.2)]


def test_runs_that_joined_another_series_stop_it_too(world):
    revision = designs.revision(world, "EX-DISK", device_kind="rupture-disk", fluids=["air"], designator="UD")
    one_size = testruns.evaluated(world, disks("1D2"), testruns.opened(world, revision, "one-size", "air"))
    reports.submitted(world, one_size)
    three = testruns.evaluated(
        world, disks("1.5G3") + disks("2J3"), testruns.opened(world, revision, "three-size", "air")
    )
    copies = join_series(three.pk, earlier_id=one_size.pk, by=world.engineer)
    with pytest.raises(Refusal, match="go only together"):
        proposed(KIND, three, world.engineer, runs=copies[:1])
    amended(KIND, one_size, world.engineer, runs=[one_size.runs.first()])
    assert "voided as misfiled in the one-size series" in " ".join(blockers(three))


class TestProductionSamples:
    @pytest.fixture
    def certification(self, world):
        certification = reviews.certified(world)
        renewals.passed(world, certification)
        return certification

    @pytest.fixture
    def failed(self, world, certification):
        """Another job had the same serials, and one low run."""
        test = renewals.scheduled(world, certification)
        runs = [renewals.run_of(one, kd) for one, kd in zip(test.samples.all(), (GOOD, SHORT), strict=True)]
        upload(world, test.series, runs)
        return fresh(test)

    def test_the_test_can_then_pass_or_be_cancelled(self, world, failed):
        with pytest.raises(Refusal):
            production.cancel_test(failed.pk, reason="Wrong sheet", by=world.reviewer)
        amendment = amended(KIND, failed.series, world.technician, sheets=[failed.series.uploads.get()])
        assert any("counts against the device: Run 2" in one for one in amendment.consequences)
        assert production.cancel_test(failed.pk, reason="Wrong sheet", by=world.reviewer).outcome == "cancelled"

    def test_it_works_after_the_revocation_and_past_days_keep_their_answer(self, world, certification, failed):
        production.record_failure(failed.pk, reason="It failed.", by=world.reviewer)
        production.revoke_now(failed.pk, reason="It failed.", by=world.reviewer)
        revoked_on = timezone.localdate()
        with time_machine.travel(timezone.now() + timedelta(days=3)):
            amended(KIND, failed.series, world.engineer, sheets=[failed.series.uploads.get()])
            assert (fresh(failed).outcome, renewals.status(certification)) == ("open", "current")
            assert renewals.status(certification, on=str(revoked_on)) == "revoked"
            assert renewals.accepted(world, renewals.flowed(world, failed)).outcome == "passed"

    def test_a_term_that_misfiled_runs_earned_ends(self, world, certification):
        test = certification.permissions.get().production_tests.get()
        with time_machine.travel(timezone.now() + timedelta(days=3)):
            amended(KIND, test.series, world.observer, runs=list(test.series.runs.all()))
            assert (fresh(test).outcome, renewals.status(certification)) == ("open", "lapsed")
        assert renewals.status(certification) == "current"
        assert test.series.reports.get().status == "superseded"
