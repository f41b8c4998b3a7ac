import pytest

from certification.jobs import queue
from certification.jobs.models import Job
from certification.testruns.models import Run, Upload
from tests.factories import designs, reports, testruns
from tests.factories.api import Api, csv_of, row_of, upload
from tests.factories.organizations import PDF


@pytest.fixture
def series(world):
    return testruns.opened(world)


@pytest.fixture
def lab(world):
    return Api(world.technician)


def test_a_laboratory_opens_a_series_only_while_it_has_the_order(world, lab):
    place = {"revision_id": designs.revision(world).pk, "laboratory_id": world.laboratory.pk}
    setup = lab.get(f"laboratories/{world.laboratory.pk}/setup/")
    new = place | {"observer_id": setup["observers"][0]["id"], "method": "coefficient", "fluid": "steam"}
    lab.post("series/", new, expect=404)
    order = Api(world.engineer).post("orders/", place, expect=201)
    assert [size["name"] for size in lab.results("orders/")[0]["revision"]["sizes"]] == list(designs.SIZES)
    opened = lab.post("series/", new, expect=201)
    assert (opened["owner"]["name"], opened["verdict"]) == ("Example Valve Works", None)
    assert lab.get(f"series/{opened['id']}/drawing/") == PDF
    chosen = {"observer_id": world.observer.pk, "instrument_ids": [world.gauge.pk]}
    assert lab.post(f"series/{opened['id']}/setup/", chosen)["instruments"] == setup["instruments"]
    assert lab.post(f"orders/{order['id']}/end/")["ended_at"]
    lab.post("series/", new, expect=404)


def test_rows_are_judged_and_a_verdict_is_never_that_of_older_data(series, lab):
    rows, at = [row_of(run) for run in testruns.nine_runs()], f"series/{series.pk}/"
    assert lab.get(at + "evaluation/")["status"] == "no_runs"
    assert len(lab.post(at + "runs/", {"rows": rows})["added"]) == 9
    assert lab.get(at + "evaluation/")["status"] == "pending"
    queue.drain()
    result = lab.get(at + "evaluation/")["result"]
    assert (result["verdict"], result["results"][0]["certified"]) == ("acceptable", pytest.approx(0.855, abs=1e-3))
    assert len(lab.results("series/", verdict="acceptable")) == 1
    lab.post(at + "runs/", {"rows": [row_of(testruns.steam_run("V-200", kd=0.5))]})
    assert (lab.get(at + "evaluation/")["result"], lab.get(at)["verdict"]) == (None, None)
    assert lab.results("series/", verdict="acceptable") == []


def test_a_failed_evaluation_says_why_and_can_be_tried_again(series, lab):
    lab.post(f"series/{series.pk}/runs/", {"rows": [row_of(testruns.steam_run("V-1"))]})
    Job.objects.filter(name="testruns.evaluate").update(status="failed", error="The disk is full.")
    assert lab.get(f"series/{series.pk}/evaluation/")["error"] == "The disk is full."
    assert lab.post(f"series/{series.pk}/evaluation/retry/", expect=202)["status"] == "pending"


def test_metric_rows_are_converted_and_kept_as_entered(series, lab):
    row = row_of(testruns.steam_run("V-1"))
    del row["Capacity (lb/hr)"]
    (run,) = lab.post(f"series/{series.pk}/runs/", {"rows": [row | {"Capacity (kg/h)": 350}]})["added"]
    assert run["readings"]["capacity"] == pytest.approx(350 / 0.45359237)
    assert run["entered"]["capacity"] == "350 kg/h"


def test_a_file_is_previewed_then_recorded_once_and_kept(series, lab):
    rows, at = [row_of(run) | {"Operator": "A"} for run in testruns.nine_runs()], f"series/{series.pk}/"
    preview = lab.post(at + "runs/preview/", {"file": csv_of(rows)})
    assert len(preview["to_add"]) == 9
    assert {"heading": "Operator", "field": None, "unit": ""} in preview["columns"]
    assert not Run.objects.exists() and not Upload.objects.exists()
    assert "Operator" in lab.post(at + "runs/", {"file": csv_of(rows)})["notes"][0]
    again = lab.post(at + "runs/", {"file": csv_of(rows)})
    assert (again["added"], again["already_on_record"]) == ([], 9)
    (sheet,) = lab.results(at + "sheets/")
    assert lab.get(f"sheets/{sheet['id']}/file/") == csv_of(rows).read()
    assert [run["number"] for run in lab.results(at + "runs/", serial="v-103")] == [3]


