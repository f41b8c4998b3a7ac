import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.utils import timezone

from calculations.errors import Refusal
from certification.common.errors import Conflict
from certification.jobs.models import Mail
from certification.organizations.models import Calibration, Membership
from certification.register.models import Certification
from certification.register.status import status_on
from certification.reviews import actions
from tests.factories import reports, reviews, testruns
from tests.factories.organizations import person


@pytest.fixture
def report(world):
    return reports.submitted(world)


def test_acceptance_signs_certifies_and_tells(world, report):
    accepted = reviews.accept(report, world.reviewer)
    certification = Certification.objects.get()
    assert [one.role for one in accepted.signatures.all()] == ["observer", "manufacturer", "reviewer"]
    assert (certification.number, [one.value for one in certification.current.figures]) == ("RC-00001", [0.855])
    assert status_on(certification, timezone.localdate()) == "pending"
    told = Mail.objects.filter(subject=f"{report} was accepted")
    assert {one.recipient for one in told} == {world.engineer.email, world.observer.email}
    assert "RC-00001" in told[0].body
    with pytest.raises(Conflict, match="not in review"):
        reviews.accept(report, world.reviewer)


def test_only_a_reviewer_with_the_right_password_accepts(world, report):
    with pytest.raises(Refusal, match="password is wrong"):
        actions.accept_report(report.pk, password="another", by=world.reviewer)
    with pytest.raises(PermissionDenied):
        reviews.accept(report, world.engineer)
    for outsider in (world.rival, world.administrator):
        with pytest.raises(Http404):
            reviews.accept(report, outsider)
    assert not Certification.objects.exists()


def test_whoever_had_a_part_in_the_tests_decides_nothing_even_after_leaving(world):
    report = reports.submitted(world, testruns.evaluated(world, by=world.technician))
    colleague = person("colleague", world.maker)
    Membership.objects.filter(user__in=[world.observer, world.engineer, world.technician]).update(
        ended_at=timezone.now()
    )
    for user in (world.observer, world.engineer, world.technician, colleague):
        Membership.objects.create(organization=world.body, user=user, is_signer=True)
        with pytest.raises(PermissionDenied):
            reviews.accept(report, user)
        with pytest.raises(PermissionDenied):
            actions.reject_report(report.pk, reason="No", by=user)


def test_a_calibration_withdrawn_after_submission_stops_the_acceptance(world, report):
    Calibration.objects.update(withdrawn_from=timezone.localdate())
    with pytest.raises(Refusal, match="no valid calibration"):
        reviews.accept(report, world.reviewer)
    assert report.signatures.count() == 2
    assert not Certification.objects.exists()


@pytest.mark.parametrize("kds", [testruns.NINE_KD[:8], (*testruns.NINE_KD[:8], 0.80)])
def test_any_other_verdict_is_accepted_as_a_record_only(world, kds):
    report = reviews.accepted(world, testruns.evaluated(world, testruns.nine_runs(kds)))
    assert report.status == "accepted"
    assert not Certification.objects.exists()


@pytest.mark.parametrize(
    ("decide", "status"), [(actions.return_report, "returned"), (actions.reject_report, "rejected")]
)
def test_returning_and_rejecting_need_a_reason_and_pass_it_on(world, report, decide, status):
    with pytest.raises(Refusal, match="Give a reason"):
        decide(report.pk, reason=" ", by=world.reviewer)
    assert decide(report.pk, reason="Run 3 is unclear.", by=world.reviewer).status == status
    assert "Run 3 is unclear." in Mail.objects.get(subject__endswith=status, recipient=world.engineer.email).body
    with pytest.raises(Conflict):
        reviews.accept(report, world.reviewer)


def test_an_assigned_report_is_decided_by_its_assignee(world, report):
    second = person("second", world.body, is_signer=True)
    with pytest.raises(Refusal, match="Assignee"):
        actions.assign(report.pk, assignee_id=world.engineer.pk, by=world.reviewer)
    actions.assign(report.pk, assignee_id=second.pk, by=world.reviewer)
    assert Mail.objects.get(subject__contains="assigned").recipient == second.email
    with pytest.raises(Conflict, match="assigned to"):
        reviews.accept(report, world.reviewer)
    assert reviews.accept(report, second).status == "accepted"
