"""Mistyped calibrations, acceptances and authorizations, and series that were opened wrongly."""

from datetime import timedelta

import pytest
from django.http import Http404
from django.utils import timezone

from calculations.errors import Refusal
from certification.evidence.queries import unclosed
from certification.organizations.actions.grants import accept_laboratory
from certification.testruns.actions import abandon_series
from certification.testruns.queries import visible_series
from certification.testruns.readiness import blockers
from tests.factories import designs, organizations, renewals, reviews, testruns
from tests.factories.amendments import amended, proposed

DAY = timedelta(days=1)


def day(offset):
    return timezone.localdate() + offset * DAY


@pytest.fixture
def certification(world):
    """Its runs are ten days old."""
    return reviews.certified(world, testruns.evaluated(world, testruns.nine_runs(days_ago=10)))


def test_a_calibration_that_nothing_signed_uses_is_corrected_at_once(world):
    series, calibration = testruns.evaluated(world), world.gauge.calibrations.get()
    assert not proposed("calibration-dates", calibration, world.technician, valid_until=day(-1)).is_open
    assert "no valid calibration" in blockers(series)[0]
    for values, problem in [({"valid_until": "1999-01-01"}, "before the first"), ({"valid_from": "x"}, "valid date")]:
        with pytest.raises(Refusal, match=problem):
            proposed("calibration-dates", calibration, world.technician, **values)


@pytest.mark.parametrize(("first", "doubts"), [(-10, 0), (-9, 1)])
@pytest.mark.parametrize("kind", ["calibration-dates", "observer-dates", "laboratory-acceptance"])
def test_a_doubt_opens_only_where_a_run_is_no_longer_covered(world, certification, kind, first, doubts):
    record = {
        "calibration-dates": world.gauge.calibrations,
        "observer-dates": world.laboratory.observer_acceptances,
        "laboratory-acceptance": world.laboratory.acceptances,
    }[kind].get()
    amendment = amended(kind, record, world.technician, valid_from=day(first), valid_until=day(300))
    assert (amendment.decided_by, record.valid_from) == (world.reviewer, day(first))
    assert unclosed().count() == sum("comes into doubt" in one for one in amendment.consequences) == doubts


def test_a_narrower_scope_opens_a_doubt(world, certification):
    acceptance = world.laboratory.acceptances.get()
    amended("laboratory-acceptance", acceptance, world.administrator, steam_pressure=200, gas_pressure="", gas_flow="")
    assert dict(acceptance.scopes.values_list("fluid", "max_pressure_psig")) == {
        "steam": 200,
        "air": 4000,
        "water": 4000,
    }
    assert unclosed().get().certification == certification


def test_a_laboratory_cannot_widen_its_acceptance_alone_or_beyond_the_term(world):
    scope = {"steam": (100, 1000)}
    acceptance = accept_laboratory(world.laboratory.pk, by=world.reviewer, scope=scope, valid_from=day(0))
    with pytest.raises(Refusal, match="at most 5 years"):
        proposed("laboratory-acceptance", acceptance, world.technician, valid_until=acceptance.valid_until + DAY)
    with pytest.raises(Refusal, match="Air: give both limits"):
        proposed("laboratory-acceptance", acceptance, world.technician, air_pressure=100)
    assert proposed("laboratory-acceptance", acceptance, world.technician, steam_pressure=1000).is_open


def test_an_authorization_with_corrected_dates_changes_the_status(world, certification):
    renewals.passed(world, certification)
    held = world.maker.authorizations.get(designator="UV")
    with pytest.raises(Refusal, match="another company holds"):
        proposed("authorization-details", held, world.engineer, number=f"UV-{world.rival_company.pk}")
    amended(
        "authorization-details", held, world.administrator, valid_from=day(-300), valid_until=day(-1), plant="North"
    )
    assert (held.plant, renewals.status(certification)) == ("North", "unauthorized")


def test_an_empty_series_gets_another_fluid_and_method(world):
    series = testruns.opened(world, designs.revision(world, fluids=["steam", "air", "gas"]))
    amended("series-basis", series, world.technician, fluid="nitrogen", method="slope")
    assert (series.method, series.fluid, series.gas) == ("slope", "gas", "nitrogen")
    amended("series-basis", series, world.engineer, fluid="steam", method="coefficient")
    assert testruns.evaluated(world, series=series).standing == "acceptable"
    with pytest.raises(Refusal, match="has runs"):
        proposed("series-basis", series, world.engineer, fluid="air")


def test_only_its_owner_moves_an_empty_series(world):
    series, other = testruns.opened(world), organizations.accepted_laboratory("Second Example Laboratory")
    observer = organizations.observer("second", other)
    place = f"{other.pk}:{observer.pk}"
    with pytest.raises(Http404):
        proposed("series-laboratory", series, world.technician, place=place)
    amended("series-laboratory", series, world.engineer, place=place)
    assert (series.laboratory, series.observer, series.instruments.count()) == (other, observer, 0)
    assert not visible_series(world.technician).exists()


def test_an_abandoned_series_is_taken_up_again(world):
    series = testruns.evaluated(world)
    abandon_series(series.pk, reason="Wrong button", by=world.engineer)
    amended("series-resume", series, world.engineer)
    assert reviews.certified(world, series).current.figures[0].value == 0.855
