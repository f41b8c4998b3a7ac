"""Schemathesis, against this project's own application."""

import os

import pytest
import schemathesis
from django.core.management import call_command
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from certification.api.urls import OPERATIONS
from tests.factories.api import ROOT, secret_of

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "2"))
CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]


def test_the_schema_is_valid_and_has_no_warnings(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yml")


@pytest.fixture
def schema(db):
    """A real request closes the database connection, and with it the test's transaction."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi(f"{ROOT}schema/", get_wsgi_application())
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.mark.slow
def test_no_request_gives_a_server_error_or_an_answer_outside_the_schema(schema, world, known):
    users = (world.engineer, world.technician, world.reviewer, world.administrator, world.assembler)
    callers = [{}, *({"Authorization": f"Bearer {secret_of(user)}"} for user in users)]
    for headers in callers:  # A token's first use of the day is noted. If that were undone, each request would pay.
        schema.find_operation_by_id("get_me").Case().call(headers=headers)
    failures = {}
    for operation in OPERATIONS:
        found = schema.find_operation_by_id(operation.name)
        for case in _aimed_cases(found, known):
            for headers in callers[:1] if operation.public else callers:
                if failure := _failure(case, headers):
                    failures.setdefault(operation.name, failure)
    assert not failures, "\n\n".join(f"{name}: {failure}" for name, failure in failures.items())


def _aimed_cases(operation, known):
    """At records that exist: a random id gets no further than 404. Cases that are then the same are sent once."""
    kind = operation.path.removeprefix(ROOT).split("/")[0]
    ids = {one.name: known[kind if one.name == "id" else one.name] for one in operation.path_parameters}
    distinct = {}
    for case in _cases(operation, ids):
        _aim_body(case, known)
        case.path_parameters = ids
        request = (case.method, case.path_parameters, case.query, case.headers, case.media_type, case.body)
        distinct.setdefault(repr(request), case)
    return distinct.values()


def _cases(operation, ids):
    if not (operation.body or operation.query or operation.headers):
        return [operation.Case(path_parameters=ids)]
    cases = []
    for mode in GenerationMode:
        if mode.is_negative and not (operation.body or operation.query):
            continue

        @settings(
            max_examples=EXAMPLES,
            derandomize=True,
            database=None,
            deadline=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(operation.as_strategy(generation_mode=mode, path_parameters=ids))
        def collect(case):
            cases.append(case)

        collect()
    return cases


def _aim_body(case, known):
    if isinstance(case.body, dict):
        case.body = {name: known.get(name, one) if name.endswith("_id") else one for name, one in case.body.items()}


def _failure(case, headers):
    with transaction.atomic():
        try:
            case.call_and_validate(headers=headers, checks=CHECKS)
        except FailureGroup as group:
            return group.message
        finally:
            transaction.set_rollback(True)
    return None
