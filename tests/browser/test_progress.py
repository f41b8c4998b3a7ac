from datetime import timedelta

from django.utils import timezone
from playwright.sync_api import expect

from certification.jobs import queue
from certification.jobs.models import Job
from certification.testruns.actions.state import EVALUATE
from tests.factories import testruns


def waiting_page(log_in, world):
    series = testruns.evaluated(world)
    series.data_version += 1
    series.save()
    waiting = {"due_at": timezone.now() + timedelta(hours=1), "arguments": {"series_id": series.pk}, "last_attempt": 4}
    job = Job.objects.filter(pk=Job.objects.create(name=EVALUATE, subject=queue.reference(series), **waiting).pk)
    page = log_in(world.engineer)
    page.goto(series.get_absolute_url())
    expect(page.get_by_text("This page updates by itself.")).to_be_visible()
    return page, job


def test_a_waiting_page_follows_its_job_to_failure_and_on_to_the_verdict(log_in, world):
    page, job = waiting_page(log_in, world)
    job.update(error="The disk is full.")
    expect(page.get_by_text("It will be tried again by itself.")).to_be_visible()
    job.update(status="failed")
    page.get_by_role("button", name="Try again").click()

    expect(page.get_by_text("Series evaluated.")).to_have_count(2)
    expect(page.locator("[data-job-watch]")).to_have_count(0)


def test_a_job_that_ends_does_not_cut_short_the_way_to_another_page(log_in, world):
    page, job = waiting_page(log_in, world)
    held = []
    page.route("**/designs/", lambda route: held.append(route))
    with page.expect_request("**/designs/"):
        page.evaluate("setTimeout(() => location.assign('/designs/'))")
    job.update(due_at=timezone.now())
    queue.drain()
    for _ in range(2):  # the first may have been sent before the job ended
        assert page.wait_for_event("request").resource_type == "fetch"
    held[0].continue_()
    page.wait_for_url("**/designs/")
