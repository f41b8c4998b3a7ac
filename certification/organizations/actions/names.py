"""An organization's name. It changes through an amendment, whose app stands above this one and hands in its step."""

from collections.abc import Callable
from datetime import date

from django.core.exceptions import ImproperlyConfigured
from django.utils import timezone

from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict
from certification.common.records import save_valid
from certification.organizations.models import FormerName, Organization

Status = Organization.Status
_propose: Callable[..., None] | None = None


def set_proposer(propose: Callable[..., None]) -> None:
    global _propose
    _propose = propose


def propose_name(organization: Organization, name: str, *, misspelt: bool, reason: str, by: User) -> None:
    """A change from today takes effect at once. So does a new spelling, if nothing signed or listed has the old one."""
    if _propose is None:
        raise ImproperlyConfigured("certification.amendments must be in INSTALLED_APPS.")
    _propose(organization, name, misspelt=misspelt, reason=reason, by=by)


def rename(organization: Organization, name: str, *, since: date | None, by: User) -> None:
    """``since`` is the first day of the new name, or None if the old one was a misspelling. The caller has the lock."""
    cause = FormerName.Cause.CHANGED if since else FormerName.Cause.MISSPELT
    former = organization.former_names.create(
        name=organization.name, cause=cause, ended_on=since or timezone.localdate(), recorded_by=by
    )
    organization.name = name
    lock_names()
    require_new_name(organization)
    save_valid(organization)
    facts = {"name": name, "former_name": former.name}
    if since:
        trail.record("name.changed", organization, by=by, since=str(since), **facts)
    else:
        trail.record("name.corrected", organization, by=by, **facts)


def lock_names() -> None:
    """The body's row serves as the lock on all names."""
    Organization.objects.select_for_update(no_key=True).filter(kind=Organization.Kind.BODY).first()


def require_new_name(organization: Organization) -> None:
    """Two of a name could not be told apart in the directory."""
    same = Organization.objects.filter(kind=organization.kind, name__iexact=organization.name).exclude(
        pk=organization.pk
    )
    if same.filter(status=Status.APPROVED).exists():
        raise Conflict(
            f"Another {organization.kind} is already named {organization}. Join that one, or use a name that differs."
        )
    if same.filter(status=Status.CLOSED).exists():
        raise Conflict(
            f"A closed {organization.kind} is named {organization}. Reopen that one, or use a name that differs."
        )
