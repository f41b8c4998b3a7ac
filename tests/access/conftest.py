from functools import cache

import pytest
from django.test import TestCase, client, override_settings

from certification.verification import checking
from tests.access.records import make_records

_inspect_once = cache(checking.inspect_apart)


@pytest.fixture(autouse=True)
def _no_needless_work(monkeypatch):
    """Every role uploads the same file for verification, and nothing here reads ``response.context``."""
    monkeypatch.setattr(checking, "inspect_apart", _inspect_once)
    monkeypatch.setattr(client, "store_rendered_templates", lambda *arguments, **named: None)


@pytest.fixture(scope="package")
def records(django_db_setup, django_db_blocker):
    """Made once, in a transaction that ends with these tests. They need the mark ``django_db``."""
    with django_db_blocker.unblock(), override_settings(API_ANONYMOUS_LIMIT=0):
        transactions = TestCase._enter_atomics()  # the one kind in which a durable transaction may begin
        try:
            yield make_records()
        finally:
            TestCase._rollback_atomics(transactions)
