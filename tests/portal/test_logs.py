import json
import logging

import pytest
from django.test import RequestFactory
from django.urls import resolve

from portal.logs import JsonFormatter

RESET = "/accounts/password/reset/key/1-shortkey/"


def logged(message, **extra):
    return json.loads(JsonFormatter().format(logging.makeLogRecord({"msg": message, **extra})))["message"]


@pytest.mark.parametrize(
    "message",
    [
        "Cannot connect to redis://:hunter2@cache.example.org:6379/0",
        "postgres://portal:p@hunter2@db.example.org/portal is down",
        "Error handling request /calendar/?token=hunter2",
        "Error handling request /calendar/abcdefghij-hunter2_klmnop.ics",
        "Error handling request /invitations/abcdefghij-hunter2_klmnop/",
    ],
)
def test_secrets_are_left_out(message):
    assert "hunter2" not in logged(message)


def test_ordinary_text_is_kept():
    message = 'File "/opt/portal/certification/testruns/actions/evaluating.py", line 3. Is it running?'
    assert logged(message) == message


def test_an_error_does_not_give_the_key_in_its_address():
    request = RequestFactory().get(RESET)
    request.resolver_match = resolve(RESET)
    assert "shortkey" not in logged(f"Internal Server Error: {RESET}", request=request)


def test_each_request_is_logged_without_its_keys(world, client_of, caplog):
    with caplog.at_level(logging.INFO, "certification"):
        client_of(world.engineer).get(f"{RESET}?next=private")
    line = json.loads(JsonFormatter().format(caplog.records[-1]))
    assert (line["method"], line["path"], line["user"]) == (
        "GET",
        "/accounts/password/reset/key/*-*/",
        world.engineer.pk,
    )