@pytest.mark.parametrize("send", [lambda rows: {"rows": rows}, lambda rows: {"file": csv_of(rows)}])
def test_a_question_comes_with_the_answer_that_settles_it(series, lab, send):
    rows, at = [row_of(testruns.steam_run("V-1")) | {"Test date": "03/04/2021"}], f"series/{series.pk}/runs/"
    (question,) = lab.post(at, send(rows), expect=422)["questions"]
    assert "dmy" in [choice["answer"] for choice in question["choices"]]
    (run,) = lab.post(at, send(rows) | {"answers": {question["key"]: "dmy"}})["added"]
    assert run["readings"]["test_date"] == "2021-04-03"


def test_every_faulty_cell_is_named_and_nothing_is_stored(series, lab):
    rows = [row_of(run) for run in testruns.nine_runs()]
    rows[1]["Capacity (lb/hr)"], rows[4]["Set pressure (psig)"] = "n/a", 10**400
    error = lab.post(f"series/{series.pk}/runs/", {"rows": rows}, expect=422)
    assert [one["field"] for one in error["problems"]] == ["capacity", "set_pressure_psig"]
    assert error["problems"][0]["message"].startswith("Row 2, Capacity")
    assert not Run.objects.exists()


def test_what_was_entered_can_be_sent_back_as_a_correction(world, lab):
    series = testruns.opened(world)
    (run,) = lab.post(f"series/{series.pk}/runs/", {"rows": [row_of(testruns.steam_run("V-1"))]})["added"]
    correction = {"row": run["entered"] | {"capacity": "770 lb/hr"}, "reason": "Misread."}
    Api(world.engineer).post(f"runs/{run['id']}/correct/", correction, expect=403)
    corrected = lab.post(f"runs/{run['id']}/correct/", correction)
    assert corrected["readings"] == run["readings"] | {"capacity": 770}
    assert list(lab.get(f"runs/{run['id']}/")["corrections"][0]["changes"]) == ["capacity"]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_export_reads_back_as_the_same_runs(world, lab, kind):
    at = f"series/{testruns.evaluated(world).pk}/runs/"
    exported = upload(f"runs.{kind}", lab.get(at + "export/", format=kind))
    assert lab.post(at + "preview/", {"file": exported})["already_on_record"] == 9


def test_the_plan_and_the_workbooks(series, lab):
    plan = lab.get(f"series/{series.pk}/plan/")
    assert (len(plan["runs"]), plan["feasible"]) == (9, True)
    assert lab.get(f"series/{series.pk}/plan/workbook/").startswith(b"PK")
    assert lab.get(f"series/{series.pk}/workbook/", units="metric").startswith(b"PK")


def test_an_abandoned_series_takes_no_more_runs(world, series, lab):
    maker, at = Api(world.engineer), f"series/{series.pk}/"
    assert maker.results(at + "join/") == []
    maker.post(at + "join/", {"earlier_id": series.pk}, expect=422)
    maker.post(at + "share/", {"partner_id": world.rival_company.pk}, expect=422)
    assert maker.post(at + "abandon/", {"reason": "Wrong spring."})["abandon_reason"] == "Wrong spring."
    assert lab.post(at + "runs/", {"rows": [row_of(testruns.steam_run("V-1"))]}, expect=409)["code"] == "conflict"
    assert [one["action"] for one in lab.results(at + "history/")] == ["series.opened", "series.abandoned"]


def test_the_other_maker_of_a_combination_reads_its_series_but_not_the_drawing(world):
    revision = designs.revision(world, device_kind="disk-combination")
    maker, partner = Api(world.engineer), Api(world.rival)
    at = f"series/{testruns.opened(world, revision, method='combination').pk}/"
    (other,) = maker.results(at + "share/")
    assert maker.post(at + "share/", {"partner_id": other["id"]})["partner"] == other
    assert partner.get(at)["method"] == "combination"
    partner.get(at + "drawing/", expect=404)


def test_a_report_is_requested_followed_fetched_and_revised(world, lab):
    series = testruns.evaluated(world)
    report = lab.post(f"series/{series.pk}/reports/", {"units": "metric"}, expect=202)
    at = f"reports/{report['id']}/"
    assert (report["status"], report["metric"]) == ("rendering", True)
    lab.get(at + "file/", expect=409)
    Job.objects.filter(name="reports.render").update(status="failed", error="The disk is full.")
    assert lab.post(at + "retry/", expect=202)["rendering"]["status"] == "queued"
    queue.drain()
    assert [one["id"] for one in Api(world.observer).results("reports/to-sign/")] == [report["id"]]
    reports.sign(series.reports.get(), world.observer)
    assert [one["role"] for one in lab.get(at)["signatures"]] == ["observer"]
    assert len(lab.get(at + "file/")) == lab.get(at)["file"]["size"]
    assert lab.get(at + "evaluation/")["verdict"] == "acceptable"
    assert not lab.post(f"series/{series.pk}/revise/", {"reason": "A gauge was misread."})["frozen"]
    assert len(lab.results("reports/", status="superseded")) == 1
    assert lab.results(at + "history/", order="newest")[0]["action"] == "report.superseded"
