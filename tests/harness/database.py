"""The test database, whose audit trail refuses to be emptied like any other."""

from contextlib import contextmanager

import pytest
from django.core.cache import cache
from django.db import connection, transaction
from django.db.backends.base.operations import BaseDatabaseOperations


@contextmanager
def triggers_off():
    """Take the database's guards away for a moment, as only the owner of its tables can."""
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
            cursor.execute(
                "SELECT DISTINCT format('ALTER TABLE %s DISABLE TRIGGER USER', tgrelid::regclass),"
                " format('ALTER TABLE %s ENABLE TRIGGER USER', tgrelid::regclass)"
                " FROM pg_trigger WHERE NOT tgisinternal"
            )
        else:
            cursor.execute("SELECT 'DROP TRIGGER ' || name, sql FROM sqlite_master WHERE type = 'trigger'")
        switches = cursor.fetchall()
        for off, _ in switches:
            cursor.execute(off)
        yield
        for _, on in switches:
            cursor.execute(on)


@pytest.fixture(scope="session", autouse=True)
def _flush_past_the_guards():
    flush = BaseDatabaseOperations.execute_sql_flush

    def unguarded(operations, statements):
        with triggers_off():
            flush(operations, statements)
        cache.clear()  # The rate limits count in a table that is no model's, so Django leaves it.

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(BaseDatabaseOperations, "execute_sql_flush", unguarded)
        yield
