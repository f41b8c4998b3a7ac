import re

import pytest
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.core.management import call_command
from django.db import connection
from django.test import Client
from django.urls import reverse

from certification.audit import trail
from certification.jobs.models import Mail
from tests.factories.organizations import PASSWORD, person

NEW_PASSWORD = "another long pass phrase"


@pytest.fixture
def enforced(settings):
    settings.TWO_FACTOR_REQUIRED = True


def log_in(client, user, password=PASSWORD):
    client.post(reverse("account_login"), {"login": user.email.upper(), "password": password})
    return "_auth_user_id" in client.session


@pytest.mark.parametrize("role", ["engineer", "observer", "reviewer", "administrator", "technician"])
def test_a_trusted_role_gets_nowhere_without_two_factor_login(world, client_of, enforced, role):
    user = getattr(world, role)
    client, page = client_of(user), reverse("organizations:list")
    assert client.get(page).url == client.post(reverse("accounts:profile")).url == reverse("mfa_activate_totp")
    TOTP.activate(user, generate_totp_secret())
    assert client.get(page).status_code == 200
    call_command("reset_two_factor", user.email)
    assert client.get(page).status_code == 302


def test_other_people_and_public_pages_do_not_need_it(world, client_of, enforced):
    assert client_of(person("clerk", world.maker)).get(reverse("organizations:list")).status_code == 200
    assert client_of(world.engineer).get(reverse("organizations:apply")).status_code == 200


def test_failed_logins_are_counted_in_the_database(world):
    assert not any(log_in(Client(REMOTE_ADDR=f"192.0.2.{number}"), world.engineer, "wrong") for number in range(5))
    assert not log_in(Client(), world.engineer)
    assert log_in(Client(), world.rival)
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM accounts_cache")
    assert log_in(Client(), world.engineer)


def test_guessing_codes_is_limited(world, client):
    TOTP.activate(world.reviewer, generate_totp_secret())
    assert not log_in(client, world.reviewer)
    pages = [client.post(reverse("mfa_authenticate"), {"code": "0"}).text for _ in range(6)]
    assert ("Incorrect code" in pages[0], "Too many failed" in pages[-1]) == (True, True)


@pytest.mark.parametrize("path", ["signup/", "email/"])
def test_nobody_signs_up_or_takes_another_address(world, client_of, path):
    assert client_of(world.engineer).get(f"/accounts/{path}").status_code == 404


def test_a_reset_link_goes_only_to_an_account_works_once_and_ends_other_sessions(world, client, client_of, settings):
    elsewhere = client_of(world.engineer)
    for email in ("stranger@example.org", world.engineer.email):
        assert "sent you an email" in client.post(reverse("account_reset_password"), {"email": email}, follow=True).text
    link = re.search(rf"{settings.SITE_URL}(\S+)", Mail.objects.get().body)[1]
    form = client.get(link).url
    assert "too short" in client.post(form, {"password1": "short", "password2": "short"}).text
    assert client.post(form, {"password1": NEW_PASSWORD, "password2": NEW_PASSWORD}, follow=True).status_code == 200
    assert log_in(client, world.engineer, NEW_PASSWORD)
    assert "no longer works" in Client().get(link, follow=True).text
    assert elsewhere.get(reverse("accounts:profile")).status_code == 302


def test_a_change_of_password_is_recorded_and_mailed(world, client_of):
    typed = {"oldpassword": PASSWORD, "password1": NEW_PASSWORD, "password2": NEW_PASSWORD}
    client_of(world.engineer).post(reverse("account_change_password"), typed)
    assert [entry.action for entry in trail.history(world.engineer)] == ["password.changed"]
    assert Mail.objects.get().recipient == world.engineer.email


def test_the_profile_sets_name_and_units(world, client_of):
    page = client_of(world.engineer).post(
        reverse("accounts:profile"), {"name": "Test Renamed", "units": "metric"}, follow=True
    )
    world.engineer.refresh_from_db()
    assert (world.engineer.name, world.engineer.metric) == ("Test Renamed", True)
    assert "Former name: Test Engineer" in page.text
