"""Every operation, by those who must be turned away."""

import re

import pytest
from django.utils import timezone
from rest_framework import serializers

from certification.api.core.inputs import Input
from certification.api.models import Scope
from certification.api.urls import OPERATIONS
from certification.audit.models import Entry
from tests.factories.api import Api, upload
from tests.factories.organizations import PDF, person

PRIVATE = [one for one in OPERATIONS if not one.public]
OPEN_TO_A_RIVAL = {"get_me", "change_profile", "list_amendment_kinds"}


def _address(operation, known):
    kind = operation.path.split("/")[0]
    return re.sub(r"<\w+:(\w+)>", lambda part: str(known[kind if part[1] == "pk" else part[1]]), operation.path)


def _value(field, known):
    """Something of the right type, so that the request gets as far as the question of who asks."""
    if isinstance(field, Input):
        needed = {name: one for name, one in field.fields.items() if one.required or name == "rows"}
        return {
            name: known.get(name) if name in known and "_id" in name else _value(one, known)
            for name, one in needed.items()
        }
    kinds = [
        (serializers.ChoiceField, lambda: next(iter(field.choices))),
        (serializers.FileField, lambda: upload("file.pdf", PDF)),
        (serializers.ListField, lambda: [_value(field.child, known)]),
        (serializers.DictField, dict),
        (serializers.EmailField, lambda: "someone@example.org"),
        (serializers.DateField, lambda: str(timezone.localdate())),
        (serializers.BooleanField, lambda: True),
    ]
    return next((make() for kind, make in kinds if isinstance(field, kind)), 1)


def _send(api, operation, known):
    address = _address(operation, known)
    if operation.method == "GET":
        answer = api.get(address, expect=None)
    else:
        answer = api.post(address, _value(operation.body(), known), expect=None)
    return api.response.status_code, answer


def test_only_the_directory_calculators_and_verification_are_public():
    assert {one.tag for one in OPERATIONS if one.public} == {"Directory", "Calculators", "Verification"}


@pytest.mark.slow
def test_nobody_gets_in_without_a_token_a_scope_or_a_part_in_the_record(world, known):
    visitor, rival, changes = Api(), Api(world.rival), [one for one in PRIVATE if one.method == "POST"]
    visitor.client.force_login(world.reviewer)
    without = {scope: Api(world.reviewer, set(Scope.values) - {scope}) for scope in Scope.values}
    entries = Entry.objects.count()

    assert {_send(visitor, one, known)[0] for one in PRIVATE} == {401}
    assert all("scope" in _send(without[one.scope], one, known)[1]["detail"] for one in changes)

    answers = {one.name: _send(rival, one, known) for one in PRIVATE if one.name not in OPEN_TO_A_RIVAL}
    let_in = {name: answer for name, (status, answer) in answers.items() if status not in (403, 404)}
    shown = {name: [row.get("name") for row in answer.get("results", [answer])] for name, answer in let_in.items()}
    assert {name: rows for name, rows in shown.items() if rows} == {
        "list_organizations": [world.rival_company.name, world.laboratory.name],
        "list_laboratories": [world.laboratory.name],
    }
    assert Entry.objects.count() == entries


def test_no_public_answer_holds_private_data(world, known):
    questions = {"number": known["number"], "size": "1D2", "set_pressure": 100, "year": 2021, "capacity": 600}
    api, public = Api(), [one for one in OPERATIONS if one.public and one.tag == "Directory"]
    text = str([_send(api, one, known) for one in public] + [api.get("check/", **questions)])
    assert "EX-700" in text
    private = ["@example.org", "Test Engineer", "Test Reviewer", "V-101", "D-EX-700", "EX-100", world.laboratory.name]
    assert [word for word in private if word in text] == []


def test_a_token_has_the_roles_that_its_user_has_now(world):
    reviewer = person("second", world.body, is_signer=True)
    api = Api(reviewer)
    api.get("review-queue/")
    reviewer.memberships.update(is_signer=False)
    api.get("review-queue/", expect=403)
