"""The secret links in invitations and applications: each expires, and works once."""

import hashlib
import secrets
from datetime import timedelta
from typing import TypeVar

from django.db.models import QuerySet
from django.utils import timezone

from certification.common.errors import Conflict
from certification.organizations.models import MailedLink

LINK_DAYS = 7
L = TypeVar("L", bound=MailedLink)


def issue(link: MailedLink) -> str:
    """Give an unsaved link its secret, and return that."""
    token = secrets.token_urlsafe(32)
    link.email = link.email.strip().lower()
    link.token_hash = _digest(token)
    link.expires_at = timezone.now() + timedelta(days=LINK_DAYS)
    return token


def waiting(links: QuerySet[L]) -> QuerySet[L]:
    return links.filter(closed_at=None, expires_at__gt=timezone.now())


def find(links: QuerySet[L], token: str) -> L | None:
    return waiting(links).filter(token_hash=_digest(token)).first()


def use(links: QuerySet[L], token: str) -> L:
    """Of two who use a link at once, one is refused."""
    link = find(links, token)
    if not link or not links.filter(pk=link.pk, closed_at=None).update(closed_at=timezone.now()):
        raise Conflict("This link has been used, has been replaced or has expired.")
    link.refresh_from_db()
    return link


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
