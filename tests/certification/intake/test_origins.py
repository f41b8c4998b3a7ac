"""The preview shows what came from around the table, and keeps its answers to that one file."""

import pytest
from django.urls import reverse

from certification.intake import actions
from certification.intake.models import RememberedAnswers
from tests.certification.intake.test_uploading import press, send
from tests.factories.api import Api, upload
from tests.factories.sheets import csv
from tests.factories.testruns import opened

HEADINGS = (
    "Serial,Size,Test date,Set pressure (psig),Pop 1 (psig),Pop 2 (psig),Reseat pressure (psig),"
    "Flow pressure (psig),Steam quality (%),Capacity (lb/hr),Remarks"
)
FIRST = "V-1,1D2,2025-03-14,50,49.6,50.2,48,55,99,428.6,"
SECOND = "V-2,1D2,2025-03-14,100,100,101,97,110,99,766.9,"
SHEET = csv("Barometer (psia),14.3", "", HEADINGS, FIRST, SECOND)


@pytest.fixture
def observer(world, client_of):
    return client_of(world.observer)


def test_a_value_from_the_title_block_stands_out_and_a_plain_cell_does_not(world, observer):
    series = opened(world)
    page = send(observer, series, SHEET).text
    assert "<strong>Barometer</strong> 14.3 psia (title block, B1): Rows 4, 5" in page
    assert page.count('class="from-elsewhere">14.3 psia') == 2
    assert '<td title="Cell J4">428.6 lb/hr</td>' in page
    answer = Api(world.observer).post(f"series/{series.pk}/runs/preview/", {"file": upload("runs.csv", SHEET)})
    assert answer["to_add"][0]["origins"]["barometer_psia"] == "title block, B1"


def test_answers_about_one_file_stay_in_sight_and_are_not_remembered(world, observer):
    page = send(observer, opened(world), SHEET.rstrip() + b"slight chatter at first")
    (question,) = page.context["preview"].questions
    barometer = [one.heading.startswith("Barometer") for one in page.context["preview"].table.columns].index(True)
    page = press(observer, page, "update", question_0=question.choices[0][0], **{f"column_{barometer}": "ignore"})
    assert page.context["preview"].answered == [question]
    assert len(page.context["pending"].answers) == 2
    assert "2 runs are now on record" in press(observer, page, "record").text
    assert RememberedAnswers.objects.get().answers == {}


def test_a_medium_that_contradicts_the_series_is_asked_about(world, observer):
    page = send(observer, opened(world), csv("Test medium,air", "", HEADINGS, FIRST))
    assert [question.key.partition(":")[0] for question in page.context["preview"].questions] == ["medium"]


def test_one_pop_is_corrected_and_the_mean_follows(world, observer):
    (run, _) = actions.record_runs(opened(world).pk, SHEET, by=world.observer).added
    at = reverse("intake:correct", args=[run.pk])
    shown = {field.name: field.value() or "" for field in observer.get(at).context["form"]}
    observer.post(at, shown | {"pop_2": "50.6", "reason": "Misread", "corrections_seen": 0})
    run.refresh_from_db()
    assert (run.data["pops_psig"], run.data["opening_pressure_psig"]) == ([49.6, 50.6], pytest.approx(50.1))
    assert set(run.corrections.get().changes) == {"pops_psig", "opening_pressure_psig"}


def test_pops_survive_an_export_and_a_correction_through_the_api(world):
    series, lab = opened(world), Api(world.observer)
    at = f"series/{series.pk}/runs/"
    run = lab.post(at, {"file": upload("runs.csv", SHEET)})["added"][0]
    again = lab.post(at + "preview/", {"file": upload("runs.csv", lab.get(at + "export/", format="csv"))})
    assert (again["already_on_record"], again["changed"]) == (2, [])
    correction = {"row": run["entered"] | {"capacity": "430 lb/hr"}, "reason": "Misread."}
    assert lab.post(f"runs/{run['id']}/correct/", correction)["readings"] == run["readings"] | {"capacity": 430}


def test_equal_means_of_pops_are_not_taken_for_one_value(world, observer):
    page = send(observer, opened(world), csv(HEADINGS, SECOND, SECOND.replace("V-2", "V-3")))
    assert len(page.context["preview"].rows) == 2 and page.context["preview"].borrowed == []
