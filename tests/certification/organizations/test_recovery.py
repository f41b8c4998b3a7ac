import re

import pytest
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.core.management import call_command
from django.test import Client
from django.urls import reverse

from certification.api.tokens.actions import create_token
from certification.jobs.models import Mail
from certification.reminders.actions import issue_feed
from tests.factories.organizations import PASSWORD

NEW = {"password1": "another long pass phrase", "password2": "another long pass phrase"}
ENDED = "These no longer work"


def keys_of(user):
    """Returns a function that tries a new token and a new calendar address."""
    token, feed = create_token(by=user, name="Test stand")[1], issue_feed(by=user)
    return lambda: (
        Client().get("/api/v1/me/", headers={"Authorization": f"Bearer {token}"}).status_code,
        Client().get(reverse("reminders:feed"), {"key": feed}).status_code,
    )


def last_mail():
    return Mail.objects.latest("pk").body


def test_a_password_reset_ends_the_persons_keys_and_says_so_before_and_after(world, client, settings):
    own, others = keys_of(world.engineer), keys_of(world.rival)
    client.post(reverse("account_reset_password"), {"email": world.engineer.email})
    assert "ends your API tokens" in last_mail()
    form = client.get(re.search(rf"{settings.SITE_URL}(\S+)", last_mail())[1]).url
    assert "ends your API tokens" in client.get(form).text
    assert own() == (200, 200)

    page = client.post(form, NEW, follow=True).text
    assert (own(), others()) == ((401, 404), (200, 200))
    for text in (page, last_mail()):
        assert "the API token “Test stand”" in text and "the calendar address" in text
    assert keys_of(world.engineer)() == (200, 200)


@pytest.mark.parametrize(
    ("ticked", "answers", "said"), [({"end_keys": "on"}, (401, 404), ENDED), ({}, (200, 200), "still work")]
)
def test_a_change_of_password_ends_them_unless_the_person_keeps_them(world, client_of, ticked, answers, said):
    own, client = keys_of(world.engineer), client_of(world.engineer)
    assert re.search(r'name="end_keys"[^>]*checked', client.get(reverse("account_change_password")).text)
    client.post(reverse("account_change_password"), {"oldpassword": PASSWORD} | NEW | ticked)
    assert own() == answers
    assert said in last_mail()


def test_the_operators_reset_of_two_factor_login_ends_keys_and_sessions(world, client_of):
    own, lost_device, other = keys_of(world.engineer), client_of(world.engineer), client_of(world.rival)
    call_command("reset_two_factor", world.engineer.email)
    assert own() == (401, 404)
    assert [one.get(reverse("accounts:profile")).status_code for one in (lost_device, other)] == [302, 200]
    assert ENDED in last_mail()


def test_the_use_of_a_recovery_code_is_mailed_with_what_to_do_about_the_keys(world, client):
    TOTP.activate(world.engineer, generate_totp_secret())
    code = RecoveryCodes.activate(world.engineer).get_unused_codes()[0]
    client.post(reverse("account_login"), {"login": world.engineer.email, "password": PASSWORD})
    assert "You used a recovery code" in client.post(reverse("mfa_authenticate"), {"code": code}, follow=True).text
    assert "API tokens and calendar address" in last_mail()
