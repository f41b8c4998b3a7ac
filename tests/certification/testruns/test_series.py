from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.utils import timezone

from calculations.errors import Refusal
from calculations.evaluation import Run
from certification.designs.models import Revision
from certification.jobs import queue
from certification.testruns import actions
from certification.testruns.queries import series_with_drawing, visible_series
from certification.testruns.readiness import blockers, joinable_series
from tests.factories import designs, organizations
from tests.factories.testruns import evaluated, opened


def open_as(world, user, revision, **changes):
    setup = {"laboratory_id": world.laboratory.pk, "observer_id": world.observer.pk}
    return actions.open_series(revision.pk, by=user, **setup | {"method": "coefficient", "fluid": "steam"} | changes)


def test_who_sees_a_series(world):
    series = opened(world)
    elsewhere = organizations.person("elsewhere", organizations.accepted_laboratory("Other Example Laboratory"))
    people = [getattr(world, name) for name in ("engineer", "observer", "technician", "reviewer")]
    strangers = [world.rival, world.assembler, world.administrator, elsewhere]
    assert [series in visible_series(user) for user in people + strangers] == [True] * 4 + [False] * 4


def test_a_laboratory_opens_a_series_only_while_it_has_an_order(world):
    revision = designs.revision(world)
    with pytest.raises(Http404):
        open_as(world, world.technician, revision)
    order = actions.place_order(revision.pk, laboratory_id=world.laboratory.pk, by=world.engineer)
    assert open_as(world, world.technician, revision).owner == world.maker
    actions.end_order(order.pk, by=world.engineer)
    with pytest.raises(Http404):
        open_as(world, world.technician, revision)


def test_a_rival_neither_opens_nor_orders(world):
    revision = designs.revision(world)
    with pytest.raises(Http404):
        open_as(world, world.rival, revision)
    with pytest.raises(Http404):
        actions.place_order(revision.pk, laboratory_id=world.laboratory.pk, by=world.rival)


def test_what_a_series_cannot_be_opened_with(world):
    revision = designs.revision(world)
    foreign = organizations.instrument(organizations.accepted_laboratory("Other Example Laboratory"))
    for changes, said in [
        ({"method": "production"}, "Method"),
        ({"method": "one-size"}, "Method"),
        ({"fluid": "oil"}, "fluid"),
        ({"observer_id": world.technician.pk}, "Authorized Observer"),
        ({"laboratory_id": world.maker.pk}, "Laboratory"),
        ({"instrument_ids": [foreign.pk]}, "Instruments"),
        ({"tested_without_pilot": True}, "pilot-operated"),
    ]:
        with pytest.raises(Refusal, match=said):
            open_as(world, world.engineer, revision, **changes)
    assert not revision.series.exists()


def test_only_the_laboratory_takes_an_instrument_off(world):
    series = opened(world)
    setup = {"observer_id": world.observer.pk, "instrument_ids": []}
    with pytest.raises(Refusal, match="only the laboratory"):
        actions.change_setup(series.pk, by=world.engineer, **setup)
    assert not actions.change_setup(series.pk, by=world.technician, **setup).instruments.exists()


def test_only_the_observer_makes_the_pilot_statement(world):
    revision = designs.revision(world, device_kind="pilot-operated")
    series = open_as(world, world.engineer, revision, tested_without_pilot=True)
    setup = {"observer_id": world.observer.pk, "instrument_ids": [], "pilot_statement": "Full lift was reached."}
    with pytest.raises(Refusal, match="Only the Authorized Observer"):
        actions.change_setup(series.pk, by=world.technician, **setup)
    assert actions.change_setup(series.pk, by=world.observer, **setup).as_basis().pilot_statement


def test_only_the_owner_abandons(world):
    with pytest.raises(PermissionDenied):
        actions.abandon_series(opened(world).pk, reason="No", by=world.technician)


def test_the_other_maker_of_a_combination_reads_that_series_and_no_more(world):
    private = opened(world)
    shared = opened(world, designs.revision(world, "EX-C", device_kind="disk-combination"), "combination", "air")
    with pytest.raises(Refusal, match="Only a combination"):
        actions.share_series(private.pk, partner_id=world.rival_company.pk, by=world.engineer)
    actions.share_series(shared.pk, partner_id=world.rival_company.pk, by=world.engineer)
    assert list(visible_series(world.rival)) == [shared]
    assert not series_with_drawing(world.rival).exists()
    with pytest.raises(Http404):
        actions.add_runs(shared.pk, [], by=world.rival)


def disks(size, *resistances):
    figures = {"set_pressure_psig": 15, "opening_pressure_psig": 15, "lot": size, "test_date": timezone.localdate()}
    figures["flow_pressure_psig"] = 16
    return [Run(serial=f"{size}-{n}", size=size, flow_resistance=one, **figures) for n, one in enumerate(resistances)]


@pytest.fixture
def one_size(world):
    revision = designs.revision(world, "EX-D", fluids=["air"], device_kind="rupture-disk", designator="UD")
    series = evaluated(world, disks("1D2", 1.0, 1.1, 1.2), opened(world, revision, "one-size", "air"))
    actions.freeze(series)
    return series


def test_a_one_size_series_joins_a_three_size_series_once(world, one_size):
    runs = disks("1.5G3", 1.0, 1.1, 1.2) + disks("2J3", 1.0, 1.1, 1.2)
    series = evaluated(world, runs, opened(world, one_size.revision, "three-size", "air"))
    actions.join_series(series.pk, earlier_id=one_size.pk, by=world.engineer)
    queue.drain()
    series.refresh_from_db()
    assert series.current_evaluation.outcome.results[0].certified == 1.3  # 1.1 + 3 × 0.6/9
    assert blockers(series) == []
    with pytest.raises(Refusal, match="has not joined yet"):
        actions.join_series(series.pk, earlier_id=one_size.pk, by=world.engineer)
    one_size.runs.filter(number=1).update(data=one_size.runs.first().data | {"test_date": str(date(2020, 1, 1))})
    assert "corrected in the one-size series" in blockers(series)[0]


def test_a_run_that_the_one_size_series_gains_after_joining_is_not_left_behind(world, one_size):
    runs = disks("1.5G3", 1.0, 1.1, 1.2) + disks("2J3", 1.0, 1.1, 1.2)
    series = evaluated(world, runs, opened(world, one_size.revision, "three-size", "air"))
    actions.join_series(series.pk, earlier_id=one_size.pk, by=world.engineer)
    actions.unfreeze(one_size)
    assert blockers(series) == []
    evaluated(world, disks("1D2", 1.0, 1.1, 1.2, 2.5)[3:], one_size)
    assert "the one-size series has further runs" in blockers(series)[0]


def test_tests_from_before_a_change_of_flow_path_cannot_join(world, one_size):
    design = one_size.revision.design
    later = Revision.objects.create(design=design, number=2, change="flow-path", created_by=world.engineer)
    series = opened(world, one_size.revision, "three-size", "air")
    assert joinable_series(series, world.engineer) == [one_size]
    series.revision = later
    assert joinable_series(series, world.engineer) == []
