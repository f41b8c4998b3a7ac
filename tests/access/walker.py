"""Send a request as someone, see what it showed and changed, and undo it."""

import json
import re
from contextlib import contextmanager
from dataclasses import dataclass
from http.cookies import SimpleCookie

from django.conf import settings
from django.contrib.messages import get_messages
from django.db import connection, transaction
from django.http.response import HttpResponseBase
from django.test import Client
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django.urls import reverse

from tests.access.contents import text_of
from tests.access.rule import routes
from tests.factories.api import upload

_WRITE = re.compile(r'\s*(?:INSERT(?: OR \w+)? INTO|UPDATE|DELETE FROM) "?(\w+)')
_WAYS_IN = ("/accounts/login/?next=", "/accounts/2fa/totp/activate/")
_NO_RECORDS = {"django_session", "accounts_cache"}


@dataclass
class Answer:
    request: str
    response: HttpResponseBase
    content: bytes
    text: str
    changed: set
    """The tables that it left different."""

    @property
    def refused(self):
        to_log_in = self.response.get("Location", "").startswith(_WAYS_IN)
        return to_log_in or self.response.status_code in (401, 403, 404, 405)

    def __str__(self):
        return f"{self.request}: {self.response.status_code}"


class Walker:
    def __init__(self, records, role):
        self.values = vars(records) | {"feed": records.feeds.get(role, "")}
        self.client, self.session = Client(raise_request_exception=False), {}
        self.token = {"Authorization": f"Bearer {records.secrets[role]}"} if role != "anonymous" else {}
        if self.token:
            self.client.force_login(getattr(records, role))
            self.session = {settings.SESSION_COOKIE_NAME: self.client.session.session_key}
            self.client.get(reverse("api:get_me"), headers=self.token)  # a token's first use of the day is noted

    def send(self, rule, method="GET", data=None):
        """Both session and token go with every request, so that neither can stand in for the other."""
        address = reverse(routes()[rule.route][0], args=self._filled(rule.at.split()))
        data, self.client.cookies = self._filled(data or {}), SimpleCookie(self.session)
        with _undone() as changed:
            if method == "GET":
                response = self.client.get(address, data, headers=self.token)
            else:
                body = _encoded(data, api=rule.route.startswith("api:"))
                response = self.client.generic(method, address, *body, headers=self.token)
            content = response.getvalue()
        messages = [str(message) for message in get_messages(response.wsgi_request)]
        text = "\n".join([text_of(content), *response.headers.values(), *messages])
        return Answer(f"{method} {rule} {data if method == 'GET' else ''}".strip(), response, content, text, changed)

    def _filled(self, value):
        if isinstance(value, dict):
            return {name: self._filled(one) for name, one in value.items()}
        if isinstance(value, list):
            return [self._filled(one) for one in value]
        if callable(value):
            return value(self.values)
        if isinstance(value, str) and value.startswith("@"):
            return getattr(self.values[value[1:]], "pk", str(self.values[value[1:]]))
        return value


def _encoded(data, api):
    """A tuple is a file's name and content."""
    files = {name: upload(*value) for name, value in data.items() if isinstance(value, tuple)}
    if api and not files:
        return json.dumps(data), "application/json"
    if api:
        data = {name: json.dumps(value) if isinstance(value, list) else value for name, value in data.items()}
    return encode_multipart(BOUNDARY, data | files), MULTIPART_CONTENT


@contextmanager
def _undone():
    written, changed = set(), set()

    def note(execute, sql, *rest):
        written.update(match.groups() if (match := _WRITE.match(sql)) else ())
        return execute(sql, *rest)

    start = transaction.savepoint()
    with connection.execute_wrapper(note):
        yield changed
    after = {table: _rows(table) for table in written - _NO_RECORDS}
    transaction.savepoint_rollback(start)
    transaction.savepoint_commit(start)
    changed.update(table for table, rows in after.items() if rows != _rows(table))


def _rows(table):
    with connection.cursor() as cursor:
        cursor.execute(f'SELECT * FROM "{table}" ORDER BY 1')
        return cursor.fetchall()
