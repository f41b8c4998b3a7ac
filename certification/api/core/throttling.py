"""The limit on requests without a token, counted across all web processes.

The count is in Redis, or without Redis in a file of its own: in the main SQLite database, every public read would
have to wait for the write lock.
"""

import ipaddress
import logging
import sqlite3
import time
from contextlib import closing
from functools import cache
from typing import Any

import redis
from django.conf import settings
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

logger = logging.getLogger(__name__)
WINDOW_SECONDS = 60


class AnonymousLimit(BaseThrottle):
    def allow_request(self, request: Request, view: Any) -> bool:
        if request.auth or not settings.API_ANONYMOUS_LIMIT:
            return True
        count = _count_in_redis if settings.REDIS_URL else _count_in_file
        try:
            used = count(_network(self.get_ident(request) or ""), int(time.time() // WINDOW_SECONDS), view.cost)
        except (redis.RedisError, sqlite3.Error) as error:
            logger.warning("A request could not be counted, and was let through: %s", type(error).__name__)
            return True
        return used - view.cost < settings.API_ANONYMOUS_LIMIT

    def wait(self) -> float:
        return WINDOW_SECONDS - time.time() % WINDOW_SECONDS


def _network(client: str) -> str:
    """One subscriber has a whole /64 of IPv6. Some proxies add the port to the address."""
    bare = client.partition("]")[0].removeprefix("[") if client.count(":") != 1 else client.partition(":")[0]
    try:
        address = ipaddress.ip_address(bare)
    except ValueError:
        return "unknown"
    if isinstance(address, ipaddress.IPv6Address):
        return str(address.ipv4_mapped or ipaddress.ip_network((int(address), 64), strict=False))
    return str(address)


def _count_in_redis(client: str, window: int, cost: int) -> int:
    key = f"{settings.CELERY_TASK_DEFAULT_QUEUE}:requests:{window}:{client}"
    server = _redis(settings.REDIS_URL)  # held, since one that lost a race into the cache closes when it is dropped
    return server.pipeline().incrby(key, cost).expire(key, 2 * WINDOW_SECONDS).execute()[0]


@cache
def _redis(url: str) -> Any:
    return redis.Redis.from_url(url, socket_connect_timeout=0.5, socket_timeout=0.5)


def _count_in_file(client: str, window: int, cost: int) -> int:
    with closing(sqlite3.connect(settings.HOME / "requests.sqlite3", timeout=2, isolation_level=None)) as counts:
        counts.executescript(
            "PRAGMA synchronous=OFF; BEGIN IMMEDIATE;"
            "CREATE TABLE IF NOT EXISTS used (minute, client, count, PRIMARY KEY (minute, client));"
        )
        counts.execute("DELETE FROM used WHERE minute < ?", [window])
        add = "INSERT INTO used VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET count = count + ?3 RETURNING count"
        [(used,)] = counts.execute(add, [window, client, cost]).fetchall()
        counts.execute("COMMIT")
    return used
