"""The secret address of a person's calendar."""

import hashlib
import secrets

from django.db import transaction

from certification.accounts.models import User
from certification.audit import trail
from certification.organizations.roles import memberships, require
from certification.reminders.models import Feed


@transaction.atomic
def issue_feed(*, by: User) -> str:
    """Returns the secret, which cannot be read again. An earlier one stops working."""
    require(memberships(user=by).exists(), "a member of an organization")
    secret = secrets.token_urlsafe(32)
    Feed.objects.update_or_create(user=by, defaults={"digest": digest(secret)})
    trail.record("calendar.issued", by, by=by)
    return secret


@transaction.atomic
def revoke_feed(*, by: User) -> None:
    if Feed.objects.filter(user=by).delete()[0]:
        trail.record("calendar.revoked", by, by=by)


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
