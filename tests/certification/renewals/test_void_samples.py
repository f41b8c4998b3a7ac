"""A void run could hide a failure, so the reviewers hear of it before any report."""

from dataclasses import replace

from django.urls import reverse

from tests.factories import register, renewals, testruns


def test_the_reviewers_are_told_once_and_again_before_they_cancel(world, client_of, mailoutbox):
    test = renewals.scheduled(world, register.certification(world))
    first, second = test.samples.all()
    void = replace(renewals.run_of(first), capacity=None, void="did not open")
    for run in (void, renewals.run_of(second)):
        testruns.evaluated(world, [run], test.series, by=world.technician)
    (letter,) = [one for one in mailoutbox if world.reviewer.email in one.to and "is void" in one.subject]
    assert f"{first.serial} void: “did not open”" in letter.body
    assert "did not open" in client_of(world.reviewer).get(reverse("renewals:cancel", args=[test.pk])).text
