"""Nine runs with a mean K_D of 0.95 give K = 0.855. Size 1D2 has a throat of 0.4 in and an area of 0.1257 in²."""

from dataclasses import replace
from datetime import timedelta

import pytest
import time_machine
from django.urls import reverse
from django.utils import timezone

from calculations.errors import Refusal
from certification.amendments import actions
from certification.designs.entries import details_of
from certification.directory import queries as directory
from certification.directory.checking import Outcome, Plate, check_plate
from certification.directory.rating import rate_listed
from certification.evidence.queries import doubts_over
from certification.files.store import read
from certification.jobs import queue
from certification.register.pairing_checks import pairing_problems
from certification.renewals import actions as renewal_actions
from certification.reports.actions import revise
from certification.reports.notices import notices_for
from certification.reviews.actions import decide_design
from certification.signing.authority import roots_pem
from certification.supplements.actions import confirm_parts
from certification.verification.checking import check
from tests.factories import (
    combinations,
    design_entries,
    flow_tests,
    pairings,
    register,
    renewals,
    reports,
    reviews,
    testruns,
)
from tests.factories.amendments import amended, proposed
from tests.factories.pairings import STEAM, embedded, fresh

THROATS = (0.4, 0.86, 1.38)


def scaled(share):
    """Every throat times this, so every area times its square."""
    values = {f"size_{row}_diameter_in": throat * share for row, throat in enumerate(THROATS, start=1)}
    return values | {f"size_{row}_area_in2": "" for row in (1, 2, 3)}


def series_of(world, runs=None, **details):
    return testruns.evaluated(world, runs, testruns.opened(world, combinations.valve(world, **details)))


def lower_runs():
    """Their mean is 0.76, so K is 0.684, which leaves room for a smaller area."""
    return testruns.nine_runs([kd * 0.8 for kd in testruns.NINE_KD])


def correct(world, revision, **values):
    return amended("design", revision, world.engineer, **values)


def foreseen(world, revision, **values):
    return "\n".join(actions.preview("design", revision.pk, values, by=world.engineer).consequences)


def k_of(series):
    series.refresh_from_db()
    return series.current_evaluation.outcome.results[0].certified


def listed(certification, size="1D2"):
    """The revision, K, and the capacity at 100 psig."""
    listing = fresh(certification).current
    return listing.revision.number, listing.figures[0].value, rate_listed(listing, size, 100, STEAM).stamped


def doubts(certification):
    return doubts_over(certification).filter(permission=None).count()


def test_an_open_series_carries_over_at_once(world):
    series = series_of(world, lower_runs())
    first = series.revision
    # 0.9 × 0.76 / 0.81 = 0.844
    assert "with K = 0.684 (all sizes). It would be “Acceptable” with K = 0.844" in foreseen(
        world, first, **scaled(0.9)
    )
    assert not correct(world, first, **scaled(0.9)).needs_reviewer
    assert (k_of(series), series.revision.number, first.sizes.first().diameter_in) == (0.844, 2, 0.4)
    assert any(
        "throat or seat diameter" in one.text for one in notices_for(reports.rendered(world, series), world.observer)
    )
    with pytest.raises(Refusal, match="Revision 2 corrects revision 1"):
        testruns.opened(world, first)


def test_a_signed_report_must_be_signed_again(world):
    report = reports.submitted(world, series_of(world))
    assert correct(world, report.series.revision, size_3_max_pressure_psig=250).needs_reviewer
    report.refresh_from_db()
    assert report.status == "superseded"
    certification = reviews.certified(world, report.series)
    assert certification.current.sizes.get(name="2J3").max_pressure_psig == 250


def test_a_smaller_area_lowers_the_capacity_and_raises_k_only_by_a_new_report(world):
    series = series_of(world, lower_runs())
    certification = reviews.certified(world, series)
    assert listed(certification) == (1, 0.684, 552)  # 0.684 × 51.5 × 0.1257 × 124.7
    # At 300 psig: 0.684 × 51.5 × 344.7 × 0.10179 and × 0.1257
    assert "Size 1D2 at 300 psig is rated 1,235 lb/hr of steam, not 1,526 lb/hr" in foreseen(
        world, series.revision, **scaled(0.9)
    )
    correct(world, series.revision, **scaled(0.9))
    assert (listed(certification), doubts(certification)) == ((2, 0.684, 447), 0)
    assert embedded(fresh(certification).current.certificate)["revision"] == 2
    assert series.reports.get().status == "accepted"
    revise(series.pk, by=world.engineer, reason="For the higher K")
    queue.drain()
    assert (k_of(series), listed(certification)) == (0.844, (2, 0.684, 447))
    reviews.accepted(world, series)
    assert listed(certification) == (2, 0.844, 551)


