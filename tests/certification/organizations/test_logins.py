import re
import time
from datetime import date
from unittest import mock

import pytest
import time_machine
from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, format_hotp_value, generate_totp_secret, hotp_value
from django.core.management import call_command
from django.db import connection
from django.test import Client
from django.urls import reverse

from certification.audit import trail
from certification.audit.models import Entry
from certification.jobs import queue
from certification.jobs.models import Job, Mail
from certification.organizations.actions.admission import apply
from certification.organizations.actions.invitations import invite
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


def test_an_observer_who_can_still_sign_for_earlier_tests_needs_it(world, client_of, enforced):
    world.observer.observer_acceptances.update(valid_until=date(2001, 1, 1))
    assert client_of(world.observer).get(reverse("reports:list")).url == reverse("mfa_activate_totp")


def test_an_authenticator_and_its_recovery_codes_work_and_are_stored_encrypted(world, client, settings):
    def second_step(code):
        client.logout()
        assert not log_in(client, world.reviewer)
        return client.post(reverse("mfa_authenticate"), {"code": code}).status_code, "_auth_user_id" in client.session

    secret, seed = generate_totp_secret(), RecoveryCodes.generate_seed()
    TOTP.activate(world.reviewer, secret)
    with mock.patch.object(RecoveryCodes, "generate_seed", lambda: seed):
        first, second, *_ = RecoveryCodes.activate(world.reviewer).get_unused_codes()
    stored = str(list(Authenticator.objects.values()))
    assert secret not in stored and seed not in stored

    assert second_step(format_hotp_value(hotp_value(secret, int(time.time()) // 30))) == (302, True)
    assert [second_step(first), second_step(first)] == [(302, True), (200, False)]
    settings.SIGNING_PASSPHRASE = "the passphrase of another installation"
    assert second_step(second) == (503, False)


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


@pytest.mark.parametrize(("proxies", "neighbour_gets_in"), [(0, False), (1, True)])
def test_failed_logins_count_against_the_address_that_a_trusted_proxy_adds(world, settings, proxies, neighbour_gets_in):
    def through_proxy(address, claimed):
        return Client(headers={"X-Forwarded-For": f"198.51.100.{claimed}, {address}"})

    settings.ALLAUTH_TRUSTED_PROXY_COUNT = proxies
    with time_machine.travel(time.time(), tick=False):
        for number in range(20):
            guess = {"login": f"nobody{number}@example.org", "password": "wrong"}
            through_proxy("192.0.2.1", number).post(reverse("account_login"), guess)
        assert not log_in(through_proxy("192.0.2.1", 99), world.engineer)
        assert log_in(through_proxy("192.0.2.2", 99), world.engineer) == neighbour_gets_in


def test_a_link_that_lets_someone_in_is_not_kept_once_it_is_sent(world, client, mailoutbox):
    client.post(reverse("account_reset_password"), {"email": world.engineer.email})
    invite(world.maker.pk, by=world.engineer, email="new@example.org", name="Test New")
    apply(kind="assembler", name="New Shop", address="Here", contact_name="Test Founder", email="founder@example.org")
    queue.drain()
    keys = [message.body.split("/")[-2] for message in mailoutbox]
    assert len(keys) == 3 and min(map(len, keys)) > 30
    stored = str([list(model.objects.values()) for model in (Mail, Job, Entry)])
    assert [key for key in keys if key in stored] == []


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
