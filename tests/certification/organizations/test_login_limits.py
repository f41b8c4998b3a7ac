"""Each limit counts for the person, however the host or the address is spelled and wherever the request comes from."""

import pytest
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.test import Client
from django.urls import reverse

from certification.accounts.models import User
from certification.jobs.models import Mail
from tests.factories.organizations import PASSWORD

HOSTS = ["localhost", "localhost:443", "LOCALHOST", "localhost.", "127.0.0.1:1", "Localhost:8000"]
KELVIN_SIGN = "\u212a"  # its lower case is a plain k
ADDRESSES = ["kim@k.example", "KIM@K.EXAMPLE", " kim@k.example ", f"kim@{KELVIN_SIGN}.example", "Kim@k.Example"]


@pytest.fixture
def kim(db):
    return User.objects.create_user(ADDRESSES[0], "Test Kim", PASSWORD)


@pytest.fixture
def clients():
    return [Client(headers={"Host": host}, REMOTE_ADDR=f"192.0.2.{number}") for number, host in enumerate(HOSTS)]


def log_in(client, address=ADDRESSES[0], password=PASSWORD):
    return client.post(reverse("account_login"), {"login": address, "password": password})


def test_five_failed_logins_lock_every_spelling(kim, clients):
    spellings = list(zip(clients[:5], ADDRESSES, strict=True))
    for client, address in spellings:
        assert log_in(client, address).status_code == 302
        client.logout()
    for client, address in spellings:
        assert "not correct" in log_in(client, address, "wrong").text
    for client, address in [*spellings, (clients[5], kim.email)]:
        assert "Too many failed" in log_in(client, address).text


@pytest.mark.parametrize("address", ["ｋim@k.example", "kim@ｋ.example", "kım@k.example", "kim@k.example."])
def test_an_address_that_only_looks_the_same_opens_no_account(kim, client, address):
    log_in(client, address)
    assert "_auth_user_id" not in client.session


@pytest.mark.parametrize(
    ("route", "field"), [("account_reauthenticate", "password"), ("account_change_password", "oldpassword")]
)
def test_a_password_guessed_from_an_open_session_counts_as_a_failed_login(kim, clients, route, field):
    for client in clients[:5]:
        client.force_login(kim)
        assert client.post(reverse(route), {field: "wrong"}).status_code == 200
    assert "Too many failed" in log_in(clients[5]).text


def test_five_wrong_codes_lock_the_second_step(kim, clients):
    TOTP.activate(kim, generate_totp_secret())
    pages = []
    for client in clients:
        log_in(client)
        pages.append(client.post(reverse("mfa_authenticate"), {"code": "0"}).text)
    assert ["Too many failed" in page for page in pages] == [False] * 5 + [True]


def test_three_reset_links_an_hour_go_to_one_person(kim, clients):
    for client, address in zip(clients[:5], ADDRESSES, strict=True):
        client.post(reverse("account_reset_password"), {"email": address})
    assert Mail.objects.filter(recipient=kim.email).count() == 3
