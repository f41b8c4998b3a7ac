from datetime import timedelta

import pytest
import time_machine
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import timezone

from calculations.errors import Refusal
from certification.audit import trail
from certification.common.errors import Conflict, Unavailable
from certification.jobs import housekeeping, queue, runner
from certification.jobs.models import Job
from certification.jobs.registry import KINDS, job

pytestmark = pytest.mark.django_db
ERRORS = {"refusal": Refusal("No such size."), "outage": Unavailable("The disk is full."), "bug": KeyError("private")}


@pytest.fixture(autouse=True)
def ran():
    calls, kinds = [], dict(KINDS)
    KINDS.clear()

    def work(note="", error=""):
        calls.append(note)
        if error:
            raise ERRORS[error]

    job("test.work")(work)
    job("test.bulk", priority=5)(work)
    job("test.daily", daily=True)(work)
    yield calls
    KINDS.clear()
    KINDS.update(kinds)


def fresh(queued):
    return Job.objects.get(pk=queued.pk)


def test_jobs_run_once_and_what_people_wait_for_goes_first(ran):
    for name, note in (("test.bulk", "c"), ("test.work", "a"), ("test.work", "b")):
        queue.enqueue(name, note=note)
    assert (queue.drain(), queue.drain()) == (3, 0)
    assert ran == ["a", "b", "c"]


def test_a_job_goes_with_the_transaction_that_queued_it(django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks() as rings, transaction.atomic():
        queue.enqueue("test.work")
        transaction.set_rollback(True)
    assert not rings and not Job.objects.exists()


def test_a_refusal_fails_at_once_with_its_sentence():
    queued = queue.enqueue("test.work", error="refusal")
    queue.drain()
    assert (fresh(queued).status, fresh(queued).error, fresh(queued).attempts) == ("failed", "No such size.", 1)


@pytest.mark.parametrize(("error", "shown"), [("outage", "The disk is full."), ("bug", runner.UNEXPECTED)])
def test_other_errors_wait_ever_longer_and_then_fail(error, shown):
    waits = []
    with time_machine.travel(timezone.now().replace(microsecond=0), tick=False) as clock:
        queued = queue.enqueue("test.work", error=error)
        while queue.drain() and fresh(queued).unfinished:
            waits.append(round((fresh(queued).due_at - timezone.now()).total_seconds()))
            clock.shift(waits[-1])
    assert waits == [5, 20, 80]
    assert (fresh(queued).status, fresh(queued).error) == ("failed", shown)


def test_a_running_job_is_taken_over_only_when_its_lease_has_run_out():
    queue.enqueue("test.work")
    Job.objects.update(status="running", attempts=1, due_at=timezone.now() + timedelta(hours=1))
    assert queue.drain() == 0
    Job.objects.update(due_at=timezone.now())
    assert queue.drain() == 1


def test_only_a_failed_job_is_retried_and_only_once(world, ran):
    queued = queue.enqueue("test.work", subject=world.maker, error="refusal")
    queue.drain()
    queue.retry(queued.pk, by=world.engineer)
    with pytest.raises(Conflict):
        queue.retry(queued.pk, by=world.engineer)
    assert queue.latest("test.work", world.maker).unfinished
    assert queue.latest("test.work", world.rival_company) is None
    assert queue.drain() == 1
    assert [entry.sentence for entry in trail.history(queued)] == ["Job retried by Test Engineer."]


def test_daily_jobs_follow_the_bodys_calendar(settings, ran):
    settings.TIME_ZONE = "America/New_York"
    for moment, runs in (("2030-03-04 23:00Z", 1), ("2030-03-05 04:59Z", 0), ("2030-03-05 05:01Z", 1)):
        with time_machine.travel(moment):
            queue.enqueue_daily()
            assert queue.drain() == runs


def test_tidying_never_uncovers_an_old_failure(world):
    queue.enqueue("test.work", subject=world.maker, error="refusal")
    for company in (world.maker, world.rival_company):
        queue.enqueue("test.work", subject=company)
    queue.drain()
    with time_machine.travel(timezone.now() + timedelta(days=31)):
        housekeeping.tidy()
    assert queue.latest("test.work", world.maker).status == "done"
    assert queue.latest("test.work", world.rival_company) is None


def test_a_page_stops_spinning_when_no_worker_comes():
    queued = queue.enqueue("test.work")
    assert "spinner" in render_to_string("jobs/progress.html", {"job": queued, "doing": "Evaluating"})
    queued.due_at -= timedelta(minutes=1)
    notice = render_to_string("jobs/progress.html", {"job": queued, "doing": "Evaluating"})
    assert "no worker has taken it up" in notice and "spinner" not in notice
