"""The steps that a random walk seldom reaches, each taken once under all five invariants. Part of the long run."""

import pytest

from certification.amendments.models import Amendment
from certification.designs.models import Design, Pairing, Revision
from certification.organizations.models import Organization
from certification.register.models import Certification
from certification.renewals.models import ProductionTest
from certification.reports.models import Report
from certification.testruns.models import Series
from tests.lifetime import stories
from tests.lifetime.invariants import INVARIANTS
from tests.lifetime.length import MINUTES
from tests.lifetime.steps import STEPS
from tests.lifetime.stories import do, newest


def amended(walk, kind, record):
    yield do(walk, f"propose {kind}", record)
    while (amendment := newest(Amendment)).is_open:
        lacks_consent = amendment in STEPS["consent_to_amendment"].records()
        yield do(walk, "consent_to_amendment" if lacks_consent else "confirm_amendment", amendment)
    assert amendment.status == "in_effect"


def of_imports(walk):
    entry = newest(Certification)
    for kind in ("imported-sizes", "imported-dates", "imported-strike", "imported-restore"):
        yield from amended(walk, kind, Certification.objects.first())
    for kind in ("company-merge", "company-unmerge", "company-close", "company-reopen"):
        yield from amended(walk, kind, Organization.objects.get(pk=entry.holder_id))
    yield from amended(walk, "imported-holder", entry)


def of_decisions(walk):
    series = newest(Series)
    yield from amended(walk, "series-basis", series)
    yield do(walk, "abandon_series", series)
    yield do(walk, "archive_design", newest(Design))
    yield do(walk, "restore_design", newest(Design))
    yield from amended(walk, "series-resume", series)
    yield do(walk, "retire_instrument", walk.world.gauge)
    yield from amended(walk, "instrument-in-use", walk.world.gauge)
    yield from amended(walk, "report-decision", newest(Report))
    yield from amended(walk, "report-decision", Report.objects.earliest("pk"))


def of_failures(walk):
    test = newest(ProductionTest)
    yield do(walk, "revoke_now", test)
    yield do(walk, "time_passes", "days", days=5)
    yield from amended(walk, "void-misfiled", test.series)


def of_parts(walk):
    yield do(walk, "take_back_parts", newest(Pairing))
    for decision in ("decline_parts", "confirm_parts"):
        yield do(walk, "name_valve_and_disk", newest(Revision))
        yield do(walk, "time_passes", "days", days=5)
        yield do(walk, decision, newest(Pairing))


TOURS = [
    (stories.earlier_register, of_imports),
    (stories.maker_and_assembler, of_decisions),
    (stories.second_failure, of_failures),
    (stories.combination, of_parts),
]


@pytest.mark.skipif(not MINUTES, reason="LIFETIME_MINUTES is not set")
@pytest.mark.parametrize(("story", "tour"), TOURS, ids=lambda function: function.__name__)
def test_rare_steps(new_walk, story, tour):
    walk = new_walk()
    story(walk)
    invariants = [kind(walk, thorough=True) for kind in INVARIANTS]
    for invariant in invariants:
        invariant.check(None)
    for taken in tour(walk):
        for invariant in invariants:
            invariant.check(taken)