def test_a_larger_area_is_not_listed_with_the_old_k(world):
    series = series_of(world)
    certification = reviews.certified(world, series)
    correct(world, series.revision, **scaled(1.1))
    assert (listed(certification), doubts(certification), k_of(series)) == ((1, 0.855, 690), 1, 0.706)
    # Nor does it get there by way of a confirmed revision that needs no tests.
    third = design_entries.revise(world, series.revision, "editorial")
    decide_design(third.pk, decision="confirmed", by=world.reviewer)
    assert listed(certification) == (1, 0.855, 690)
    reviews.accepted(world, series)
    assert (listed(certification), doubts(certification)) == ((3, 0.706, 689), 1)


@pytest.mark.parametrize("values", [{"size_1_max_pressure_psig": 400}, {"fluids": ["steam", "air"]}])
def test_nothing_is_widened_without_a_new_report(world, client_of, values):
    series = series_of(world)
    certification = reviews.certified(world, series)
    assert "Only a newly signed and accepted report" in foreseen(world, series.revision, **values)
    correct(world, series.revision, **values)
    assert (listed(certification)[0], doubts(certification)) == (1, 0)
    assert "It needs no new tests" in client_of(world.engineer).get(certification.design.get_absolute_url()).text
    revise(series.pk, by=world.engineer, reason="To list the correction")
    queue.drain()
    series.refresh_from_db()
    reviews.accepted(world, series)
    assert listed(certification) == (2, 0.855, 690)


def test_the_runs_own_areas_contradict_a_correction(world):
    runs = [replace(run, area_in2=0.1257) if run.size == "1D2" else run for run in testruns.nine_runs()]
    series = series_of(world, runs)
    certification = reviews.certified(world, series)
    assert "0.1257 in² contradicts the design" in foreseen(world, series.revision, **scaled(0.9))
    correct(world, series.revision, **scaled(0.9))
    assert (listed(certification)[0], doubts(certification)) == (1, 1)


@pytest.mark.parametrize("values", [{"size_3_remove": True}, {"size_3_max_pressure_psig": 200}])
def test_an_outlier_outlasts_its_size_and_its_range(world, values):
    series = series_of(world, testruns.nine_runs([*testruns.NINE_KD[:8], 0.85]))
    correct(world, series.revision, **values)
    series.refresh_from_db()
    assert (series.revision.number, series.current_evaluation.outcome.outliers) == (2, ("V-109",))


def test_an_area_that_brings_an_outlier_into_the_band_needs_a_reviewer(world):
    series = series_of(world, testruns.nine_runs([*testruns.NINE_KD[:6], 0.93, 0.93, 0.89]))
    values = {"size_3_diameter_in": 1.35, "size_3_area_in2": ""}
    assert "V-109: “Outside the band” becomes “Counts”" in foreseen(world, series.revision, **values)
    assert proposed("design", series.revision, world.engineer, **values).is_open


def test_a_disk_tested_under_a_raised_limit_still_counts(world):
    revision = combinations.disk(world, fluids=["air"])
    runs = [
        replace(run, size="1 in", test_date=timezone.localdate())
        for run in flow_tests.disks(0.5, 0.52, 0.48, pressure=40)
    ]
    series = testruns.evaluated(world, runs, testruns.opened(world, revision, "one-size", "air"))
    before = k_of(series)
    correct(world, revision, size_1_min_pressure_psig=60)
    assert before and k_of(series) == before


def test_a_listed_size_is_removed_and_another_renamed(world):
    series = series_of(world)
    certification = reviews.certified(world, series)
    correct(world, series.revision, size_1_name="1 D 2", size_3_remove=True)
    assert [size.name for size in fresh(certification).current.sizes.all()] == ["1 D 2", "1.5G3"]
    assert (listed(certification, "1 D 2"), doubts(certification)) == ((2, 0.855, 690), 0)
    revise(series.pk, by=world.engineer, reason="To state the new names")
    queue.drain()
    assert (k_of(series), series.runs.first().data["size"], series.runs.count()) == (0.855, "1 D 2", 9)
    assert reviews.accepted(world, series).listings.get().sizes.count() == 2


