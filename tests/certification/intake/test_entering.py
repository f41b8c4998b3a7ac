import io
import json

import openpyxl
import pytest
from django.urls import reverse

from calculations.vocabulary import Fluid
from certification.intake import actions
from tests.factories import designs, testruns
from tests.factories.testruns import opened

RUN = {
    **{"serial": "V-1", "size": "1D2", "test_date": "2025-03-14", "set_pressure_psig": "100"},
    **{"opening_pressure_psig": "100", "reseat_pressure_psig": "97", "flow_pressure_psig": "110", "capacity": "766.9"},
}
"""Its K_D is 766.9 / (51.5 × 0.1257 × 124.7) = 0.95."""


@pytest.fixture
def series(world):
    return opened(world)


@pytest.fixture
def post(world, series, client_of):
    def send(route, rows, **answers):
        draft = json.dumps({"rows": rows, "units": {"capacity": "lb/hr"}, "answers": answers})
        return client_of(world.observer).post(reverse(route, args=[series.pk]), {"draft": draft}).json()

    return send


def test_each_row_is_checked_by_itself(post, series):
    second, third = RUN | {"serial": "V-2", "reseat_pressure_psig": "90"}, RUN | {"serial": "V-3", "capacity": "x"}
    rows = post("intake:check", [RUN, {}, second, third])["rows"]
    assert {number: row["summary"] for number, row in rows.items()} == {
        "1": "Counts: K_D 0.95",
        "3": "Does not count",
        "4": "Cannot be recorded yet",
    }
    assert "blowdown" in rows["3"]["messages"][0].lower()
    assert rows["4"]["fields"] == ["capacity"]
    assert not series.runs.exists()


def test_the_check_knows_the_runs_on_record(post, series):
    assert post("intake:grid", [RUN]) == {"location": series.get_absolute_url()}
    assert post("intake:check", [RUN])["rows"]["1"]["summary"] == "Already on record"
    assert "V-1" in str(post("intake:check", [RUN | {"capacity": "770"}]))


def test_the_grid_asks_and_records_all_or_none(post, series):
    rows = [RUN, RUN | {"serial": "V-2", "test_date": "03/04/2025"}]
    assert "3 April 2025 or 4 March 2025" in post("intake:grid", rows)["problems"][0]
    assert not series.runs.exists()
    post("intake:grid", rows, date_order="dmy")
    assert [str(run.test_date) for run in series.runs.all()] == ["2025-03-14", "2025-04-03"]


@pytest.mark.parametrize(
    ("typed", "answer", "summary"),
    [
        ({"remarks": "chattered a little"}, "chatter", "Does not count"),
        ({"remarks": "chattered a little"}, "counts", "Counts: K_D 0.95"),
        ({"remarks": "seat leaks"}, "void", "Does not count"),
    ],
)
def test_a_question_about_a_row_is_answered_in_the_grid(post, series, typed, answer, summary):
    rows = [RUN | typed]
    checked = post("intake:check", rows)
    (question,) = checked["questions"]
    assert checked["rows"]["1"]["tone"] != "good" and answer in dict(question["choices"])
    answers = {question["key"]: answer}
    checked = post("intake:check", rows, **answers)
    assert (checked["rows"]["1"]["summary"], checked["questions"]) == (summary, [question])
    assert post("intake:grid", rows, **answers) == {"location": series.get_absolute_url()}


def test_a_void_row_is_no_fault_of_the_grid(post):
    checked = post("intake:check", [RUN | {"void": "rig leak"}])
    assert (checked["rows"]["1"]["summary"], checked["general"]) == ("Does not count", [])


@pytest.mark.parametrize("draft", ["", "[]", '{"rows": [1], "units": {}, "answers": {}}', '{"rows": [{"a": 1}]}'])
def test_a_broken_draft(world, series, client_of, draft):
    answer = client_of(world.observer).post(reverse("intake:grid", args=[series.pk]), {"draft": draft})
    assert "did not arrive whole" in answer.json()["problems"][0]


@pytest.fixture
def correct(world, series, client_of):
    metric = RUN | {"capacity": "347,86 kg/h", "flow_pressure_psig": "8,5977 bara", "superheat_f": "2 K"}
    (run,) = actions.record_runs(series.pk, [metric | {"steam_quality_pct": "0,99 fraction"}], by=world.observer).added
    client, address = client_of(world.observer), reverse("intake:correct", args=[run.pk])
    shown = {
        field.name: "" if field.value() is None else field.value() for field in client.get(address).context["form"]
    }
    return lambda **changes: client.post(address, shown | {"reason": "Mistyped"} | changes)


def test_a_correction_changes_only_what_was_touched(correct, series):
    before = series.runs.get()
    assert "Nothing was changed" in correct().text
    assert correct(capacity="350").status_code == 302
    run = series.runs.get()
    assert run.data == before.data | {"capacity": pytest.approx(350 / 0.45359237)}
    assert run.entered == before.entered | {"capacity": "350 kg/h"}
    assert "corrected since you opened it" in correct(serial="V-9").text


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"capacity": "350", "reason": " "}, "required"),
        ({"capacity": "lots"}, "Capacity: “lots” is not a number"),
        ({"capacity": "1,234"}, "1234 or 1.234"),
        ({"remarks": "chattered badly"}, "Choose yes or no under Chatter."),
    ],
)
def test_a_bad_correction_is_refused(correct, series, changes, words):
    assert words in correct(**changes).text
    assert not series.runs.get().corrections.exists()


def test_a_correction_names_the_remark_that_keeps_a_run_void(world, series, client_of):
    void = RUN | {"capacity": "766.9 lb/hr", "remarks": "VOID"}
    (run,) = actions.record_runs(series.pk, [void], by=world.observer).added
    client, address = client_of(world.observer), reverse("intake:correct", args=[run.pk])
    shown = {one.name: "" if one.value() is None else one.value() for one in client.get(address).context["form"]}
    sent = shown | {"void": "", "reason": "Wrong row"}
    assert "This remark marks the run void" in client.post(address, sent).text
    client.post(address, sent | {"remarks": ""})
    assert "void" not in series.runs.get().data


def test_the_maker_cannot_correct_the_laboratory_s_run(correct, world, series, client_of):
    address = reverse("intake:correct", args=[series.runs.get().pk])
    assert [client_of(user).get(address).status_code for user in (world.engineer, world.rival)] == [403, 404]


def test_the_steam_run_of_a_series_on_air_has_a_place_for_its_quality(world, client_of):
    series = testruns.opened(world, designs.revision(world, fluids=["steam", "air"]), fluid="air")
    client = client_of(world.observer)
    blank = openpyxl.load_workbook(io.BytesIO(client.get(reverse("intake:blank", args=[series.pk])).content))
    assert {"Steam quality (%)", "Capacity (lb/hr)", "Capacity (SCFM)"} <= set(next(blank["Runs"].values))
    run = testruns.steam_run("S-1", fluid=Fluid.STEAM, steam_quality_pct=None)
    stored = testruns.evaluated(world, [run], series).runs.get()
    assert "steam_quality_pct" in client.get(reverse("intake:correct", args=[stored.pk])).context["form"].fields
