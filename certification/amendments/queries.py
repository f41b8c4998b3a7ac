from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Any, TypeVar

from django.db.models import Exists, Model, Q, QuerySet
from django.urls import reverse

from certification.accounts.models import User
from certification.amendments.kind import Kind
from certification.amendments.models import Amendment, reference
from certification.amendments.registry import kinds
from certification.amendments.steps import NextStep, next_step
from certification.organizations.models import Organization
from certification.organizations.roles import memberships

M = TypeVar("M", bound=Model)
_BODY = Organization.Kind.BODY


def own_or_body(user: User, model: type[M], *paths: str, reviewers_only: bool = False) -> QuerySet[M]:
    """For ``Kind.records``: the rows of the user's companies, which ``paths`` lead to, and for the body all rows."""
    own = memberships(user=user).values("organization")
    in_body = memberships(user=user, organization__kind=_BODY, **({"is_signer": True} if reviewers_only else {}))
    return model._default_manager.filter(reduce(or_, (Q(**{f"{path}__in": own}) for path in paths), Q(Exists(in_body))))


def visible_amendments(user: User) -> QuerySet[Amendment]:
    own = memberships(user=user)
    in_body = own.filter(organization__kind=_BODY)
    as_party = Amendment.parties.through.objects.filter(organization__in=own.values("organization"))
    for_the_body = Q(kind__in=[kind.key for kind in kinds() if kind.body_reads]) | Q(proposed_by=user)
    return Amendment.objects.filter(
        Q(pk__in=as_party.values("amendment"))
        | Q(Exists(in_body.filter(is_signer=True)))
        | (Q(Exists(in_body)) & for_the_body)
    )


def amendments_on(record: Model, user: User) -> QuerySet[Amendment]:
    """Those of a record, and of its parts that have no page of their own."""
    return visible_amendments(user).filter(shown_on=reference(record))


def open_amendments() -> QuerySet[Amendment]:
    return Amendment.objects.filter(status=Amendment.Status.PROPOSED).select_related("proposed_by").order_by("pk")


def waiting_for(user: User) -> Iterator[tuple[Amendment, NextStep]]:
    """The open amendments whose next step this user can take, oldest first."""
    for amendment in open_amendments().filter(pk__in=visible_amendments(user)):
        if user in (step := next_step(amendment)).people:
            yield amendment, step


def parts_of(kind: Kind[Any], page_record_id: int, user: User) -> QuerySet[Any]:
    """The records on one page for which the user is offered this kind."""
    return kind.records(user).filter(kind.offered, **{kind.within or "pk": page_record_id})


@dataclass(frozen=True)
class Offer:
    kind: Kind[Any]
    address: str


def offers_on(record: Model, user: User) -> Iterator[Offer]:
    for kind in kinds():
        if not isinstance(record, kind.page_model) or not parts_of(kind, record.pk, user).exists():
            continue
        if kind.within:
            yield Offer(kind, reverse("amendments:choose", args=[kind.key, record.pk]))
        elif not kind.obstacle(record):
            yield Offer(kind, reverse("amendments:propose", args=[kind.key, record.pk]))