def test_another_section_judges_the_runs_by_its_own_rules(world):
    series = series_of(world)
    correct(world, series.revision, section="I")
    series.refresh_from_db()
    # They were flowed at 10% over the set pressure, and Section I allows 3%.
    assert (series.revision.design.designator, series.current_evaluation.verdict) == ("V", "more_tests_required")


def test_a_certified_design_of_another_section_is_registered_anew(world):
    series = series_of(world)
    certification = reviews.certified(world, series)
    correct(world, series.revision, section="I")
    series.refresh_from_db()
    assert (fresh(certification).design.section, listed(certification), doubts(certification)) == (
        "VIII",
        (1, 0.855, 690),
        1,
    )
    assert (series.revision.design.section, series.current_evaluation.verdict) == ("I", "more_tests_required")
    assert not series.revision.design.certifications.exists()


def test_past_days_and_old_plates_keep_the_old_type_number_and_kind(world):
    series = series_of(world)
    certification = reviews.certified(world, series)
    today, old_certificate = timezone.localdate(), certification.current.certificate
    renamed_on = today + timedelta(days=62)
    with time_machine.travel(renewals.at(renamed_on)):
        amended("type-number", certification.design, world.engineer, type_number="EV-10")
    with time_machine.travel(renewals.at(renamed_on + timedelta(days=62))):
        correct(world, series.revision, device_kind="safety-relief-valve")
        entries = [directory.entry(certification.number, day) for day in (today, renamed_on, None)]
        assert [(one.design.type_number, one.kind.value) for one in entries] == [
            ("EV-1", "safety-valve"),
            ("EV-10", "safety-valve"),
            ("EV-10", "safety-relief-valve"),
        ]
        for built, outcome in ((today, Outcome.PASSED), (timezone.localdate(), Outcome.FAILED)):
            plate = Plate(
                identifier="ev 1",
                size="1D2",
                set_pressure_psig=100,
                conditions=STEAM,
                year=built.year,
                month=built.month,
            )
            (found,) = check_plate(plate)
            assert {one.question: one.outcome for one in found.answers}["Type number"] == outcome
    assert embedded(old_certificate)["type_number"] == "EV-1"
    assert (embedded(fresh(certification).current.certificate)["type_number"], doubts(certification)) == ("EV-10", 0)


def test_a_type_number_must_be_free(world):
    combinations.valve(world, "EV-2")
    with pytest.raises(Refusal, match="another design is registered as ev-2"):
        proposed("type-number", combinations.valve(world).design, world.engineer, type_number="ev-2")


def test_a_revision_that_contradicts_the_listing_is_doubted_and_then_corrected(world):
    series = series_of(world, lower_runs())
    certification, first = reviews.certified(world, series), series.revision
    described = design_entries.revise(world, first, "performance", drawing_revision="B")
    wider = [replace(size, max_pressure_psig=400) for size in details_of(first).sizes]
    further = design_entries.revise(world, described, "performance", sizes=[*wider, replace(wider[0], name="1D3")])
    assert doubts(certification) == 0
    smaller = [replace(size, diameter_in=size.diameter_in * 0.9, area_in2=None) for size in wider]
    design_entries.revise(world, further, "flow-path", sizes=smaller, drawing=design_entries.DRAWING)
    assert "diameter of size 1D2 is 0.36 in" in doubts_over(certification).get().grounds.get().summary
    assert "Revision 4 is set aside" in foreseen(world, first, **scaled(0.9))
    correct(world, first, **scaled(0.9))
    assert (listed(certification), doubts(certification)) == ((5, 0.684, 447), 1)


def test_a_renamed_size_lets_a_stored_combination_name_its_valve(world):
    valve = pairings.listed_valve(world)
    combinations.disk(world)
    sizes = [replace(size, name=size.name + " RD") for size in combinations.VALVE_SIZES]
    certification = pairings.imported(world, sizes=sizes)
    with pytest.raises(Refusal, match="rename the combination's size"):
        combinations.named(world, certification.current.revision, valve)
    names = {f"size_{row}_name": size.name for row, size in enumerate(combinations.VALVE_SIZES, start=1)}
    correct(world, certification.current.revision, **names)
    pairing = combinations.named(world, fresh(certification).current.revision, valve)
    confirm_parts(pairing.pk, by=world.reviewer)
    assert pairings.rated(certification) == pairings.RATED


