import pytest

from certification.designs.actions import authorize_assembler
from tests.factories import renewals, reviews


@pytest.fixture
def certification(world):
    return reviews.certified(world)


@pytest.fixture
def stamped(world, certification):
    """The maker and an assembler each hold a term, earned at the same laboratory."""
    authorize_assembler(certification.design_id, assembler_id=world.assembler_company.pk, by=world.engineer)
    for holder in (world.maker, world.assembler_company):
        renewals.passed(world, certification, holder)
    return certification
