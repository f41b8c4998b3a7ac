"""Who belongs where. Every other app builds its rules of access on these. No answer is cached."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, Q, QuerySet

from certification.accounts.models import User
from certification.organizations.models import Membership, Organization

Kind = Organization.Kind
STAMPING_KINDS = (Kind.MANUFACTURER, Kind.ASSEMBLER)
"""Nobody acts for the designated organization while belonging to a company of these kinds."""


def memberships(**conditions: Any) -> QuerySet[Membership]:
    """Those that give access now."""
    return _in_force().filter(**conditions)


@cache
def _in_force() -> QuerySet[Membership]:
    """Built once, since every request needs it several times. Only copies of it are run, so it holds no rows."""
    return memberships_held().exclude(_is_set_aside())


def memberships_held(**conditions: Any) -> QuerySet[Membership]:
    """Those that give access, and those that are set aside. Never build a rule of access on these."""
    return Membership.objects.filter(
        ended_at=None, user__is_active=True, organization__status=Organization.Status.APPROVED, **conditions
    )


def memberships_set_aside(**conditions: Any) -> QuerySet[Membership]:
    """Those in the designated organization that give nothing, since the person belongs to a company that stamps."""
    return memberships_held(**conditions).filter(_is_set_aside())


def _is_set_aside() -> Q:
    stamps = memberships_held(user=OuterRef("user"), organization__kind__in=STAMPING_KINDS)
    return Q(organization__kind=Kind.BODY) & Q(Exists(stamps))


def why_set_aside(user: User) -> str:
    """What to tell someone whose membership of the designated organization gives nothing. Empty for all others."""
    if not memberships_set_aside(user=user).exists():
        return ""
    companies = " and ".join(company.name for company in organizations_of(user, *STAMPING_KINDS))
    return (
        f"You cannot act for the designated organization while you belong to {companies}. "
        f"Leave {companies}, and your roles in the designated organization hold again."
    )


def organizations_of(user: User, *kinds: str, **conditions: Any) -> QuerySet[Organization]:
    """``organizations_of(user, Kind.MANUFACTURER, is_signer=True)``"""
    found = Organization.objects.filter(pk__in=memberships(user=user, **conditions).values("organization"))
    return found.filter(kind__in=kinds) if kinds else found


def organization_ids(user: User) -> list[int]:
    return list(memberships(user=user).values_list("organization", flat=True))


def belongs_to(user: User, organization: Organization, **conditions: Any) -> bool:
    return memberships(user=user, organization=organization, **conditions).exists()


def people_of(*organizations: Organization, **conditions: Any) -> QuerySet[User]:
    return User.objects.filter(pk__in=memberships(organization__in=organizations, **conditions).values("user"))


def reviewers() -> QuerySet[User]:
    return User.objects.filter(pk__in=memberships(organization__kind=Kind.BODY, is_signer=True).values("user"))


def is_reviewer(user: User) -> bool:
    return memberships(user=user, organization__kind=Kind.BODY, is_signer=True).exists()


def is_body(user: User) -> bool:
    return memberships(user=user, organization__kind=Kind.BODY).exists()


def is_body_administrator(user: User) -> bool:
    return memberships(user=user, organization__kind=Kind.BODY, is_administrator=True).exists()


def require(allowed: bool, who: str) -> None:
    """``require(is_reviewer(user), "a reviewer")``"""
    if not allowed:
        raise PermissionDenied(f"Only {who} can do this.")


def require_impartial_reviewer(user: User, *parties: Organization | None) -> None:
    require(is_reviewer(user), "a reviewer")
    involved = memberships(user=user, organization__in=[party for party in parties if party]).exists()
    require(not involved, "a reviewer who belongs to none of the companies concerned")


@dataclass(frozen=True)
class Roles:
    """For menus and buttons. Actions check for themselves."""

    is_manufacturer: bool = False
    is_holder: bool = False
    is_laboratory: bool = False
    is_body: bool = False
    is_reviewer: bool = False
    is_body_administrator: bool = False
    set_aside: str = ""
    """Why the person's roles in the designated organization do not hold, if that is so."""


def roles_of(user: User) -> Roles:
    held = _with_set_aside().filter(user=user)
    all_rows = list(held.values_list("organization__kind", "is_signer", "is_administrator", "set_aside"))
    rows = [(kind, signer, administrator) for kind, signer, administrator, aside in all_rows if not aside]
    kinds = {kind for kind, _, _ in rows}
    return Roles(
        is_manufacturer=Kind.MANUFACTURER in kinds,
        is_holder=bool(kinds & {Kind.MANUFACTURER, Kind.ASSEMBLER}),
        is_laboratory=Kind.LABORATORY in kinds,
        is_body=Kind.BODY in kinds,
        is_reviewer=any(kind == Kind.BODY and signer for kind, signer, _ in rows),
        is_body_administrator=any(kind == Kind.BODY and administrator for kind, _, administrator in rows),
        set_aside=why_set_aside(user) if len(rows) < len(all_rows) else "",
    )


@cache
def _with_set_aside() -> QuerySet[Any]:
    """Built once, as ``_in_force`` is."""
    return memberships_held().annotate(set_aside=_is_set_aside())
