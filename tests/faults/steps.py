"""Steps that leave their job to a worker, and what must hold once it has run."""

from certification.audit import trail
from certification.jobs import queue
from certification.operations import integrity
from certification.reports import actions as reports
from certification.testruns import actions as series_actions
from certification.testruns.actions.state import EVALUATE
from tests.factories import testruns


def add_runs(world, series):
    series_actions.add_runs(series.pk, [series_actions.NewRun(run) for run in testruns.nine_runs()], by=world.engineer)


def assert_evaluated_once(series):
    assert queue.latest(EVALUATE, series).status == "done"
    assert [evaluation.verdict for evaluation in series.evaluations.all()] == ["acceptable"]
    assert trail.history(series).filter(action="series.evaluated").count() == 1
    assert not list(integrity.problems())


def assert_rendered_once(report):
    report.refresh_from_db()
    assert queue.latest(reports.RENDER, report).status == "done"
    assert report.file
    actions = [entry.action for entry in trail.history(report)]
    assert len(actions) == len(set(actions))
    assert not list(integrity.problems())
