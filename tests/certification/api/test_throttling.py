from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest
import time_machine
from django.test import Client

from tests.factories.api import ROOT, Api


@pytest.fixture(autouse=True)
def clock(settings, tmp_path, _no_limit):
    settings.API_ANONYMOUS_LIMIT, settings.HOME, settings.REDIS_URL = 3, tmp_path, ""
    with time_machine.travel(datetime.now(UTC).replace(second=45, microsecond=0), tick=False) as traveller:
        yield traveller


def status(address="192.0.2.1", forwarded=None):
    headers = {"X-Forwarded-For": forwarded} if forwarded else {}
    return Client().get(ROOT + "calculators/", REMOTE_ADDR=address, headers=headers).status_code


def test_an_address_waits_for_the_next_minute_and_a_token_does_not(world, clock):
    visitor, member = Api(), Api(world.engineer)
    assert [status("127.0.0.1") for _ in range(3)] == [200] * 3
    assert visitor.get("directory/", expect=429)["code"] == "rate_limited"
    assert visitor.response["Retry-After"] == "15"
    member.get("directory/")
    assert status("192.0.2.2") == 200
    clock.shift(timedelta(seconds=15))
    visitor.get("directory/")


@pytest.mark.parametrize("store", ["file", "redis"])
def test_the_count_is_exact_when_requests_come_at_once(request, settings, store):
    settings.REDIS_URL = request.getfixturevalue("redis_server").url if store == "redis" else ""
    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(lambda _: status(), range(8))) == [200] * 3 + [429] * 5


def test_without_a_proxy_a_forwarded_address_is_not_believed():
    assert [status(forwarded=f"198.51.100.{number}") for number in range(4)] == [200, 200, 200, 429]


def test_behind_a_proxy_only_the_address_that_it_adds_counts(settings):
    settings.REST_FRAMEWORK = settings.REST_FRAMEWORK | {"NUM_PROXIES": 1}
    claimed = [f"198.51.100.{number}, 203.0.113.1:{5000 + number}" for number in range(4)]
    assert [status(forwarded=one) for one in claimed] == [200, 200, 200, 429]
    assert status(forwarded="203.0.113.2") == 200


def test_an_ipv6_network_is_one_address():
    assert [status(f"2001:db8::{number}") for number in range(4)] == [200, 200, 200, 429]
    assert status("2001:db8:0:1::1") == 200


def test_the_public_side_goes_on_when_redis_is_down(settings, redis_server):
    settings.REDIS_URL = redis_server.url
    redis_server.stop()
    assert [status() for _ in range(4)] == [200] * 4
