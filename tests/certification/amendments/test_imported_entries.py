"""The example register has M-1001: K = 0.855, sizes 1D2 and 2J3. M-1002 is the same type on water."""

import pytest
from django.http import Http404
from django.urls import reverse

from calculations.errors import Refusal
from certification.evidence.models import OPEN, Doubt
from certification.register.actions.standing import transfer
from tests.certification.moving_in.test_import import changed, imported
from tests.factories import combinations, pairings, renewals
from tests.factories.amendments import amended, proposed
from tests.factories.imports import ASSEMBLER, MAKER, entry, listed, permitted, plate, status

BEFORE, TODAY = (2022, 3, 1), (2022, 6, 1)
ON_STEAM = changed(2, "Test fluid", "steam")


@pytest.fixture
def register(world, clock):
    imported(world)
    clock(*TODAY)


def test_a_figure_is_corrected_by_a_new_listing_once_a_reviewer_confirms(world, clock, client):
    imported(world, changed(2, "Certified figure", "0.871"))
    clock(*TODAY)
    amendment = amended("imported-figures", entry(), world.engineer, figure_1=0.817)
    assert (amendment.decided_by, amendment.changes) == (
        world.reviewer,
        [{"label": "All sizes", "old": "K = 0.871", "new": "K = 0.817"}],
    )
    assert (listed(on=BEFORE).headline, listed().headline, listed().status) == ("K = 0.871", "K = 0.817", "current")
    assert (
        client.get("/api/v1/directory/M-1001/", {"as_of": "2022-03-01"}).json()["import_corrected_on"] == "2022-06-01"
    )
    assert (
        "imported with a mistake"
        in client.get(reverse("directory:detail", args=["M-1001"]), {"as_of": "2022-03-01"}).text
    )
    # 0.817 × 51.5 × 0.1257 × 124.7 = 659.5 lb/hr, and with 0.871 it would be 703.1.
    assert [plate(MAKER, 2020, capacity=flow).outcome for flow in (659, 703)] == ["passed", "failed"]
    assert not Doubt.objects.exists()


@pytest.mark.parametrize(
    ("number", "values", "problem"),
    [
        ("M-1001", {"figure_1": 0.975}, "0.975 is over"),
        ("M-1001", {"figure_1": -0.8}, "must be over 0"),
        ("M-1001", {"figure_1": "nan"}, "Enter a number"),
        ("M-1001", {"figure_1": None}, "Keep at least one figure"),
        ("M-1001", {"fluids": ["water"]}, "valid choice"),
        ("M-1001", {}, "Nothing was changed"),
        ("S-4001", {"figure_1": 213.5}, "8.29 times what an ideal nozzle"),  # 213.5 / (51.5 × 0.5)
        ("H-5001", {"figure_1_set_pressure_psig": 200}, "outside the pressures"),
    ],
)
def test_a_correction_meets_the_checks_of_the_import(world, register, number, values, problem):
    with pytest.raises(Refusal, match=problem):
        proposed("imported-figures", entry(number), world.administrator, **values)


def test_a_term_that_samples_earned_against_the_wrong_figure_comes_into_doubt(world):
    imported(world, ON_STEAM)
    test = renewals.passed(world, entry())
    amendment = amended("imported-figures", entry(), world.administrator, figure_1=0.87)
    assert [one.term for one in Doubt.objects.filter(OPEN)] == [renewals.fresh(test).term]
    assert "may claim more" in amendment.consequences[0]


def test_a_failure_against_a_wrong_figure_falls_only_if_the_samples_pass_the_right_one(world):
    imported(world, ON_STEAM)
    test = renewals.failed_twice(world, entry())
    amended("imported-figures", entry(), world.administrator, figure_1=0.854)
    assert renewals.fresh(test).outcome == "failed"
    amended("imported-figures", entry(), world.administrator, figure_1=0.4)
    assert renewals.fresh(test).outcome == "open"
    assert not test.permission.revocations.filter(ended_on=None).exists()


def test_a_combination_with_the_valve_comes_into_doubt_and_is_rated_from_the_corrected_entry(world):
    imported(world, ON_STEAM)
    revision = combinations.combination(world, sizes=combinations.VALVE_SIZES[:1])
    combinations.disk(world)
    combinations.named(world, revision, "M-1001")
    combination = pairings.certified(world, revision)
    amended("imported-figures", entry(), world.administrator, figure_1=0.817)
    assert [one.certification for one in Doubt.objects.filter(OPEN)] == [combination]
    amended("imported-sizes", entry(), world.administrator, size_2_max_pressure_psig=200)
    assert pairings.rated(combination) == 626  # 0.950 × 0.817 × 51.5 × 0.1257 × 124.7 = 626.5


def test_sizes_are_corrected_for_every_certification_of_the_type(world, register):
    values = {"size_1_area_in2": 0.11, "size_1_name": "1D3", "size_2_remove": True}
    amended("imported-sizes", entry(), world.engineer, **values)
    for number, fluids in (("M-1001", ["steam", "air", "gas"]), ("M-1002", ["water"])):
        now = listed(number)
        assert ([(one.name, one.area_in2) for one in now.sizes], now.listing.fluids) == ([("1D3", 0.11)], fluids)
    assert [one.area_in2 for one in listed(on=BEFORE).sizes] == [0.1257, 1.4957]
    # 0.855 × 51.5 × 0.11 × 124.7 = 603.99 lb/hr
    assert [plate(MAKER, 2020, size="1D3", capacity=flow).outcome for flow in (603, 690)] == ["passed", "failed"]
    amended("imported-sizes", entry(), world.engineer, size_1_max_pressure_psig=200)
    assert listed().pressure_range == (15, 200)


