"""A verdict with a blocker can go into a report. It is never signed, and never looks like a pass."""

import subprocess
from dataclasses import replace

import pytest
from django.urls import reverse

from certification.common.errors import Conflict
from certification.common.notation import symbols
from certification.files.store import location
from certification.jobs import queue
from certification.jobs.models import Mail
from certification.testruns.actions import NewRun, correct_run
from tests.factories import renewals, reports, reviews, testruns
from tests.factories.api import Api

GREEN = ("✓</span> Acceptable", "✓</span> Passed")


@pytest.fixture
def series(world):
    first, *rest = testruns.nine_runs()
    return testruns.evaluated(world, [replace(first, steam_quality_pct=None), *rest])


def blocking(series):
    (assumption,) = (one for one in series.evaluation.outcome.assumptions if one.blocking)
    return assumption.message


def test_the_report_is_made_and_is_signed_only_once_the_reading_is_on_record(world, series):
    report = reports.rendered(world, series)
    with pytest.raises(Conflict, match=r"(?s)quality.*Prepare a new report"):
        reports.sign(report, world.observer)
    assert Mail.objects.filter(subject__contains="is provisional, and cannot be signed yet").exists()
    assert not Mail.objects.filter(subject__contains="ready for your signature").exists()
    correct_run(series.runs.first().pk, NewRun(testruns.nine_runs()[0]), reason="Left out", by=world.technician)
    queue.drain()
    assert reviews.certified(world, series).current.figures[0].value == 0.855


def test_no_page_shows_it_in_green(world, series, client_of):
    report, engineer = reports.rendered(world, series), client_of(world.engineer)
    lists = [reverse("testruns:list"), reverse("reports:list"), series.revision.design.get_absolute_url()]
    for address in (*lists, series.get_absolute_url(), report.get_absolute_url()):
        page = engineer.get(address).text
        assert "Provisional: acceptable" in page
        assert not any(mark in page for mark in GREEN)
    for record in (series, report):
        assert symbols(blocking(series)) in engineer.get(record.get_absolute_url()).text
    assert str(series) not in engineer.get(reverse("testruns:list"), {"standing": "acceptable"}).text
    assert b"Provisional: acceptable" in engineer.get(reverse("testruns:list"), {"export": "csv"}).getvalue()
    assert "its verdict is provisional" in engineer.get("/").text
    assert "cannot be signed yet" in client_of(world.observer).get("/").text


def test_samples_with_a_blocker_have_not_passed_yet(world, client_of):
    test = renewals.flowed(world, renewals.scheduled(world, reviews.certified(world)), steam_quality_pct=None)
    page = client_of(world.engineer).get(test.get_absolute_url()).text
    assert page.count("Provisional: passed") == 2
    assert not any(mark in page for mark in GREEN)


@pytest.mark.real_documents
def test_the_pdf_says_so_on_every_page(world, series):
    file = location(reports.rendered(world, series).file)
    text = subprocess.run(["pdftotext", file, "-"], capture_output=True, text=True, check=True).stdout
    pages = [" ".join(page.split()) for page in text.split("\f")[:-1]]
    assert "cannot be signed as it stands. This report certifies nothing." in pages[0]
    assert all("provisional: acceptable" in page.lower() for page in pages)
    assert blocking(series) in " ".join(pages)
    assert "Figure to certify" not in " ".join(pages)


def test_the_api_says_so_and_still_makes_the_report(world, series):
    api = Api(world.engineer)
    state = api.get(f"series/{series.pk}/evaluation/")
    for answer in (state, state["result"]):
        assert (answer["signable"], answer["provisional"]) == (False, True)
        assert blocking(series) in answer["assumptions"]
        assert "quality" in answer["blockers"][0]
    assert (state["result"]["verdict"], state["report_blockers"]) == ("acceptable", [])
    assert api.results("series/")[0]["provisional"]
    report = api.post(f"series/{series.pk}/reports/", expect=202)
    assert report["provisional"]
    assert "quality" in report["obstacles"][0]
