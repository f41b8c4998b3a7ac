"""Use a real web process over HTTP, as someone who has logged in."""

import urllib.request
from urllib.error import HTTPError
from urllib.parse import urlencode

from django.conf import settings
from django.test import Client
from django.utils.crypto import get_random_string


def logged_in(user):
    client = Client()
    client.force_login(user)
    return client


def session_of(user):
    return logged_in(user).session.session_key


class Visitor:
    def __init__(self, user):
        token = get_random_string(32)
        cookies = f"{settings.SESSION_COOKIE_NAME}={session_of(user)}; {settings.CSRF_COOKIE_NAME}={token}"
        self._opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        self._opener.addheaders = [("Cookie", cookies), ("X-CSRFToken", token)]

    def get(self, url):
        """The status and the body, after any redirect."""
        return self._open(url, None)

    def post(self, url, **form):
        return self._open(url, urlencode(form).encode())

    def _open(self, url, data):
        try:
            with self._opener.open(url, data, timeout=120) as response:
                return response.status, response.read()
        except HTTPError as error:
            return error.code, error.read()