@pytest.mark.parametrize(
    ("values", "problem"),
    [
        ({"size_2_area_in2": 14.957}, "standard NPS 2 pipe"),
        ({"size_1_area_in2": -1}, "area"),
        ({"size_1_min_pressure_psig": 400}, "above the highest"),
        ({"size_2_name": "1d2"}, "another size has this name"),
        ({"size_1_remove": True}, "M-1002 would be left with no size"),
        ({"size_1_remove": True, "size_2_remove": True}, "at least one"),
    ],
)
def test_impossible_sizes_are_refused(world, register, values, problem):
    with pytest.raises(Refusal, match=problem):
        proposed("imported-sizes", entry(), world.engineer, **values)


def test_a_fluid_that_the_import_left_out_is_added_in_two_steps(world, clock):
    imported(world, changed(2, "Certified for", "air"))
    amended("imported-sizes", entry(), world.engineer, fluids=["steam", "air", "water"])
    assert listed().listing.fluids == ["air"]
    amended("imported-figures", entry(), world.engineer, fluids=["steam", "air"])
    assert listed().listing.fluids == ["steam", "air"]


def test_dates_are_corrected_added_and_removed(world, register):
    values = {"certified_on": "2000-03-15", "term_1_expires_on": "2022-04-20"}
    amended("imported-dates", entry(), world.administrator, term_2_granted_on=None, term_2_expires_on=None, **values)
    assert [status(MAKER, day) for day in ((2022, 4, 20), (2022, 4, 21))] == ["current", "lapsed"]
    assert (status(ASSEMBLER, BEFORE), listed(on=(2000, 3, 15)).headline) == ("pending", "K = 0.855")

    amended(
        "imported-dates", entry(), world.administrator, term_2_granted_on="2020-02-01", term_2_expires_on="2025-02-01"
    )
    assert status(ASSEMBLER, (2020, 2, 1)) == "current"
    amended("imported-dates", entry("D-3002"), world.administrator, withdrawn_on=None, suspended_on="2015-01-01")
    assert listed("D-3002").status == "suspended"
    amended(
        "imported-dates",
        entry("D-3001"),
        world.administrator,
        term_1_granted_on="2020-01-01",
        term_1_expires_on="2025-01-01",
    )
    assert str(listed("D-3001").expires_on) == "2025-01-01"


def test_a_corrected_term_does_not_outlive_a_transfer(world, register):
    transfer(entry().pk, to=world.rival_company.pk, reason="Sold", by=world.reviewer)
    amended("imported-dates", entry(), world.administrator, term_1_expires_on="2024-12-31")
    transfer(entry().pk, to=world.maker.pk, reason="Bought back", by=world.reviewer)
    assert listed().status == "pending"


@pytest.mark.parametrize(
    ("values", "problem"),
    [
        ({"term_1_expires_on": "2096-01-01"}, "when a renewal would end"),
        ({"term_1_expires_on": None}, "give both days"),
        ({"certified_on": "2020-01-01"}, "not between the certification"),
        ({"term_1_granted_on": "2022-05-01"}, "after the import"),
    ],
)
def test_impossible_dates_are_refused(world, register, values, problem):
    with pytest.raises(Refusal, match=problem):
        proposed("imported-dates", entry(), world.administrator, **values)


def test_the_right_holder_and_assembler_take_the_wrong_ones_place_with_the_same_terms(world, register, client_of):
    with pytest.raises(Http404):
        proposed("imported-holder", entry(), world.engineer, holder=world.rival_company)
    amended(
        "imported-holder", entry(), world.administrator, holder=world.rival_company, assembler_1=world.assembler_company
    )
    for number in ("M-1001", "M-1002"):
        assert (listed(number, BEFORE).holder_name, listed(number).status) == (world.rival_company.name, "current")
    assert [permitted(company.name, 2021) for company in (world.rival_company, world.assembler_company)] == [
        "passed"
    ] * 2
    assert "passed" not in (permitted(MAKER, 2021), permitted(ASSEMBLER, 2021))
    assert client_of(world.engineer).get(entry().get_absolute_url()).status_code == 404


def test_a_type_that_was_worked_on_here_is_transferred_instead(world, register):
    renewals.scheduled(world, entry())
    with pytest.raises(Refusal, match="Transfer it instead"):
        proposed("imported-holder", entry(), world.administrator, holder=world.rival_company)
    with pytest.raises(Refusal, match="still open"):
        proposed("imported-strike", entry(), world.administrator)


def test_an_entry_is_struck_out_and_restored(world, clock):
    imported(world, changed(2, "Certified for", "steam"))
    clock(*TODAY)
    amended("imported-strike", entry(), world.administrator)
    assert (listed().status, listed().figures, listed(on=BEFORE).status) == ("withdrawn", (), "withdrawn")
    assert (permitted(MAKER, 2020), listed("M-1002").status) == ("failed", "current")
    clock(2022, 7, 1)
    amended("imported-restore", entry(), world.administrator)
    assert [listed(on=day).status for day in (BEFORE, TODAY, None)] == ["current", "withdrawn", "current"]
    assert (listed().headline, listed().listing.fluids) == ("K = 0.855", ["steam"])
    assert plate(MAKER, 2020, capacity=690).outcome == "passed"
