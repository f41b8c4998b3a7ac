"""Work that waits for someone who has left, for those who can get it going again."""

from collections.abc import Iterator

from django.db.models import Exists, Q
from django.urls import reverse

from certification.accounts.models import User
from certification.home.needs.topic import Need, Topic, topic
from certification.organizations.models import Organization
from certification.organizations.roles import organization_ids, reviewers
from certification.reminders import stalls


def for_companies(user: User) -> Iterator[Topic]:
    own = organization_ids(user)
    series = stalls.without_observer().filter(Q(owner__in=own) | Q(laboratory__in=own))
    yield topic("No observer", series, lambda one: need_of(stalls.observer_stall(one)), "testruns:list")
    reports = stalls.without_signer().filter(series__owner__in=own)
    yield topic("No signer", reports, lambda one: need_of(stalls.signer_stall(one)), "reports:list")


def for_administrator() -> Iterator[Topic]:
    yield topic(
        "Laboratories with no observer", stalls.laboratories_without_observer(), _laboratory, "organizations:list"
    )
    yield topic("No reviewer", stalls.without_reviewer(), need_of, "organizations:list")
    unstaffed = Organization.objects.filter(~Exists(reviewers()), kind=Organization.Kind.BODY)
    yield topic("Nobody reviews", unstaffed, _without_reviewers, "organizations:list")


def need_of(stall: stalls.Stall) -> Need:
    return Need(stall.title, stall.text, stall.label, stall.link)


def _laboratory(laboratory: Organization) -> Need:
    detail = "Tests or reports wait there for an observer who has left or is not accepted, and it has no other."
    return Need(
        laboratory.name, detail, "Accept an observer", reverse("organizations:accept_observer", args=[laboratory.pk])
    )


def _without_reviewers(body: Organization) -> Need:
    detail = "It has no reviewer, so nobody can decide on reports, designs, doubts, amendments or production tests."
    return Need(body.name, detail, "Name a reviewer", body.get_absolute_url())
