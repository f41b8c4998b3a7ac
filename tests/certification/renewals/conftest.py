import pytest

from tests.factories import register
from tests.factories.renewals import at


@pytest.fixture(autouse=True)
def clock(time_machine):
    """``clock("2030-01-01")`` moves to noon of that day."""

    def move(day):
        time_machine.move_to(at(day))

    move("2030-01-10")
    return move


@pytest.fixture
def pending(world):
    return register.certification(world)


@pytest.fixture
def expiring(world):
    """Its window opened on 2029-12-30."""
    return register.certification(world, term=(at("2025-06-30").date(), at("2030-06-30").date()))
