import math
from dataclasses import replace

import pytest
from django.core import mail
from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.urls import reverse
from django.utils import timezone

from calculations.errors import Refusal
from calculations.evaluation.inputs import Run
from calculations.vocabulary import CapacityUnit
from certification.audit import trail
from certification.common.errors import Conflict
from certification.designs.entries import SizeEntry, details_of
from certification.designs.models import FillIn
from certification.jobs import queue
from certification.renewals.samples import outdated
from certification.reports import actions as report_actions
from certification.reviews.actions import decide_design
from certification.supplements.actions import NewFigure, fill_in_figures, take_back_figure
from tests.factories import designs, renewals, reports, reviews, testruns
from tests.factories.api import Api
from tests.factories.design_entries import DISK, DRAWING, register, revise

BORE, THROAT, LIFT = "inlet_diameter_in", "diameter_in", "lift_in"


def entered(world, **of_2j3):
    """The three sizes that ``testruns.nine_runs`` flows, with no lifts, and the largest as given."""
    span = {"min_pressure_psig": 15, "max_pressure_psig": 300}
    *sizes, largest = (
        SizeEntry(name=name, inlet_diameter_in=bore, diameter_in=throat, area_in2=area, **span)
        for name, (bore, throat, area) in designs.SIZES.items()
    )
    return register(world, sizes=[*sizes, replace(largest, **of_2j3)])


def fill(world, revision, figure, value, size="2J3", by=None):
    (made,) = fill_in_figures(revision.pk, [NewFigure(size, figure, value)], by=by or world.engineer)
    queue.drain()
    return made


def figure_of(revision, figure):
    return getattr(revision.sizes.get(name="2J3"), figure)


def evaluated_figure(series, figure):
    series.refresh_from_db()
    return series.current_evaluation.basis["design"]["sizes"][2][figure]


def test_a_bore_is_filled_in_and_the_open_series_is_judged_by_it(world):
    revision = entered(world, inlet_diameter_in=None)
    series = testruns.evaluated(world, series=testruns.opened(world, revision))
    assert evaluated_figure(series, BORE) is None
    with pytest.raises(Refusal, match="Size 2J3, inlet bore: it is not given"):
        reports.sign(reports.rendered(world, series), world.observer)
    fill(world, revision, BORE, 2)
    assert evaluated_figure(series, BORE) == 2
    assert trail.history(revision.design).last().details["figures"] == ["Inlet bore of size 2J3: 2 in (50.8 mm)"]
    assert reviews.certified(world, series).current.figures[0].value == 0.855
    assert revision.design.revisions.count() == 1


def test_an_unsigned_report_cannot_be_signed_afterwards_and_is_made_afresh(world):
    revision = entered(world)
    series = testruns.evaluated(world, series=testruns.opened(world, revision))
    old = reports.rendered(world, series)
    fill(world, revision, LIFT, 0.4)
    with pytest.raises(Refusal, match="changed since"):
        reports.sign(old, world.observer)
    assert reports.submitted(world, series).evaluation.basis["design"]["sizes"][2][LIFT] == 0.4


@pytest.mark.parametrize(
    ("figure", "value", "size", "message"),
    [
        (BORE, 1.3, "2J3", "Size 2J3, flow area: 1.496 in² .* more than the 1.327 in² .* of the inlet bore"),
        (BORE, 50.8, "2J3", "Size 2J3, inlet bore: .* more than 25% over"),
        (BORE, math.nan, "2J3", "over zero"),
        (THROAT, 1.5, "2J3", "not within 2%"),
        (THROAT, 0, "2J3", "over zero"),
        (BORE, 1.05, "1D2", "Size 1D2, inlet bore: it is 1 in .* already"),
        ("area_in2", 2, "2J3", "only these can be filled in"),
        (BORE, 2, "3K4", "not a size"),
    ],
)
def test_it_is_checked_like_a_new_entry_and_overwrites_nothing(world, figure, value, size, message):
    revision = entered(world, inlet_diameter_in=None, diameter_in=None)
    before = revision.as_design()
    with pytest.raises(Refusal, match=message):
        fill_in_figures(revision.pk, [NewFigure("1D2", LIFT, 0.1), NewFigure(size, figure, value)], by=world.engineer)
    assert revision.as_design() == before
    assert not FillIn.objects.exists()


