import gc

import pytest

from tests.harness.visitor import logged_in

pytest_plugins = [
    "tests.factories.clock",
    "tests.factories.editions",
    "tests.harness.database",
    "tests.harness.documents",
    "tests.harness.installation",
    "tests.harness.mail",
    "tests.harness.marks",
]


def pytest_collection_finish():
    """All is imported by now, and the garbage collector need not search it again and again."""
    gc.freeze()


@pytest.fixture
def world(db):
    from tests.factories.organizations import make_world

    return make_world()


@pytest.fixture
def client_of(db):
    """``client_of(world.engineer).get(...)``"""
    return logged_in
