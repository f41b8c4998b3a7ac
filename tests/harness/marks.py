"""Marks that follow from a test's folder and fixtures, so that nobody has to remember them, and the tests' order."""

import pytest

from tests.harness.processes import CHECKOUT

# The tests of one group go to one xdist worker, so that their costly fixtures are made once.
BY_FOLDER = {
    "tests/access": [pytest.mark.real_documents, pytest.mark.xdist_group("access")],
    "tests/browser": [pytest.mark.browser, pytest.mark.xdist_group("browser")],
    "tests/certification/signing": [pytest.mark.real_documents],
    "tests/certification/verification": [pytest.mark.real_signatures],
    "tests/faults": [pytest.mark.faults, pytest.mark.xdist_group("faults")],
    "tests/release": [pytest.mark.real_documents, pytest.mark.xdist_group("release")],
}
# Most tests of these apps first take a series through all its signatures, or start a process.
SLOW_APPS = ("evidence", "operations", "renewals", "reports", "reviews", "supplements", "verification")
SLOW_FOLDERS = ("tests/extending", "tests/lifetime", *(f"tests/certification/{app}" for app in SLOW_APPS))
SLOW_MARKS = ("hypothesis", "real_documents")
DATABASE_FIXTURES = {"db", "transactional_db", "django_db_setup", "live_server"}


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    for item in items:
        _add_marks(item)
    result = yield  # now -m chooses, and pytest-django sorts
    items.sort(key=lambda item: not item.get_closest_marker("slow"))  # so that neither worker ends on a long test
    return result


def _add_marks(item):
    for folder, marks in BY_FOLDER.items():
        if item.path.is_relative_to(CHECKOUT / folder):
            for mark in marks:
                item.add_marker(mark)
    in_slow_folder = any(item.path.is_relative_to(CHECKOUT / folder) for folder in SLOW_FOLDERS)
    if in_slow_folder or any(map(item.get_closest_marker, SLOW_MARKS)):
        item.add_marker("slow")
    if item.get_closest_marker("django_db") or DATABASE_FIXTURES.intersection(item.fixturenames):
        item.add_marker("database")