def test_a_bore_that_the_runs_on_record_contradict_is_refused(world):
    size = {"name": "A", "inlet_diameter_in": None, "diameter_in": None, "area_in2": 3, "min_pressure_psig": 45}
    revision = register(world, size, **DISK)
    on_a_2_in_rig = Run(
        serial="D-1", size="A", set_pressure_psig=45, test_date=timezone.localdate(), capacity=7754.8,
        capacity_unit=CapacityUnit.LB_HR, base_pressure_psia=61.55, base_temperature_r=530, rig_diameter_in=2.067,
        length_ab_ft=5.1675, length_bc_ft=2.4115, length_cd_ft=5.1675, tap_b_pressure_psia=55.7, drop_ab_psi=1.72,
        drop_bc_psi=3.9, drop_cd_psi=1.96, rig_calibrated=True,
    )  # fmt: skip
    testruns.evaluated(world, [on_a_2_in_rig], testruns.opened(world, revision, "one-size", "air"))
    with pytest.raises(Refusal, match="This contradicts Series"):
        fill(world, revision, BORE, 7.981, size="A")
    assert revision.sizes.get().inlet_diameter_in is None
    assert fill(world, revision, BORE, 2.067, size="A")


def test_a_throat_that_is_a_little_wider_leaves_the_area_as_listed(world):
    revision = entered(world, diameter_in=None)
    fill(world, revision, THROAT, 1.39)  # 1.517 in²
    assert figure_of(revision, "area_in2") == 1.4957


def test_only_the_manufacturer_fills_in_and_takes_back(world):
    revision = entered(world)
    made = fill(world, revision, LIFT, 0.4)
    for user, error in ((world.rival, Http404), (world.reviewer, PermissionDenied)):
        with pytest.raises(error):
            fill(world, revision, LIFT, 0.1, size="1D2", by=user)
        with pytest.raises(error):
            take_back_figure(made.pk, reason="No", by=user)


def test_it_holds_for_the_revisions_of_the_same_device_only(world):
    first = entered(world)
    second = revise(world, first, "editorial")
    third = revise(world, second, "lift", drawing=DRAWING)
    made = fill(world, second, LIFT, 0.4)
    assert [figure_of(one, LIFT) for one in (first, second, third)] == [0.4, 0.4, None]
    fill(world, third, LIFT, 0.5)
    take_back_figure(made.pk, reason="Mistyped", by=world.engineer)
    assert [figure_of(one, LIFT) for one in (first, second, third)] == [None, None, 0.5]


def test_a_mistyped_figure_is_taken_back_in_sight_of_the_reviewer_until_it_is_signed_for(world, client_of):
    revision = entered(world, inlet_diameter_in=None)
    series = testruns.evaluated(world, series=testruns.opened(world, revision))
    wrong = fill(world, revision, BORE, 2.4)
    take_back_figure(wrong.pk, reason="Read the wrong row", by=world.engineer)
    queue.drain()
    assert evaluated_figure(series, BORE) is None
    with pytest.raises(Conflict, match="already"):
        take_back_figure(wrong.pk, reason="Again", by=world.engineer)
    right = fill(world, revision, BORE, 2)
    page = client_of(world.reviewer).get(revision.get_absolute_url()).text
    assert "<s>2.4" in page
    assert "Read the wrong row" in page
    reports.sign(reports.rendered(world, series), world.observer)
    with pytest.raises(Conflict, match="signed with this figure"):
        take_back_figure(right.pk, reason="Second thoughts", by=world.engineer)


def test_on_a_listed_design_the_reviewers_are_told_and_nothing_signed_changes(world):
    revision = entered(world)
    series = testruns.evaluated(world, series=testruns.opened(world, revision))
    certification = reviews.certified(world, series)
    second = revise(world, revision, "editorial")
    test = renewals.scheduled(world, certification, samples=[renewals.Pick(one, "2J3", 100) for one in "AB"])
    decide_design(second.pk, decision="confirmed", by=world.reviewer)
    queue.drain()
    made = fill(world, revision, LIFT, 0.1)
    (told,) = (one for one in mail.outbox if "filled in" in one.subject and world.reviewer.email in one.to)
    assert "It is the lift that sets the area" in told.body
    assert evaluated_figure(series, LIFT) is None
    assert not outdated(type(test).objects.get(pk=test.pk))
    take_back_figure(made.pk, reason="It is 0.4", by=world.engineer)
    fill(world, revision, LIFT, 0.4)
    report_actions.revise(series.pk, reason="To show the lift", by=world.engineer)
    queue.drain()
    assert evaluated_figure(series, LIFT) == 0.4


