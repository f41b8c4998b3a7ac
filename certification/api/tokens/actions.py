import secrets
from collections.abc import Collection
from datetime import timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.api.models import Scope, Token
from certification.api.tokens.queries import hashed, own_tokens, with_access
from certification.audit import trail
from certification.common.errors import Conflict, required
from certification.common.records import lock, save_valid
from certification.jobs.mail import send_mail
from certification.organizations.roles import organization_ids, require

LONGEST_DAYS = 365


@transaction.atomic
def create_token(*, by: User, name: str, scopes: Collection[str] = (), days: int = 90) -> tuple[Token, str]:
    """Returns the token and its secret, which cannot be had again."""
    require(bool(organization_ids(by)), "someone who belongs to an organization")
    if not 1 <= days <= LONGEST_DAYS:
        raise Refusal(f"A token lasts from 1 to {LONGEST_DAYS} days.")
    if unknown := set(scopes) - set(Scope.values):
        raise Refusal(f"There is no scope “{min(unknown)}”.")
    lock(User.objects.all(), by.pk)
    name, secret = required(name, "the token a name"), f"rc_{secrets.token_urlsafe(32)}"
    in_use = with_access(own_tokens(by)).filter(revoked_at=None, expires_at__gt=timezone.now(), has_access=True)  # type: ignore[misc]
    if in_use.filter(name=name).exists():
        raise Conflict(f"You already have a token named “{name}”. Revoke it, or choose another name.")
    token = Token(user=by, name=name, secret_hash=hashed(secret), hint=secret[:9])
    token.scopes = [scope for scope in Scope.values if scope in scopes]
    token.expires_at = timezone.now() + timedelta(days=days)
    trail.record("token.created", save_valid(token), by=by, name=name, scopes=token.scopes, days=days)
    body = f"The API token “{name}” can now act in your name. If it is not yours, revoke it and change your password."
    send_mail(by, subject="A new API token", body=body, link=reverse("api_tokens:list"))
    return token, secret


@transaction.atomic
def revoke_token(token_id: int, *, by: User) -> None:
    token = lock(own_tokens(by), token_id)
    if token.revoked_at:
        raise Conflict("This token has already been revoked.")
    token.revoked_at = timezone.now()
    token.save(update_fields=["revoked_at"])
    trail.record("token.revoked", token, by=by, name=token.name)


def note_use(token: Token) -> None:
    """Once a day, so that reading does not write."""
    if token.last_used_on != (today := timezone.localdate()):
        Token.objects.filter(pk=token.pk).update(last_used_on=today)
