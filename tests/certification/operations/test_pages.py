import pytest
from django.test import Client
from django.urls import reverse

from certification.common.errors import Unavailable
from certification.jobs import worker
from certification.jobs.mail import send_mail
from certification.jobs.models import Job
from certification.operations import queries


def test_health_needs_no_login_and_says_what_is_alive(db, client):
    worker.beat("worker", "somewhere:1")
    assert client.get("/healthz").json() == {"database": True, "worker": True, "scheduler": False}


def test_only_the_bodys_administrators_see_the_status_and_retry(world, client_of):
    job = Job.objects.create(name="jobs.tidy", status="failed", last_attempt=0, error="It <b>broke</b>.")
    for user in (world.reviewer, world.engineer):
        assert client_of(user).get("/status/").status_code == 403
        assert client_of(user).post(reverse("operations:retry", args=[job.pk])).status_code == 403
        assert client_of(user).post(reverse("operations:retry_all")).status_code == 403
    administrator = client_of(world.administrator)
    page = administrator.get("/status/").text
    assert "No worker is running" in page and "It &lt;b&gt;broke" in page
    administrator.post(reverse("operations:retry", args=[job.pk]))
    assert Job.objects.get(pk=job.pk).unfinished


def test_the_outbox_is_for_the_demo_and_shows_ones_own_mail(world, client_of, settings):
    send_mail(world.engineer, subject="Mine", body="<b>bold</b>", link="/status/")
    send_mail(world.rival, subject="Theirs", body="")
    assert client_of(world.engineer).get("/outbox/").status_code == 404
    settings.DEMO = True
    page = client_of(world.engineer).get("/outbox/").text
    assert "Mine" in page and "Theirs" not in page and "<b>bold" not in page
    assert f'href="{settings.SITE_URL}/status/"' in page


def test_the_demo_shows_mail_to_people_without_an_account_to_those_who_have_logged_in(world, client_of, settings):
    send_mail("newcomer@example.org", subject="Join us", body="")
    send_mail(world.rival, subject="Theirs", body="")
    assert client_of(world.engineer).get("/outbox/?to=newcomers").status_code == 404
    settings.DEMO = True
    page = client_of(world.engineer).get("/outbox/?to=newcomers").text
    assert "Join us" in page and "Theirs" not in page
    assert Client().get("/outbox/?to=newcomers").status_code == 302


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [(Unavailable("The disk is full."), 503, "The disk is full."), (KeyError("private"), 500, "Something went wrong")],
)
def test_a_failure_gets_a_clear_page(db, monkeypatch, error, status, words):
    def fail(role):
        raise error

    monkeypatch.setattr(queries, "heartbeats", fail)
    response = Client(raise_request_exception=False).get("/healthz")
    assert response.status_code == status
    assert words in response.text and "private" not in response.text


def test_a_request_past_the_limit_is_refused_unread(client, settings):
    settings.MAX_REQUEST_MB = 1
    big = {"data": b"x" * (2**20 + 1), "content_type": "text/csv"}
    page, api = client.post("/accounts/login/", **big), client.post("/api/v1/anything/", **big)
    assert page.status_code == api.status_code == 413
    assert "up to 1 MB" in page.text and "up to 1 MB" in api.json()["detail"]


def test_an_expired_form_says_what_to_do(db):
    response = Client(enforce_csrf_checks=True).post("/accounts/login/")
    assert response.status_code == 403 and "Load the form again" in response.text
