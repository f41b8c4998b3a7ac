"""Who has the next step of an open amendment. It is worked out afresh, since people and records change."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum

from django.db.models import Q

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.amendments.kind import Consenter
from certification.amendments.models import Amendment
from certification.amendments.outlook import Outlook, outlook_now
from certification.organizations.models import Organization
from certification.organizations.roles import memberships, people_of, reviewers


class Step(StrEnum):
    CONSENT = "consent"
    CONFIRM = "confirm"
    CLOSE = "close"
    """It cannot take effect, so it must be declined or withdrawn."""


@dataclass(frozen=True)
class NextStep:
    step: Step
    who: str
    people: list[User]
    outlook: Outlook | None = None
    problems: list[str] = field(default_factory=list)


def next_step(amendment: Amendment) -> NextStep:
    try:
        outlook = outlook_now(amendment, amendment.record)
    except Refusal as refusal:
        return _closing(amendment, list(refusal.problems))
    if missing := missing_consents(amendment, outlook):
        if absent := [one.role for one in missing if not one.people]:
            return _closing(amendment, [f"Nobody can now consent as {role}." for role in absent])
        people = list(dict.fromkeys(person for one in missing for person in one.people))
        return NextStep(Step.CONSENT, " and ".join(one.role for one in missing), people, outlook)
    if people := confirmers(outlook.parties, amendment.proposed_by):
        return NextStep(Step.CONFIRM, "a reviewer", people, outlook)
    return _closing(amendment, [no_confirmer(amendment.rules.proposers)])


def missing_consents(amendment: Amendment, outlook: Outlook) -> list[Consenter]:
    given = set(amendment.consents.values_list("role", flat=True))
    return [one for one in outlook.consenters if one.role not in given]


def impartial_reviewers(parties: Iterable[Organization]) -> list[User]:
    return list(reviewers().exclude(pk__in=people_of(*parties)))


def confirmers(parties: Iterable[Organization], proposer: User) -> list[User]:
    return [one for one in impartial_reviewers(parties) if one != proposer]


def no_confirmer(proposers: str) -> str:
    return (
        "A reviewer other than the proposer must confirm this, and the designated organization has no such reviewer. "
        f"Appoint one, or have someone else propose it: {proposers}. You can send them the address of the form."
    )


def _closing(amendment: Amendment, problems: list[str]) -> NextStep:
    parties = list(amendment.parties.all())
    has_part = Q(organization__in=parties) | Q(organization__kind=Organization.Kind.BODY)
    proposer = [amendment.proposed_by] if memberships(user=amendment.proposed_by).filter(has_part).exists() else []
    people = dict.fromkeys([*proposer, *impartial_reviewers(parties)])
    return NextStep(Step.CLOSE, "its proposer or a reviewer", list(people), problems=problems)