def test_a_tested_combination_follows_a_size_that_its_valve_renames(world):
    valve = register.certification(world, revision=combinations.valve(world), term=register.LONG_TERM)
    combinations.disk(world)
    revision = combinations.combination(world)
    pairing = combinations.named(world, revision, valve)
    certification = pairings.certified(world, revision)
    with pytest.raises(Refusal, match="has no size D"):
        correct(world, revision, size_1_name="D")
    correct(world, valve.current.revision, size_1_name="D")
    correct(world, revision, size_1_name="D")
    assert pairing_problems(pairing) == []
    assert rate_listed(fresh(certification).current, "D", 100, STEAM).stamped == pairings.RATED


def test_the_form_is_offered_at_the_dead_ends_and_names_a_bad_figure(world, client_of):
    series, client = series_of(world), client_of(world.engineer)
    choice = reverse("amendments:choose", args=["design", series.revision.design_id])
    for address in (series.get_absolute_url(), reverse("designs:revise", args=[series.revision_id])):
        assert choice in client.get(address).text
    assert 'name="size_3_remove"' in client.get(reverse("amendments:propose", args=["design", series.revision_id])).text
    for values, said in (
        ({}, "Nothing was changed"),
        ({"size_2_lift_in": "much"}, "Size 1.5G3, lift: “much” is not a number"),
        ({"size_2_name": "2J3"}, "another size has this name"),
        ({"size_1_diameter_in": "50 mm", "size_1_area_in2": ""}, "Size 1D2"),
        ({"size_1_diameter_in": "-1", "size_1_area_in2": ""}, "Size 1D2"),
        ({"device_kind": "rupture-disk"}, "minimum net flow area"),
        ({f"size_{row}_remove": True for row in (1, 2, 3)}, "at least one"),
    ):
        with pytest.raises(Refusal, match=said):
            foreseen(world, series.revision, **values)


@pytest.mark.real_signatures
def test_what_was_signed_before_a_correction_still_verifies_and_opens(world, client_of):
    series = series_of(world)
    certification = reviews.certified(world, series)
    report = series.reports.get()
    files = [report.file, certification.current.certificate]
    amended("type-number", certification.design, world.engineer, type_number="EV-10")
    correct(world, series.revision, size_1_name="D", size_3_remove=True, **scaled(1.1))
    assert [check(read(file), roots_pem()).outcome.value for file in files] == ["valid", "valid"]
    client = client_of(world.reviewer)
    for address in (
        series.get_absolute_url(),
        report.get_absolute_url(),
        reverse("reviews:detail", args=[report.pk]),
        "/",
    ):
        assert client.get(address).status_code == 200


def test_a_failed_production_sample_outlasts_a_correction(world):
    certification = reviews.certified(world, series_of(world))
    revision = certification.current.revision
    test = renewals.scheduled(world, certification)
    renewals.flowed(world, test, (0.8, renewals.GOOD))
    row = [size.name for size in revision.sizes.all()].index(test.samples.first().size) + 1
    with pytest.raises(Refusal, match="production samples of it are under test"):
        correct(world, revision, **{f"size_{row}_remove": True})
    correct(world, revision, **{f"size_{row}_min_pressure_psig": 290})
    with pytest.raises(Refusal, match="A sample has failed"):
        renewal_actions.cancel_test(test.pk, reason="The range has changed", by=world.reviewer)


def test_an_imported_figure_follows_a_smaller_area_in_doubt_and_never_a_larger(world):
    certification = register.certification(world, revision=combinations.valve(world, fluids=["steam", "air"]))
    correct(world, certification.current.revision, fluids=["steam"])
    assert (fresh(certification).current.fluids, doubts(certification)) == (["steam"], 0)
    correct(world, fresh(certification).current.revision, **scaled(0.9))
    # 0.855 × 51.5 × 0.10179 × 124.7
    assert (listed(certification), doubts(certification)) == ((3, 0.855, 558), 1)
    correct(world, fresh(certification).current.revision, **scaled(1))
    assert listed(certification) == (3, 0.855, 558)


def test_a_listed_valve_does_not_become_another_kind_of_device(world):
    series = series_of(world)
    certification = reviews.certified(world, series)
    correct(world, series.revision, device_kind="disk-combination")
    old = fresh(certification).design
    series.refresh_from_db()
    assert (old.device_kind, bool(old.archived_at), doubts(certification)) == ("safety-valve", True, 1)
    assert (series.revision.design.device_kind, series.revision.design.type_number) == ("disk-combination", "EV-1")
