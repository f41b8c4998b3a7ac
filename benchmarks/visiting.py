"""Ask a real web process for something, as the public or as someone who has logged in."""

import json
import time
from http.client import HTTPConnection
from typing import Any
from urllib.parse import urlencode

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.utils.crypto import get_random_string

from certification.accounts.models import User
from certification.api.models import Scope
from certification.api.tokens.actions import create_token
from tests.harness.visitor import session_of


class WrongAnswerError(Exception):
    pass


def session_for(user: User) -> str:
    _give_second_factor(user)
    return session_of(user)


def credentials(user: User | None, *, api: bool) -> dict[str, str]:
    """The headers of a token for the API, or of a session for the pages."""
    if user is None:
        return {}
    if api:
        _give_second_factor(user)
        return {"Authorization": f"Bearer {create_token(by=user, name=get_random_string(9), scopes=Scope.values)[1]}"}
    csrf = get_random_string(32)
    cookies = f"{settings.SESSION_COOKIE_NAME}={session_for(user)}; {settings.CSRF_COOKIE_NAME}={csrf}"
    return {"Cookie": cookies, "X-CSRFToken": csrf}


def _give_second_factor(user: User) -> None:
    """Signers must have one. It is never asked for, since nobody logs in."""
    Authenticator.objects.get_or_create(user=user, type=Authenticator.Type.TOTP, defaults={"data": {}})


class Visitor:
    """Each request has a connection of its own, as behind a proxy. Any status but the expected one raises."""

    def __init__(self, port: int, user: User | None = None) -> None:
        self.port, self.headers = port, {api: credentials(user, api=api) for api in (False, True)}
        self.seconds: list[float] = []

    def get(self, address: str) -> bytes:
        return self._ask("GET", address, None, {}, 200)

    def submit(self, address: str, **form: str) -> None:
        self._ask("POST", address, urlencode(form), {"Content-Type": "application/x-www-form-urlencoded"}, 302)

    def post(self, address: str, status: int, **body: Any) -> Any:
        headers = {"Content-Type": "application/json"}
        return json.loads(self._ask("POST", f"/api/v1/{address}", json.dumps(body), headers, status))

    def _ask(self, method: str, address: str, body: str | None, headers: dict[str, str], status: int) -> bytes:
        started, connection = time.perf_counter(), HTTPConnection("127.0.0.1", self.port, timeout=300)
        try:
            connection.request(method, address, body, self.headers[address.startswith("/api/")] | headers)
            response = connection.getresponse()
            content = response.read()
        finally:
            connection.close()
        self.seconds.append(time.perf_counter() - started)
        if response.status != status:
            raise WrongAnswerError(f"{method} {address} gave {response.status}: {content[:300]!r}")
        return content
