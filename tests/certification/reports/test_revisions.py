import pytest
from django.http import Http404

from calculations.errors import Refusal
from certification.common.errors import Conflict
from certification.jobs import queue
from certification.reports import actions, document
from certification.reports.models import Report, Status
from certification.testruns import actions as series_actions
from certification.testruns.models import Evaluation
from tests.factories import testruns
from tests.factories.reports import countersigned, rendered, sign, submitted


def statuses():
    return list(Report.objects.order_by("revision").values_list("status", flat=True))


def add_run(world, series):
    series_actions.add_runs(series.pk, [series_actions.NewRun(testruns.steam_run("V-200"))], by=world.engineer)


def test_a_request_says_what_is_missing(world):
    series = testruns.opened(world)
    with pytest.raises(Refusal, match="no runs yet"):
        actions.request_report(series.pk, by=world.engineer)
    add_run(world, series)
    with pytest.raises(Conflict, match="being evaluated"):
        actions.request_report(series.pk, by=world.engineer)
    for outsider in (world.rival, world.reviewer):
        with pytest.raises(Http404):
            actions.request_report(series.pk, by=outsider)


def test_asking_twice_gives_one_report_unless_the_units_differ(world):
    series = testruns.evaluated(world)
    first = actions.request_report(series.pk, by=world.engineer)
    assert actions.request_report(series.pk, by=world.technician) == first
    world.technician.metric = True
    assert actions.request_report(series.pk, by=world.technician).metric
    assert statuses() == ["superseded", "rendering"]


def test_a_rendering_overtaken_by_new_runs_is_dropped(world, monkeypatch):
    series = testruns.evaluated(world)
    report = actions.request_report(series.pk, by=world.engineer)
    monkeypatch.setattr(document, "render", lambda report: add_run(world, series) or b"%PDF-")
    actions.render_report(report.pk)
    report.refresh_from_db()
    assert (report.status, report.file) == ("superseded", None)


def test_rendering_again_keeps_the_first_bytes(world):
    report = rendered(world)
    actions.render_report(report.pk)
    assert Report.objects.get().file == report.file


def test_a_result_of_earlier_rules_is_not_signed_but_evaluated_again(world):
    report = rendered(world)
    result = report.evaluation.result
    result["results"][0]["certified"] = 0.9
    Evaluation.objects.update(result=result)
    with pytest.raises(Conflict, match="rules have been corrected"):
        sign(report, world.observer)
    with pytest.raises(Conflict, match="being evaluated"):
        actions.request_report(report.series_id, by=world.engineer)
    queue.drain()
    assert actions.request_report(report.series_id, by=world.engineer).evaluation.outcome.results[0].certified == 0.855


def test_a_revision_withdraws_an_undecided_report(world):
    report = submitted(world)
    with pytest.raises(Refusal, match="Give a reason"):
        actions.revise(report.series_id, by=world.engineer, reason=" ")
    series = actions.revise(report.series_id, by=world.technician, reason="A gauge was misread")
    with pytest.raises(Conflict, match="open for changes already"):
        actions.revise(series.pk, by=world.engineer, reason="Again")
    with pytest.raises(Conflict, match="Superseded"):
        actions.countersign(report, by=world.reviewer)
    assert not rendered(world, series).signatures.exists()
    assert statuses() == ["superseded", "awaiting_observer"]


def test_a_returned_report_can_be_revised_and_a_rejected_one_cannot(world):
    report = sign(rendered(world), world.observer)
    Report.objects.update(status=Status.REJECTED)
    with pytest.raises(Conflict, match="final"):
        actions.revise(report.series_id, by=world.engineer, reason="Once more")
    Report.objects.update(status=Status.RETURNED)
    assert not actions.revise(report.series_id, by=world.engineer, reason="As asked").frozen
    assert statuses() == ["returned"]


def test_an_accepted_report_stands_until_the_next_is_accepted(world):
    series = actions.revise(countersigned(world).series_id, by=world.engineer, reason="A serial was mistyped")
    second = submitted(world, series)
    assert statuses() == ["accepted", "submitted"]
    actions.countersign(second, by=world.reviewer)
    assert statuses() == ["superseded", "accepted"]
