"""A reading that was left out is named before the runs are recorded, and comes in with the next sheet."""

import pytest
from django.urls import reverse

from calculations.errors import Refusal
from certification.intake import actions
from certification.jobs import queue
from certification.testruns.models import Correction
from tests.certification.intake.test_uploading import press, send
from tests.factories.sheets import csv
from tests.factories.testruns import opened

HEADINGS = (
    "Serial,Size,Test date,Set pressure (psig),Opening pressure (psig),Reseat pressure (psig),"
    "Capacity (lb/hr),Steam quality (%),Flow pressure (psig)"
)
FIRST = "V-1,1D2,2025-03-14,50,50,48,428.6,99,"
SECOND = "V-2,1D2,2025-03-14,100,100,97,766.9,99,110"
THIRD = "V-3,1D2,2025-03-14,150,150,146,1105.1,99,165"


@pytest.fixture
def observer(world, client_of):
    return client_of(world.observer)


@pytest.fixture
def series(world, observer):
    series = opened(world)
    press(observer, send(observer, series, csv(HEADINGS, FIRST, SECOND)), "record")
    queue.drain()
    return series


def test_the_preview_names_a_missing_reading(world, observer):
    series = opened(world)
    page = send(observer, series, csv(HEADINGS, FIRST, SECOND)).text
    assert "Row 2. This stops the signatures: the flow pressure is not recorded" in page
    assert "Readings are missing" not in send(observer, series, csv(HEADINGS, SECOND)).text


def test_the_series_leads_to_the_run_that_lacks_it(series, observer):
    lacking, whole = (reverse("testruns:run", args=[run.pk]) for run in series.runs.all())
    step = observer.get(series.get_absolute_url()).text.partition("Next step")[2].partition("</section>")[0]
    assert lacking in step
    assert whole not in step
    assert "the flow pressure is not recorded" in observer.get(lacking).text
    assert "Missing readings" not in observer.get(whole).text


def test_the_filled_sheet_corrects_the_run_and_then_offers_its_new_rows(series, observer):
    page = send(observer, series, csv(HEADINGS, FIRST + "55", SECOND, THIRD))
    assert "Correct 1 run<" in page.text
    assert "Give a reason" in press(observer, page, "complete", reason=" ").text
    assert not Correction.objects.exists()

    page = press(observer, page, "complete", reason="Left out")
    correction = Correction.objects.get()
    assert correction.reason == "Left out (from “runs.csv”)"
    assert list(correction.changes) == ["flow_pressure_psig"]
    press(observer, page, "record")
    assert [run.data["flow_pressure_psig"] for run in series.runs.all()] == [55, 110, 165]


def test_completing_alone_takes_no_row_that_changes_a_reading(world, series):
    def complete(row):
        pending = actions.send_sheet(series.pk, "a.csv", csv(HEADINGS, row), by=world.observer)
        return actions.complete_from_pending(series.pk, version=pending.version, reason="Left out", by=world.observer)

    with pytest.raises(Refusal, match="adds no reading"):
        complete(FIRST.replace("428.6", "430") + "55")
    assert complete(FIRST + "55")[0].data["flow_pressure_psig"] == 55


def test_the_maker_cannot_complete_what_the_laboratory_entered(world, series, client_of):
    engineer = client_of(world.engineer)
    page = send(engineer, series, csv(HEADINGS, FIRST + "55"))
    assert "Only the laboratory can correct them" in page.text
    assert press(engineer, page, "complete", reason="Left out").status_code == 403
    assert not Correction.objects.exists()


def test_a_reading_that_stops_the_report_is_named_and_led_to_as_well(world, observer):
    series = opened(world)
    page = send(observer, series, csv(HEADINGS, SECOND.replace(",97,", ",,")))
    assert "Row 2: the reseat pressure of V-2 is not recorded" in page.text
    press(observer, page, "record")
    queue.drain()
    assert "Send the sheet again" in observer.get(series.get_absolute_url()).text
