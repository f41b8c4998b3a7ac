"""A corrected sheet that is sent again offers its changed rows as corrections."""

import pytest

from calculations.errors import Refusal
from certification.common.errors import Conflict
from certification.intake import actions
from certification.jobs import queue
from certification.testruns.models import Correction
from tests.certification.intake.test_uploading import press, send
from tests.factories.sheets import csv
from tests.factories.testruns import opened

HEADINGS = (
    "Serial,Size,Test date,Set pressure (psig),Opening pressure (psig),Reseat pressure (psig),"
    "Flow pressure (psig),Steam quality (%),Capacity (lb/hr),Void"
)
FIRST = "V-1,1D2,2025-03-14,50,50,48,55,99,428.6,"
SECOND = "V-2,1D2,2025-03-14,100,100,90,110,99,766.9,"
"""Its blowdown is too long, so it does not count."""
SECOND_AGAIN = "V-2,1D2,2025-03-14,100,100,97,110,99,770.2,"
THIRD = "V-3,1D2,2025-03-14,150,150,146,165,99,1105.1,"


@pytest.fixture
def observer(world, client_of):
    return client_of(world.observer)


@pytest.fixture
def series(world):
    series = opened(world)
    actions.record_runs(series.pk, csv(HEADINGS, FIRST, SECOND), by=world.engineer)
    return series


def offers(page):
    return [(one.place, one.record.number, one.choice) for one in page.context["preview"].outlook.changed]


def capacities(series):
    return [run.data.get("capacity") for run in series.runs.all()]


def test_a_changed_row_is_shown_beside_its_run_and_corrects_it_with_a_reason(series, observer):
    sheet = csv(HEADINGS, FIRST.replace("428.6", "482.6"), SECOND, THIRD)
    page = send(observer, series, sheet)
    assert offers(page) == [("Row 2", 1, "correct")]
    assert "428.6 lb/hr" in page.text and "482.6 lb/hr" in page.text
    assert "First say what to do with those rows" in press(observer, page, "record").text
    assert capacities(series) == [428.6, 766.9]

    page = press(observer, page, "complete", reason="Digits swapped")
    assert Correction.objects.get().reason == "Digits swapped (from “runs.csv”)"
    press(observer, page, "record")
    assert capacities(series) == [482.6, 766.9, 1105.1]
    for old_or_new in (sheet, csv(HEADINGS, FIRST, SECOND)):
        assert "Every run in this file is on record already" in send(observer, series, old_or_new).text


def test_a_mistyped_serial_is_corrected_and_not_counted_twice(series, observer):
    page = send(observer, series, csv(HEADINGS, FIRST.replace("V-1", "V-7"), SECOND))
    press(observer, page, "complete", reason="Misread")
    assert [run.data["serial"] for run in series.runs.all()] == ["V-7", "V-2"]


def test_a_second_test_of_a_valve_is_a_new_run(series, observer):
    assert offers(send(observer, series, csv(HEADINGS, FIRST, SECOND, SECOND_AGAIN))) == []
    next_day = FIRST.replace("03-14", "03-15").replace("428.6", "430")
    assert offers(send(observer, series, csv(HEADINGS, next_day))) == [("Row 2", 1, "add")]

    page = send(observer, series, csv(HEADINGS, SECOND_AGAIN))
    assert offers(page) == [("Row 2", 2, "add")]
    page = press(observer, page, "record", changed_0="correct")
    assert "Nothing is on record yet" in page.text
    press(observer, press(observer, page, "update", changed_0="add"), "record")
    assert capacities(series) == [428.6, 766.9, 770.2]
    assert not Correction.objects.exists()


def test_a_choice_holds_for_its_own_file_only(world, series, observer):
    sheet = csv(HEADINGS, SECOND_AGAIN, THIRD)
    press(observer, press(observer, send(observer, series, sheet), "update", changed_0="leave"), "record")
    assert capacities(series) == [428.6, 766.9, 1105.1]
    assert offers(send(observer, series, sheet)) == [("Row 2", 2, "add")]


def test_a_correction_that_would_be_refused_is_refused_in_the_preview(series, observer):
    page = send(observer, series, csv(HEADINGS, FIRST.replace("2025", "2199")))
    assert "is in the future" in page.text
    assert 'value="complete"' not in page.text


def test_only_the_old_figures_that_were_shown_are_corrected(world, series):
    series.refresh_from_db()
    pending = actions.send_sheet(series.pk, "a.csv", csv(HEADINGS, FIRST.replace("428.6", "429")), by=world.observer)
    actions.record_again(series.pk, csv(HEADINGS, FIRST.replace("428.6", "430")), reason="Typo", by=world.engineer)
    with pytest.raises(Conflict):
        shown = {"version": pending.version, "data_version": series.data_version}
        actions.correct_from_pending(series.pk, reason="Typo", by=world.observer, **shown)


@pytest.mark.parametrize("row", [f"{FIRST}VOID", "V-1,1D2,2025-03-14,50,,,,,428.6,VOID"])
def test_only_the_laboratory_voids_a_run_on_record_which_keeps_its_readings(world, series, observer, client_of, row):
    sheet = csv(HEADINGS, row, SECOND)
    assert "can mark it void" in send(client_of(world.engineer), series, sheet).text
    with pytest.raises(Refusal, match="can mark it void"):
        actions.record_again(series.pk, sheet, reason="Meter fault", by=world.engineer)

    press(observer, send(observer, series, sheet), "complete", reason="Meter fault")
    assert list(Correction.objects.get().changes) == ["void"]
    assert "Every run in this file is on record already" in send(observer, series, sheet).text
    queue.drain()
    page = observer.get(series.get_absolute_url()).text
    assert "Its value would have been 0.9499" in page
    assert "Run 1 (V-1) does not count, and is not explained" in page


def test_a_correction_cannot_void_a_run_and_change_what_it_showed(world, series):
    row = dict(zip(HEADINGS.split(","), f"{FIRST}VOID".replace("428.6", "440").split(","), strict=True))
    with pytest.raises(Refusal, match="keeps its readings while it is void"):
        actions.correct_from_row(series.runs.first().pk, row, reason="Meter fault", by=world.observer)


def test_a_correction_settles_a_remark_on_chatter_by_the_column_and_keeps_it_settled(world, series):
    row = dict(zip(HEADINGS.split(","), FIRST.split(","), strict=True)) | {"Remarks": "slight chatter on closing"}
    run = series.runs.first()
    with pytest.raises(Refusal, match="speaks of chatter"):
        actions.correct_from_row(run.pk, row, reason="From the log", by=world.observer)
    run = actions.correct_from_row(run.pk, row | {"Chatter": "no"}, reason="From the log", by=world.observer)
    assert (run.data["remarks"], run.data["chatter"]) == ("slight chatter on closing", False)
    run = actions.correct_from_row(run.pk, row | {"Capacity (lb/hr)": "430"}, reason="Misread", by=world.observer)
    assert run.data["capacity"] == 430