def test_the_reviewers_hear_of_a_bore_with_which_the_listed_coefficient_would_not_have_been_earned(world):
    sizes = details_of(entered(world)).sizes
    untested = replace(sizes[2], name="3K4", inlet_diameter_in=3, diameter_in=1.65, area_in2=None)
    revision = register(world, type_number="EX-2", sizes=[*sizes, untested])
    certification = reviews.certified(world, testruns.evaluated(world, series=testruns.opened(world, revision)))
    revision.sizes.filter(name="3K4").update(inlet_diameter_in=None)  # The first release certified without it.
    fill(world, revision, BORE, 2, size="3K4")  # a beta ratio of 0.825
    report = certification.current.reports.get()
    assert any(f"the runs of {report} give another result" in one.body for one in mail.outbox)


def test_on_the_page_in_millimetres(world, client_of):
    revision = entered(world, inlet_diameter_in=None)
    client = client_of(world.engineer)
    address = reverse("supplements:fill_in", args=[revision.pk])
    page = client.get(revision.design.get_absolute_url()).text
    assert "The inlet bore of size 2J3" in page
    assert address in page
    field = f"{BORE}-{revision.sizes.get(name='2J3').pk}"
    assert (
        "Size 2J3, inlet bore: “50,8” is not a number" in client.post(address, {"units": "metric", field: "50,8"}).text
    )
    page = client.post(address, {"units": "metric", field: "50.8"}, follow=True).text
    assert figure_of(revision, BORE) == pytest.approx(2)
    assert "The inlet bore of size 2J3" not in page
    assert "no figure is overwritten" in client.post(address, {"units": "us", field: "2.1"}).text
    client.post(reverse("supplements:take_back_figure", args=[FillIn.objects.get().pk]), {"reason": "Mistyped"})
    assert figure_of(revision, BORE) is None


def test_by_the_api(world):
    revision = entered(world, inlet_diameter_in=None)
    maker = Api(world.engineer)
    (missing,) = maker.get(f"revisions/{revision.pk}/")["geometry"]
    assert (missing["kind"], missing["size"], missing["field"]) == ("missing", "2J3", BORE)
    body = {"sizes": [{"name": "2J3", BORE: 2, LIFT: 0.4}]}
    answer = maker.post(f"revisions/{revision.pk}/fill-in/", body)
    assert (answer["geometry"], answer["sizes"][2][BORE]) == ([], 2)
    maker.post(f"revisions/{revision.pk}/fill-in/", body, expect=409)
    bore, _ = maker.results("fill-ins/", design_id=revision.design_id)
    assert maker.post(f"fill-ins/{bore['id']}/take-back/", {"reason": "Mistyped"})["taken_back_at"]
    assert [figure_of(revision, one) for one in (BORE, LIFT)] == [None, 0.4]


def test_a_figure_that_tells_against_a_signed_report_makes_it_provisional_until_it_is_taken_back(world, client_of):
    revision = entered(world)
    report = reports.submitted(world, testruns.evaluated(world, series=testruns.opened(world, revision)))
    too_short = fill(world, revision, LIFT, 0.1)  # A throat of 1.38 in needs a quarter of that.
    report.refresh_from_db()
    assert report.provisional
    assert "figures since filled in" in client_of(world.engineer).get(report.get_absolute_url()).text
    assert any("cannot be signed with the figures filled in" in one.subject for one in mail.outbox)

    take_back_figure(too_short.pk, reason="It is 0.4 in", by=world.engineer)
    fill(world, revision, LIFT, 0.4)
    (told,) = (one for one in mail.outbox if "was taken back" in one.subject and world.reviewer.email in one.to)
    assert "It is 0.4 in" in told.body
    accepted = reviews.accept(report, world.reviewer)
    assert (accepted.status, accepted.provisional) == ("accepted", False)
