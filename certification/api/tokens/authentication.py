from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from certification.accounts.models import User
from certification.api.models import Token
from certification.api.tokens.actions import note_use
from certification.api.tokens.queries import token_with
from certification.organizations.logins.middleware import lacks_two_factor
from certification.organizations.roles import why_set_aside


class BearerToken(BaseAuthentication):
    """The only way in. A browser's session means nothing here, so no request can be forged with one."""

    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        if not (header := request.headers.get("Authorization")):
            return None
        scheme, _, secret = header.partition(" ")
        if scheme.lower() != "bearer":
            raise AuthenticationFailed("Send the token as “Authorization: Bearer TOKEN”.")
        token = token_with(secret.strip())
        if token is None:
            raise AuthenticationFailed("This token is not known.")
        if problem := _problem(token):
            raise AuthenticationFailed(problem)
        note_use(token)
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


def _problem(token: Token) -> str:
    if token.status != "current":
        return f"This token is {token.status}. Make a new one in the browser."
    if not token.has_access:  # type: ignore[attr-defined]
        return why_set_aside(token.user) or "This token ended with its user's membership."
    if lacks_two_factor(token.user):
        return "This token's user must first set up two-factor login in the browser."
    return ""
