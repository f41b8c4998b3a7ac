from datetime import date

from django.db.models import F, OuterRef, Q, QuerySet, Subquery
from django.utils import timezone

from certification.accounts.models import User
from certification.common.listing import matching
from certification.organizations.models import (
    FormerName,
    LaboratoryAcceptance,
    ObserverAcceptance,
    Organization,
    valid_on,
)
from certification.organizations.roles import Kind, is_body, memberships, organization_ids, people_of


def approved(kind: str) -> QuerySet[Organization]:
    return Organization.objects.filter(kind=kind, status=Organization.Status.APPROVED)


def accepted_laboratories(day: date) -> QuerySet[Organization]:
    accepted = LaboratoryAcceptance.objects.filter(valid_on(day)).values("laboratory")
    return approved(Kind.LABORATORY).filter(pk__in=accepted)


def accepted_observers(laboratory: Organization, day: date) -> QuerySet[User]:
    accepted = ObserverAcceptance.objects.filter(valid_on(day), laboratory=laboratory).values("user")
    return people_of(laboratory).filter(pk__in=accepted)


def observers_at_work(day: date) -> QuerySet[ObserverAcceptance]:
    """Of those who still belong to their laboratory, where that is accepted too."""
    return ObserverAcceptance.objects.filter(
        valid_on(day),
        laboratory__in=accepted_laboratories(day),
        user__memberships__organization=F("laboratory"),
        user__memberships__ended_at=None,
    )


def open_organizations(user: User) -> QuerySet[Organization]:
    """Those whose people, grants and history the user may see."""
    return Organization.objects.all() if is_body(user) else Organization.objects.filter(pk__in=organization_ids(user))


def visible_organizations(user: User) -> QuerySet[Organization]:
    """Besides the open ones, the accepted laboratories: of those, others see name, address and scope."""
    laboratories = accepted_laboratories(timezone.localdate())
    return Organization.objects.filter(Q(pk__in=open_organizations(user)) | Q(pk__in=laboratories))


def with_former_name(organizations: QuerySet[Organization], text: str) -> QuerySet[Organization]:
    """Adds ``former_name``: one that has all the words of the text, if there is one. A list can search that."""
    found = matching(FormerName.objects.filter(organization=OuterRef("pk")), text, ["name"])
    return organizations.annotate(former_name=Subquery(found.values("name")[:1]))


def needs_two_factor(user: User) -> bool:
    """Whoever signs, observes or reviews, and whoever could give someone such a role.

    An observer whose acceptance has run out can still sign for the tests that it covered.
    """
    observed = ObserverAcceptance.objects.filter(user=user)
    trusted = Q(is_signer=True) | Q(is_administrator=True) | Q(organization__kind=Kind.BODY)
    return memberships(user=user).filter(trusted | Q(organization__in=observed.values("laboratory"))).exists()
