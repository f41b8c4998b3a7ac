import re
from datetime import timedelta

import pytest
import time_machine
from django.urls import reverse
from django.utils import timezone

from certification.api.models import Token
from certification.audit.models import Entry
from certification.jobs.models import Mail
from certification.organizations.actions.people import remove_member
from certification.organizations.models import Membership
from tests.factories.api import Api
from tests.factories.organizations import person

FORM = {"name": "Test stand 2", "scopes": ["tests"], "days": 30}


@pytest.fixture
def address():
    return reverse("api_tokens:list")


def test_a_secret_is_shown_once_and_stored_nowhere(world, client_of, client, address):
    browser = client_of(world.technician)
    shown = browser.post(address, FORM)
    secret = re.search(r'value="(rc_[\w-]{43})"', shown.text)[1]
    assert "no-store" in shown["Cache-Control"]
    assert client.get("/api/v1/me/", headers={"Authorization": f"Bearer {secret}"}).json()["scopes"] == ["tests"]
    stored = [list(model.objects.values()) for model in (Token, Entry, Mail)]
    assert secret not in str([stored, dict(browser.session), browser.get(address).text])
    assert Token.objects.get().last_used_on == timezone.localdate()
    assert Mail.objects.get().recipient == world.technician.email


@pytest.mark.parametrize("change", [{}, {"name": "B", "days": 366}, {"name": "B", "scopes": ["signing"]}])
def test_a_form_that_is_sent_twice_or_asks_too_much_makes_no_token(world, client_of, address, change):
    browser = client_of(world.technician)
    browser.post(address, FORM)
    assert 'id="secret"' not in browser.post(address, FORM | change).text
    assert Token.objects.count() == 1


def test_only_its_user_revokes_a_token(world, client_of):
    api = Api(world.engineer)
    revoke = reverse("api_tokens:revoke", args=[Token.objects.get().pk])
    assert client_of(world.administrator).post(revoke).status_code == 404
    api.get("me/")
    client_of(world.engineer).post(revoke)
    assert "revoked" in api.get("me/", expect=401)["detail"]
    assert [entry.action for entry in Entry.objects.order_by("pk")] == ["token.created", "token.revoked"]


def test_a_token_expires(world):
    api, expiry = Api(world.engineer), Token.objects.get().expires_at
    with time_machine.travel(expiry - timedelta(seconds=1), tick=False):
        api.get("me/")
    with time_machine.travel(expiry, tick=False):
        assert "expired" in api.get("me/", expect=401)["detail"]


def test_a_token_ends_with_the_membership_and_a_return_does_not_revive_it(world):
    colleague = person("colleague", world.maker)
    api = Api(colleague)
    remove_member(colleague.memberships.get().pk, by=world.engineer)
    api.get("me/", expect=401)
    Membership.objects.create(organization=world.maker, user=colleague)
    api.get("me/", expect=401)
    Api(colleague).get("me/")


def test_a_token_is_no_way_around_two_factor_login(world, settings):
    colleague = person("colleague", world.maker)
    api, settings.TWO_FACTOR_REQUIRED = Api(colleague), True
    api.get("me/")
    colleague.memberships.update(is_signer=True)
    assert "two-factor" in api.get("me/", expect=401)["detail"]


def test_a_token_opens_no_page(world, address):
    assert Api(world.engineer).client.post(address, FORM).status_code == 302
    assert Token.objects.count() == 1


@pytest.mark.parametrize("header", ["Bearer rc_unknown", "Bearer", "Basic YTpi", "Bearer ü\x00"])
def test_a_bad_token_is_refused_even_where_none_is_needed(db, client, header):
    response = client.get("/api/v1/directory/", headers={"Authorization": header})
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")
