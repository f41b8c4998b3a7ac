import pytest

from certification.jobs import queue
from tests.factories.organizations import make_world
from tests.harness.visitor import logged_in


@pytest.fixture
def world(installation):
    """On the installation's database."""
    made = make_world()
    queue.drain()
    return made


@pytest.fixture
def client_of(installation):
    return logged_in
