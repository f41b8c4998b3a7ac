import os
import signal

from certification.jobs import queue
from certification.jobs.models import Job
from certification.reports import actions as reports
from certification.testruns.actions.state import EVALUATE
from tests.factories import testruns
from tests.faults.steps import add_runs, assert_evaluated_once, assert_rendered_once
from tests.harness.processes import wait_until


def test_workers_killed_in_an_evaluation_and_in_a_render(installation, world):
    series = testruns.opened(world)
    report = reports.request_report(testruns.evaluated(world).pk, by=world.engineer)
    add_runs(world, series)
    with installation.holding_up_the_trail() as held_up:
        victims = [installation.start("worker") for _ in range(2)]
        installation.start("beat")
        held_up(2)
        for victim in victims:
            victim.kill()
    report.refresh_from_db()
    assert not series.evaluations.exists() and not report.file

    installation.start_worker()
    installation.wait_for_jobs()

    assert queue.latest(EVALUATE, series).attempts == queue.latest(reports.RENDER, report).attempts == 2
    assert_evaluated_once(series)
    assert_rendered_once(report)


def test_a_worker_that_stalls_past_its_lease_does_not_repeat_the_work(installation, world):
    series = testruns.opened(world)
    add_runs(world, series)
    installation.start("beat")
    with installation.holding_up_the_trail() as held_up:
        slow = installation.start_worker()
        held_up()
        os.kill(slow.pid, signal.SIGSTOP)
    installation.start_worker()
    wait_until(lambda: queue.latest(EVALUATE, series).attempts == 2, "the second worker to take over")
    os.kill(slow.pid, signal.SIGCONT)
    installation.wait_for_jobs()
    assert_evaluated_once(series)


def test_a_long_job_keeps_its_lease_and_a_hung_one_ends_visibly_failed(installation, world, client_of):
    series = testruns.opened(world)
    add_runs(world, series)
    job = queue.latest(EVALUATE, series)
    Job.objects.filter(pk=job.pk).update(last_attempt=1)
    with installation.holding_up_the_trail() as held_up:
        hung = installation.start_worker(RELIEFCERT_JOB_LIMIT="6")
        held_up()
        lease = queue.latest(EVALUATE, series).due_at
        assert hung.wait() == 1
    assert queue.latest(EVALUATE, series).due_at > lease
    assert "evaluate_series" in hung.log

    installation.start("beat")
    installation.start_worker()
    installation.wait_for_jobs()
    engineer = client_of(world.engineer)
    page = engineer.get(series.get_absolute_url()).text
    assert "The worker stopped before the work was done." in page
    assert "Try again" in page and "data-job-watch" not in page

    engineer.post(f"{series.get_absolute_url()}retry/")
    installation.wait_for_jobs()
    assert_evaluated_once(series)
