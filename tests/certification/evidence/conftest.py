import pytest

from certification.designs.actions import authorize_assembler
from certification.jobs import queue
from certification.testruns.actions import join_series
from tests.certification.reviews.test_further_sizes import SMALL, burst, widened
from tests.factories import renewals, reports, reviews
from tests.factories.design_entries import DISK
from tests.factories.design_entries import register as register_design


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


@pytest.fixture
def joined(world):
    """A one-size report in review, and the certification of the three-size report that took its runs."""
    first = register_design(world, sizes=[SMALL], **DISK)
    report = reports.submitted(world, burst(world, first, "one-size", "A"))
    series = burst(world, widened(world, first), "three-size", "BC")
    join_series(series.pk, earlier_id=report.series_id, by=world.engineer)
    queue.drain()
    series.refresh_from_db()
    return report, reviews.certified(world, series)
