"""What a later report does to a design that is listed already."""

import pytest
from django.utils import timezone

from calculations.errors import Refusal
from calculations.evaluation.inputs import Run
from calculations.vocabulary import CapacityUnit
from certification.register.actions.standing import reinstate, transfer
from certification.register.models import Certification
from certification.register.status import status_on
from certification.reviews import actions, reliance
from tests.factories import designs, register, reports, reviews, testruns


def values(certification):
    listing = Certification.objects.get(pk=certification.pk).current
    return {figure.size: figure.value for figure in listing.figures}


def status(certification):
    return status_on(Certification.objects.get(pk=certification.pk), timezone.localdate())


def nine(world, revision, kd=0.95):
    return testruns.evaluated(world, testruns.nine_runs([kd] * 9), testruns.opened(world, revision))


def three(world, revision, size, capacity):
    runs = [testruns.steam_run(f"T-{n}", size, capacity=capacity) for n in range(3)]
    return testruns.evaluated(world, runs, testruns.opened(world, revision, "three-valve"))


def scaled(series, factor):
    return series.runs.get(number=1).data["capacity"] * factor


@pytest.fixture
def first(world):
    return designs.revision(world)


def test_further_sizes_add_and_only_tested_sizes_are_listed(world, first):
    certification = reviews.certified(world, three(world, first, "1D2", 760))
    assert [size.name for size in certification.current.as_design().sizes] == ["1D2"]
    assert reviews.certified(world, three(world, first, "2J3", 9000)) == certification
    assert values(certification) == {"1D2": 684, "2J3": 8100}


def test_a_correction_of_old_tests_does_not_raise_what_later_tests_lowered(world, first):
    old = three(world, first, "1D2", 760)
    certification = reviews.certified(world, old)
    reviews.accepted(world, three(world, first, "1D2", 700))
    assert values(certification) == {"1D2": 630}
    reviews.accept(reviews.corrected(world, old, 1, capacity=763), world.reviewer)
    assert values(certification) == {"1D2": 630}


def test_a_new_revision_replaces_all_that_the_design_lists_but_only_once_accepted(world, first):
    by_coefficient = register.certification(world, revision=first)
    by_size = reviews.certified(world, three(world, first, "1D2", 760))
    report = reports.submitted(world, three(world, reviews.revised(first), "2J3", 9000))
    assert (values(by_size), values(by_coefficient)) == ({"1D2": 684}, {None: 0.855})
    reviews.accept(report, world.reviewer)
    assert (values(by_size), values(by_coefficient)) == ({"2J3": 8100}, {})
    assert status(by_coefficient) == "withdrawn"


def test_an_older_revision_never_displaces_a_newer(world, first):
    late = reports.submitted(world, nine(world, first))
    certification = register.certification(world, revision=reviews.revised(first))
    reviews.accept(late, world.reviewer)
    assert Certification.objects.get().listings.get() == certification.current


def test_a_figure_earned_on_water_is_certified_apart_and_rates_only_water(world):
    revision = designs.revision(world, fluids=("steam", "water"), device_kind="safety-relief-valve")
    on_steam = register.certification(world, revision=revision)
    figures = {"size": "1D2", "set_pressure_psig": 100, "opening_pressure_psig": 100, "reseat_pressure_psig": 90}
    flow = {"capacity": 40, "capacity_unit": CapacityUnit.GPM, "test_date": timezone.localdate(), "temperature_f": 70}
    runs = [Run(serial=f"W-{n}", flow_pressure_psig=110, **figures, **flow) for n in range(3)]
    series = testruns.evaluated(world, runs, testruns.opened(world, revision, "three-valve", "water"))
    on_water = reviews.certified(world, series)
    assert (on_steam.current.fluids, on_water.current.fluids) == (["steam"], ["water"])
    assert (values(on_steam), values(on_water)) == ({None: 0.855}, {"1D2": 36})


def test_a_correction_supersedes_its_report_and_the_old_listing_stays_on_record(world, first):
    series = nine(world, first)
    certification = reviews.certified(world, series)
    report = reviews.corrected(world, series, 1, capacity=scaled(series, 0.96))
    assert [one.revision for one in reliance.on_changed_data()] == [1]
    reviews.accept(report, world.reviewer)
    assert values(certification) == {None: 0.851}  # 0.9 × 0.95 × 8.96 / 9 = 0.8512
    assert [one.status for one in series.reports.all()] == ["accepted", "superseded"]
    assert [one.figures[0].value for one in certification.listings.all()] == [0.855, 0.851]
    assert not reliance.on_changed_data()


@pytest.mark.parametrize("decision", ["accept", "reject"])
def test_a_correction_that_fails_takes_the_figure_off_until_new_tests(world, first, decision):
    series = nine(world, first)
    certification = reviews.certified(world, series)
    report = reviews.corrected(world, series, 1, capacity=scaled(series, 0.8))
    if decision == "accept":
        reviews.accept(report, world.reviewer)
    else:
        actions.reject_report(report.pk, reason="It fails.", by=world.reviewer)
    assert (values(certification), status(certification)) == ({}, "withdrawn")
    assert series.reports.get(revision=1).status == "superseded"
    with pytest.raises(Refusal, match="has no figure"):
        reinstate(certification.pk, reason="Try", by=world.reviewer)
    reviews.accepted(world, nine(world, first, 0.9))
    assert (values(certification), status(certification)) == ({None: 0.81}, "pending")


def test_a_rejected_correction_upward_leaves_the_old_figure(world, first):
    series = nine(world, first)
    certification = reviews.certified(world, series)
    report = reviews.corrected(world, series, 1, capacity=scaled(series, 1.04))
    actions.reject_report(report.pk, reason="No evidence.", by=world.reviewer)
    assert values(certification) == {None: 0.855}


def test_tests_of_an_earlier_holder_certify_nothing(world, first):
    certification = register.certification(world, revision=first)
    report = reports.submitted(world, nine(world, first))
    transfer(certification.pk, to=world.rival_company.pk, reason="Sold", by=world.reviewer)
    with pytest.raises(Refusal, match="has been transferred"):
        reviews.accept(report, world.reviewer)


def test_an_unconfirmed_change_is_decided_before_its_tests_are_accepted(world, first):
    certification = reviews.certified(world, three(world, first, "1D2", 760))
    second = reviews.revised(first, "editorial")
    report = reports.submitted(world, three(world, second, "2J3", 9000))
    with pytest.raises(Refusal, match="Decide its design review first"):
        reviews.accept(report, world.reviewer)
    actions.decide_design(second.pk, decision="confirmed", by=world.reviewer)
    reviews.accept(report, world.reviewer)
    assert values(certification) == {"1D2": 684, "2J3": 8100}
