"""Marks that follow from a test's folder and fixtures, so that nobody has to remember them."""

import pytest

from tests.harness.processes import CHECKOUT

BY_FOLDER = {
    "tests/access": "real_documents",
    "tests/browser": "browser",
    "tests/certification/signing": "real_documents",
    "tests/certification/verification": "real_signatures",
    "tests/faults": "faults",
    "tests/release": "real_documents",
}
DATABASE_FIXTURES = {"db", "transactional_db", "django_db_setup", "live_server"}


@pytest.hookimpl(tryfirst=True)  # before -m chooses by them
def pytest_collection_modifyitems(items):
    for item in items:
        for folder, mark in BY_FOLDER.items():
            if item.path.is_relative_to(CHECKOUT / folder):
                item.add_marker(mark)
        if item.get_closest_marker("django_db") or DATABASE_FIXTURES.intersection(item.fixturenames):
            item.add_marker("database")
