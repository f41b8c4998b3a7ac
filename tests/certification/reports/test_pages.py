import pytest
from django.urls import reverse

from calculations.errors import Refusal
from certification.jobs import queue
from certification.reports import actions, document
from certification.reports.models import Report
from tests.factories import testruns
from tests.factories.organizations import PASSWORD
from tests.factories.reports import rendered


def address(route, record):
    return reverse(f"reports:{route}", args=[record.pk])


@pytest.mark.real_signatures
def test_from_request_to_submission_and_a_new_revision(world, client_of):
    series = testruns.evaluated(world, by=world.technician)
    engineer, observer = client_of(world.engineer), client_of(world.observer)
    assert "Preparing the PDF" in engineer.post(address("request", series), follow=True).text
    report = Report.objects.get()
    assert engineer.get(address("download", report)).status_code == 404
    queue.drain()
    assert "Read and sign" not in engineer.get(address("detail", report)).text
    assert "Read and sign" in observer.get(address("detail", report)).text

    form = observer.get(address("sign", report)).text
    assert "I witnessed these tests" in form and "Test Technician" in form
    refused = observer.post(address("sign", report), {"password": "a guess"}).text
    assert "password is wrong" in refused and "a guess" not in refused
    for client in (observer, engineer):
        assert (
            "signature has been added" in client.post(address("sign", report), {"password": PASSWORD}, follow=True).text
        )
    assert (
        "already, as Manufacturer" in engineer.post(address("sign", report), {"password": PASSWORD}, follow=True).text
    )
    assert b"".join(engineer.get(address("download", report))).count(b"/ETSI.CAdES.detached") == 2

    engineer.post(address("revise", series), {"reason": "A gauge was misread"})
    assert "A gauge was misread" in observer.get(address("detail", report)).text


def test_a_rival_sees_nothing(world, client_of):
    report, rival = rendered(world), client_of(world.rival)
    assert str(report) in client_of(world.technician).get(reverse("reports:list")).text
    assert str(report) not in rival.get(reverse("reports:list")).text
    for route in ("detail", "download", "sign"):
        assert rival.get(address(route, report)).status_code == 404
    for route, record in (("sign", report), ("retry", report), ("request", report.series), ("revise", report.series)):
        assert rival.post(address(route, record), {"password": PASSWORD, "reason": "Spite"}).status_code == 404


def test_a_failed_rendering_can_be_tried_again(world, client_of, monkeypatch):
    def fail(report):
        raise Refusal("No fonts.")

    report, client = actions.request_report(testruns.evaluated(world).pk, by=world.engineer), client_of(world.engineer)
    with monkeypatch.context() as patch:
        patch.setattr(document, "render", fail)
        queue.drain()
    page = client.get(address("detail", report)).text
    assert "No fonts." in page and address("retry", report) in page
    client.post(address("retry", report))
    queue.drain()
    assert Report.objects.get().status == "awaiting_observer"
