import pytest
from django.test import Client

pytest_plugins = ["tests.harness.database", "tests.harness.mail", "tests.harness.installation"]


@pytest.fixture
def world(db):
    from tests.factories.organizations import make_world

    return make_world()


@pytest.fixture
def client_of(db):
    """``client_of(world.engineer).get(...)``"""

    def logged_in(user):
        client = Client()
        client.force_login(user)
        return client

    return logged_in
