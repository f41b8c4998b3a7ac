from django.urls import reverse
from django.utils import timezone

from certification.organizations.actions.withdrawals import withdraw
from certification.renewals.actions import request_tests
from tests.factories.reviews import certified

TOPIC = "No laboratory can test the samples"


def test_the_reviewer_is_sent_to_accept_a_laboratory_when_samples_wait_and_none_can_test(world, client_of):
    reviewer = client_of(world.reviewer)
    request_tests(certified(world).pk, holder_id=world.maker.pk, by=world.engineer)
    assert TOPIC not in reviewer.get("/").text

    acceptance = world.laboratory.acceptances.get()
    withdraw("laboratory", acceptance.pk, by=world.reviewer, withdrawn_from=timezone.localdate(), reason="Rig removed")
    page = reviewer.get("/").text
    assert TOPIC in page
    assert reverse("organizations:accept_laboratory", args=[world.laboratory.pk]) in page
