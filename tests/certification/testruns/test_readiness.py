from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone

from certification.organizations.models import Calibration, LaboratoryAcceptance, ObserverAcceptance, Scope
from certification.testruns.readiness import blockers
from tests.factories.testruns import evaluated, nine_runs

DAY = timedelta(days=1)
RECORDS = [
    (LaboratoryAcceptance, "was not accepted on the test date"),
    (ObserverAcceptance, "was not an accepted Authorized Observer"),
    (Calibration, "Pressure gauge PG-1 had no valid calibration"),
]


@pytest.fixture
def series(world):
    return evaluated(world, nine_runs(days_ago=30))


@pytest.mark.parametrize(("model", "said"), RECORDS)
def test_each_record_is_checked_as_of_the_test_date_and_not_of_today(series, model, said):
    tested = timezone.localdate() - 30 * DAY
    model.objects.update(valid_from=tested, valid_until=tested, withdrawn_from=tested + DAY)
    assert blockers(series) == []
    for first, last, withdrawn in [
        (tested + DAY, tested + 99 * DAY, None),
        (tested - 99 * DAY, tested - DAY, None),
        (tested, tested, tested),
    ]:
        model.objects.update(valid_from=first, valid_until=last, withdrawn_from=withdrawn)
        (blocker,) = blockers(series)
        assert said in blocker
        assert blocker.startswith(f"Runs 1, 2, 3, 4, 5, 6, 7, 8, 9 ({tested})")


def test_the_scope_limits_fluid_pressure_and_flow(series):
    steam = Scope.objects.filter(fluid="steam")
    steam.update(max_pressure_psig=275)  # the highest flow pressure: 1.1 × 250
    assert blockers(series) == []
    steam.update(max_pressure_psig=274)
    assert blockers(series)[0].startswith("Runs 3, 6, 9 ")
    steam.update(max_pressure_psig=275, max_flow=20000)  # only run 9 flows more: 0.95 × 51.5 × 1.4957 × 289.7
    assert blockers(series)[0].startswith("Run 9 ")
    assert "only up to 20,000 lb/hr" in blockers(series)[0]
    steam.delete()
    assert "not accepted for tests on steam" in blockers(series)[0]


def test_a_report_needs_an_instrument_and_an_observer_who_is_still_there(world, series):
    series.instruments.clear()
    world.observer.memberships.update(ended_at=timezone.now())
    assert [text.split(".")[0] for text in blockers(series)] == [
        "Test Observer no longer belongs to Example Flow Laboratory",
        "No instrument is named",
    ]


def test_a_report_needs_the_reseat_pressures(world):
    first, *rest = nine_runs()
    (blocker,) = blockers(evaluated(world, [replace(first, reseat_pressure_psig=None), *rest]))
    assert "reseat pressure" in blocker.lower()
