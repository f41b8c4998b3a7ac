import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.urls import reverse

from calculations.errors import Refusal
from certification.jobs.models import Mail
from certification.register.models import Certification
from certification.reviews import actions
from certification.reviews.queries import waiting_revisions
from tests.factories import designs, register, reports, reviews


def listed():
    return Certification.objects.get().current.revision.number


def decide(world, revision, decision):
    return actions.decide_design(revision.pk, decision=decision, reason="As the drawing shows", by=world.reviewer)


def test_changes_without_tests_are_listed_once_every_one_of_them_is_confirmed(world):
    second = reviews.revised(register.certification(world).current.revision, "editorial")
    third = reviews.revised(second, "editorial")
    assert list(waiting_revisions()) == [second, third]
    decide(world, third, "confirmed")
    assert listed() == 1
    decide(world, second, "confirmed")
    assert (listed(), Certification.objects.get().current.figures) == (3, (register.K,))
    assert not waiting_revisions()
    with pytest.raises(Refusal, match="confirmed already"):
        decide(world, second, "tests_required")


@pytest.mark.parametrize(("change", "decision"), [("flow-path", "confirmed"), ("editorial", "tests_required")])
def test_no_figure_passes_over_a_change_that_needs_tests(world, change, decision):
    second = reviews.revised(register.certification(world).current.revision, change)
    decide(world, second, decision)
    decide(world, reviews.revised(second, "editorial"), "confirmed")
    assert listed() == 1


def test_required_changes_stop_acceptance_until_a_reviewer_lifts_them(world):
    report = reports.submitted(world)
    revision = report.series.revision
    decide(world, revision, "changes_required")
    actions.request_design_review(revision.pk, by=world.engineer)
    with pytest.raises(Refusal, match="requires changes"):
        reviews.accept(report, world.reviewer)
    decide(world, revision, "confirmed")
    assert reviews.accept(report, world.reviewer).status == "accepted"


def test_the_manufacturer_asks_and_only_a_reviewer_decides(world, client_of):
    revision = designs.revision(world)
    address, reviewer = reverse("reviews:design", args=[revision.pk]), client_of(world.reviewer)
    assert client_of(world.rival).get(address).status_code == 404
    assert client_of(world.engineer).post(address, {"note": "New guide"}).status_code == 302
    assert "New guide" in Mail.objects.get(recipient=world.reviewer.email).body
    assert address in reviewer.get(reverse("reviews:queue")).text
    for user, error in ((world.engineer, PermissionDenied), (world.rival, Http404)):
        with pytest.raises(error):
            actions.decide_design(revision.pk, decision="confirmed", by=user)
    assert "Give a reason" in reviewer.post(address, {"decision": "changes_required"}).text
    reviewer.post(address, {"decision": "changes_required", "reason": "Add a drain."})
    assert "Add a drain." in client_of(world.engineer).get(address).text
    assert "Add a drain." in Mail.objects.get(recipient=world.engineer.email).body
