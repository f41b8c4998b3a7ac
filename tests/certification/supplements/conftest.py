import pytest

from tests.factories import combinations
from tests.factories.pairings import listed_valve


@pytest.fixture
def valve(world):
    combinations.disk(world)
    return listed_valve(world)
