import pytest

from tests.harness.visitor import logged_in

pytest_plugins = ["tests.harness.database", "tests.harness.mail", "tests.harness.installation"]


@pytest.fixture
def world(db):
    from tests.factories.organizations import make_world

    return make_world()


@pytest.fixture
def client_of(db):
    """``client_of(world.engineer).get(...)``"""
    return logged_in
