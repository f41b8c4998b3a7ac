import hashlib
from functools import cache

from django.db.models import Exists, OuterRef, QuerySet

from certification.accounts.models import User
from certification.api.models import Token
from certification.organizations.roles import memberships


def hashed(secret: str) -> str:
    """A secret is 256 random bits, so a slow hash would add nothing."""
    return hashlib.sha256(secret.encode()).hexdigest()


def with_access(tokens: QuerySet[Token]) -> QuerySet[Token]:
    """Adds ``has_access``. A membership that began after the token was made does not bring it back to life."""
    standing = memberships(user=OuterRef("user"), started_at__lte=OuterRef("created_at"))
    return tokens.annotate(has_access=Exists(standing))


def token_with(secret: str) -> Token | None:
    """With its user and ``has_access``."""
    return next(iter(_with_users().filter(secret_hash=hashed(secret))), None)


@cache
def _with_users() -> QuerySet[Token]:
    """Built once, since that takes longer than running it. Only copies of it are run, so it holds no rows."""
    return with_access(Token.objects.select_related("user")).order_by()


def own_tokens(user: User) -> QuerySet[Token]:
    return Token.objects.filter(user=user)
