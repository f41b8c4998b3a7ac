import pytest
from django.test import TestCase, override_settings

from tests.access.records import make_records


@pytest.fixture(scope="package")
def records(django_db_setup, django_db_blocker):
    """Made once, in a transaction that ends with these tests. They need the mark ``django_db``."""
    with django_db_blocker.unblock(), override_settings(API_ANONYMOUS_LIMIT=0):
        transactions = TestCase._enter_atomics()  # the one kind in which a durable transaction may begin
        try:
            yield make_records()
        finally:
            TestCase._rollback_atomics(transactions)
