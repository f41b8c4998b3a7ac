"""What each signing page shows, and what the signature keeps of it."""

from dataclasses import replace

import pytest
from django.urls import reverse
from django.utils.html import escape

from calculations.vocabulary import Severity
from certification.audit import trail
from certification.common.notation import symbols
from certification.reports.models import Signature
from certification.testruns import actions
from tests.factories import designs, reports, testruns
from tests.factories.api import Api
from tests.factories.organizations import PASSWORD


@pytest.fixture
def report(world):
    """A tenth run, made after the series was complete, is a warning."""
    runs = [*testruns.nine_runs(days_ago=2), testruns.steam_run("V-200")]
    return reports.rendered(world, testruns.evaluated(world, runs))


def copy_by_a_rival(world):
    revision = designs.revision(world, "RIVAL-TYPE", maker=world.rival_company)
    setup = {"laboratory_id": world.laboratory.pk, "observer_id": world.observer.pk}
    series = actions.open_series(revision.pk, method="coefficient", fluid="steam", by=world.rival, **setup)
    runs = [replace(run, serial=f"R{run.serial}") for run in testruns.nine_runs()]
    return testruns.evaluated(world, runs, series, by=world.rival)


def test_each_signer_is_shown_every_warning_and_assumption_and_the_signature_keeps_them(world, report, client_of):
    outcome = report.evaluation.outcome
    warnings = [one.message for one in outcome.findings if one.severity == Severity.WARNING]
    assumptions = [one.message for one in outcome.assumptions]
    assert warnings
    signers = [(world.observer, "reports:sign"), (world.engineer, "reports:sign"), (world.reviewer, "reviews:accept")]
    for person, route in signers:
        client, address = client_of(person), reverse(route, args=[report.pk])
        page = client.get(address).text
        assert client.post(address, {"password": PASSWORD}).status_code == 302
        signature = report.signatures.get(signer=person)
        assert signature.shown_on_page
        for message in (*warnings, *assumptions):
            assert symbols(message) in page
            assert any(message in notice["text"] for notice in signature.notices)
    afterwards = client_of(world.technician).get(report.get_absolute_url()).text
    assert afterwards.count("Shown on the signing page") == 3
    assert afterwards.count(symbols(warnings[0])) == 3
    assert trail.history(report).filter(details__notices_shown_on_page=True).count() == 3


@pytest.mark.parametrize("with_the_form", [True, False])
def test_nothing_is_signed_if_a_warning_came_after_the_page(world, report, client_of, with_the_form):
    client, address = client_of(world.observer), reverse("reports:sign", args=[report.pk])
    first_tab = client.get(address).context["showing"]
    copy_by_a_rival(world)
    if with_the_form:
        client.get(address)  # in a second tab, which is not the one that is signed
    again = client.post(address, {"password": PASSWORD} | ({"shown": first_tab} if with_the_form else {}))
    assert "have changed since this page was shown" in again.text
    assert "the same readings as runs 1 to 9" in again.text
    assert not report.signatures.exists()

    client.post(address, {"password": PASSWORD, "shown": again.context["showing"]})
    assert "the same readings as runs 1 to 9" in report.signatures.get().notices[0]["text"]


def test_a_signature_without_the_page_keeps_what_the_api_carried_and_claims_no_more(world, report, client_of):
    api = Api(world.observer)
    carried = api.get(f"reports/{report.pk}/")["notices"]
    client_of(world.observer).post(reverse("reports:sign", args=[report.pk]), {"password": PASSWORD})
    reports.sign(report, world.engineer)
    signatures = api.get(f"reports/{report.pk}/")["signatures"]
    assert carried
    assert [(one["notices"], one["shown_on_page"]) for one in signatures] == [(carried, False)] * 2
    assert "Shown on the signing page" not in client_of(world.observer).get(report.get_absolute_url()).text


def test_the_record_does_not_tell_one_signer_what_only_another_may_see(world, report, client_of):
    copy_by_a_rival(world)
    reports.sign(report, world.observer)  # whose laboratory tested both

    def read_by(person):
        page = client_of(person).get(report.get_absolute_url()).text
        return (
            page + str(Api(person).get(f"reports/{report.pk}/")) + str(Api(person).get(f"reports/{report.pk}/history/"))
        )

    assert "RIVAL-TYPE" in read_by(world.observer)
    assert "RIVAL-TYPE" in read_by(world.reviewer)
    for_the_maker = read_by(world.engineer)
    assert "Another series has the same readings" in for_the_maker
    assert "RIVAL-TYPE" not in for_the_maker
    assert escape(world.rival_company.name) not in for_the_maker
    assert "same readings" not in read_by(world.technician)


def test_a_signature_from_before_the_record_was_kept_says_so(world, report, client_of):
    reports.sign(report, world.observer)
    Signature.objects.update(notices=None)  # as the migration leaves it
    assert "No record was kept" in client_of(world.engineer).get(report.get_absolute_url()).text
    assert Api(world.engineer).get(f"reports/{report.pk}/")["signatures"][0]["notices"] is None
