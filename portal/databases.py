"""How to connect to a database. The portal, the tests and the benchmarks all connect in this one way."""

from pathlib import Path
from typing import Any

from environ import Env


def database_at(url: str) -> dict[str, Any]:
    return _with_options(Env.db_url_config(url))


def database_in(file: Path) -> dict[str, Any]:
    return _with_options({"ENGINE": "django.db.backends.sqlite3", "NAME": file})


def _with_options(database: dict[str, Any]) -> dict[str, Any]:
    if database["ENGINE"].endswith("sqlite3"):
        # SQLite ignores select_for_update, so each transaction takes the write lock at its start.
        options = {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": "PRAGMA journal_mode=WAL"}
    else:
        # PostgreSQL would spend seconds compiling a query that runs in milliseconds, and plan for a spinning disk.
        planning = "-c jit=off -c random_page_cost=1.1"
        options = {"connect_timeout": 5, "options": planning} | database.get("OPTIONS", {})
    return database | {"OPTIONS": options}
