import subprocess
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.utils import timezone

from calculations.errors import Refusal
from certification.common.errors import Conflict
from certification.files.store import location
from certification.jobs.models import Mail
from certification.organizations.models import Membership
from certification.reports import actions
from certification.reports.queries import awaiting_signature
from certification.signing.models import FailedAttempt
from tests.factories import testruns
from tests.factories.organizations import person
from tests.factories.reports import rendered, sign, submitted


def told(words):
    return {mail.recipient.partition("@")[0] for mail in Mail.objects.filter(subject__contains=words)}


@pytest.mark.real_documents
def test_three_people_sign_in_turn_and_poppler_agrees(world):
    report = rendered(world)
    assert told("ready for your signature") == {"observer"}
    assert (list(awaiting_signature(world.observer)), list(awaiting_signature(world.engineer))) == ([report], [])
    with pytest.raises(Conflict, match="does not wait for your signature"):
        sign(report, world.engineer)

    report = sign(report, world.observer)
    assert told("ready for the signature of") == {"engineer"}
    with pytest.raises(Conflict, match="frozen"):
        testruns.evaluated(world, [testruns.steam_run("V-200")], report.series)
    with pytest.raises(Conflict, match="not in review"):
        actions.countersign(report, by=world.reviewer)

    report = sign(report, world.engineer)
    assert told("submitted for review") == {"reviewer", "engineer", "observer"}
    actions.countersign(report, by=world.reviewer)

    assert report.status == "accepted"
    found = subprocess.run(["pdfsig", "-nocert", location(report.file)], capture_output=True, text=True).stdout
    assert found.count("Signature Validation: Signature is Valid.") == 3
    assert found.count("- Total document signed") == 1
    for name in ("Test Observer", "Test Engineer", "Test Reviewer"):
        assert f"Common Name: {name}" in found


def test_nobody_else_signs_and_a_wrong_password_is_counted(world):
    report = rendered(world)
    for user in (world.technician, world.reviewer, person("draughtsman", world.maker)):
        with pytest.raises(PermissionDenied):
            sign(report, user)
    with pytest.raises(Http404):
        sign(report, world.rival)
    with pytest.raises(Refusal, match="password is wrong"):
        actions.sign_report(report.pk, by=world.observer, password="a guess")
    assert (report.signatures.count(), FailedAttempt.objects.count()) == (0, 1)


def test_nobody_fills_two_roles(world):
    Membership.objects.create(organization=world.maker, user=world.observer, is_signer=True)
    report = sign(rendered(world), world.observer)
    with pytest.raises(Conflict, match="already, as Authorized Observer"):
        sign(report, world.observer)
    report = sign(report, world.engineer)

    Membership.objects.create(organization=world.body, user=world.engineer, is_signer=True)
    with pytest.raises(PermissionDenied):
        actions.countersign(report, by=world.engineer)
    world.maker.memberships.update(ended_at=timezone.now())
    with pytest.raises(Conflict, match="already, as Manufacturer"):
        actions.countersign(report, by=world.engineer)


def test_a_report_of_older_data_is_not_signed(world):
    report = rendered(world)
    testruns.evaluated(world, [testruns.steam_run("V-200")], report.series)
    assert not awaiting_signature(world.observer)
    with pytest.raises(Conflict, match="has changed since"):
        sign(report, world.observer)


def test_a_calibration_withdrawn_later_stops_the_next_signature(world):
    report = submitted(world)
    world.gauge.calibrations.update(withdrawn_from=timezone.localdate() - timedelta(days=1))
    with pytest.raises(Conflict, match="no valid calibration"):
        actions.countersign(report, by=world.reviewer)


def test_an_observer_who_leaves_after_signing_holds_nothing_up(world):
    report = sign(rendered(world), world.observer)
    world.observer.memberships.update(ended_at=timezone.now())
    assert sign(report, world.engineer).status == "submitted"
