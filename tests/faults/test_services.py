import os
import signal
from contextlib import contextmanager

from django.db import connection
from django.urls import reverse

from certification.files.models import StoredFile
from certification.jobs import queue
from certification.jobs.mail import DELIVER, send_mail
from certification.reports import actions as reports
from tests.factories import reports as report_factory
from tests.factories import testruns
from tests.factories.organizations import PASSWORD
from tests.faults.steps import add_runs, assert_evaluated_once, assert_rendered_once
from tests.harness.processes import answer, wait_until
from tests.harness.visitor import Visitor


def test_redis_stops_during_a_submission_and_comes_back_empty(installation, world, redis_server, smtp, client_of):
    report = report_factory.rendered(world)
    report_factory.sign(report, world.observer)
    series = testruns.opened(world)
    installation.start("beat")
    installation.start_worker()
    installation.wait_for_jobs()
    smtp.messages.clear()

    os.kill(redis_server.process.pid, signal.SIGSTOP)  # at first it takes connections and never answers
    add_runs(world, series)
    redis_server.stop()
    signed = client_of(world.engineer).post(reverse("reports:sign", args=[report.pk]), {"password": PASSWORD})
    assert signed.status_code == 302 and report.signatures.count() == 2
    assert "The broker cannot be reached" in client_of(world.administrator).get("/status/").text

    redis_server.start()
    installation.wait_for_jobs()
    assert_evaluated_once(series)
    assert len(smtp.to(world.reviewer)) == 1


def test_a_worker_that_loses_redis_in_the_middle_of_a_job_goes_on_afterwards(installation, world, redis_server):
    first, second = testruns.opened(world), testruns.opened(world)
    add_runs(world, first)
    with installation.holding_up_the_trail() as held_up:
        worker = installation.start_worker()
        held_up()
        redis_server.stop()
    wait_until(lambda: "ConnectionError" in worker.log, "the worker to miss Redis", worker)
    redis_server.start()
    add_runs(world, second)
    installation.wait_for_jobs()
    assert_evaluated_once(first)
    assert_evaluated_once(second)


def test_the_database_restarts_under_a_worker_and_a_web_process(installation, world, postgres):
    series, engineer = testruns.opened(world), Visitor(world.engineer)
    add_runs(world, series)
    site = installation.start_web()
    installation.start("beat")
    with installation.holding_up_the_trail() as held_up:
        worker = installation.start_worker()
        held_up()
        postgres.stop()
    try:
        status, page = engineer.get(site + series.get_absolute_url())
        assert answer(f"{site}/healthz") == status == 503
        assert b"The database cannot be reached." in page
    finally:
        postgres.start()
        connection.close()

    installation.wait_for_jobs()
    assert worker.running
    assert_evaluated_once(series)
    assert engineer.get(site + series.get_absolute_url())[0] == 200


def test_refused_mail_fails_visibly_and_is_sent_once_on_retry(installation, world, smtp, client_of):
    smtp.refusing = True
    [mail] = send_mail(world.engineer, subject="Prüfbericht ready", body="It is ready.")
    installation.start("beat")
    installation.start_worker(RELIEFCERT_JOB_RETRY="0.0001")
    installation.wait_for_jobs()
    job, administrator = queue.latest(DELIVER, mail), client_of(world.administrator)
    assert job.failed and job.attempts == 8
    page = administrator.get("/status/").text
    assert f"Mail to {world.engineer.email}" in page and "451" in page

    smtp.refusing = False
    administrator.post(reverse("operations:retry_all"))
    installation.wait_for_jobs()
    assert len(smtp.to(world.engineer, "Prüfbericht ready")) == 1


@contextmanager
def unwritable(store):
    """As when a volume is not mounted. Permissions alone would not stop root."""
    aside = store.rename(store.with_name("aside"))
    store.touch()
    try:
        yield
    finally:
        store.unlink()
        aside.rename(store)


def test_an_unwritable_store_fails_a_render_visibly_until_it_is_mended(installation, world, settings, client_of):
    series = testruns.evaluated(world, testruns.nine_runs()[:1])  # a short report, since each attempt lays it out
    engineer = client_of(world.engineer)
    files = StoredFile.objects.count()
    installation.start("beat")
    installation.start_worker(RELIEFCERT_JOB_RETRY="0.01")
    with unwritable(settings.FILES_ROOT):
        report = reports.request_report(series.pk, by=world.engineer)
        installation.wait_for_jobs()
        page = engineer.get(report.get_absolute_url()).text
        assert "The file store cannot be written" in page and "Try again" in page
        assert "uploads and reports fail" in client_of(world.administrator).get("/status/").text
    assert StoredFile.objects.count() == files

    engineer.post(reverse("reports:retry", args=[report.pk]))
    installation.wait_for_jobs()
    assert_rendered_once(report)
