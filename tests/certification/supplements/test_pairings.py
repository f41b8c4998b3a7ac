"""Naming the valve and the disk of a combination."""

import html
from dataclasses import replace

import pytest
from django.core import mail
from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.urls import reverse
from django.utils import timezone

from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.vocabulary import Configuration, Fluid, Method
from certification.audit import trail
from certification.common.errors import Conflict
from certification.designs.models import Design, Pairing
from certification.jobs import queue
from certification.register.actions import standing
from certification.renewals.actions import Pick
from certification.supplements.actions import confirm_parts, decline_parts, name_parts, take_back_parts
from tests.factories import combinations, register, renewals, reports, reviews, testruns
from tests.factories.api import Api, upload
from tests.factories.combinations import DISK_SIZES, VALVE_SIZES, combination, named
from tests.factories.design_entries import DRAWING, revise
from tests.factories.organizations import PDF
from tests.factories.pairings import (
    FACTOR,
    RATED,
    certified,
    checked,
    embedded,
    fresh,
    imported,
    listed_valve,
    markings,
    rated,
)


def test_a_named_combination_earns_a_permission_and_is_stamped_with_its_valves_figure(world, valve, client):
    revision = combination(world)
    assert named(world, revision, valve.number.lower()).status == "in_force"
    certification = certified(world, revision)
    of_valve = {"manufacturer": world.rival_company.name, "type_number": "RV-1", "number": valve.number}
    assert embedded(certification.current.reports.get().file)["design"]["valve"] == of_valve
    assert embedded(certification.current.certificate)["valve"] == of_valve
    assert embedded(certification.current.certificate)["disk"]["type_number"] == "RD-1"

    # A sample needs a K_D of 0.855 × 0.950 = 0.812.
    test = renewals.flowed(world, renewals.scheduled(world, certification), (0.82, 0.80))
    assert test.series.evaluation.outcome.outliers == ("P-2",)
    test = renewals.flowed(world, renewals.further(world, test), (0.82, 0.82), configuration=Configuration.WITH_DISK)
    renewals.accepted(world, test)
    assert renewals.status(certification) == "current"

    plate = markings(world, certification)
    assert (plate["capacity"], plate["combination_factor"]) == (RATED, 0.95)
    assert (plate["manufacturer"], plate["type_number"]) == (world.rival_company.name, "RV-1")
    assert (plate["disk_manufacturer"], plate["disk_type_number"]) == (world.maker.name, "RD-1")
    assert markings(world, certification, valve=valve.number, disk_type_number="rd 1") == plate
    year = timezone.localdate().year
    assert checked(certification, year=year)["Capacity"] == "passed"
    assert checked(certification, year=year, capacity=RATED + 1)["Capacity"] == "failed"
    page = client.get(reverse("directory:detail", args=[certification.number]))
    assert f"Type RV-1 of {world.rival_company} ({valve.number})" in page.text
    assert Api().get(f"directory/{certification.number}/")["valve"] == of_valve
    rows = Api().get(f"capacities/{certification.number}/")["rows"]
    assert next(row for row in rows if row["set_pressure"] == 100)["capacities"][0] == RATED


def test_a_sample_without_its_disk_earns_nothing(world, valve):
    named(world, revision := combination(world), valve)
    test = renewals.scheduled(world, certified(world, revision))
    with pytest.raises(Refusal, match="tested without its disk"):
        renewals.accepted(world, renewals.flowed(world, test, configuration=Configuration.VALVE_ALONE))


def test_unnamed_it_rates_nothing_and_says_so(world, valve, client):
    certification = imported(world)
    for step in (
        lambda: rated(certification),
        lambda: rated(certification, valve),
        lambda: markings(world, certification, valve=valve.number),
        lambda: renewals.scheduled(world, certification),
    ):
        with pytest.raises(Refusal, match="does not name its valve"):
            step()
    answers = checked(certification, valve=valve.number)
    assert (answers["Valve and disk"], answers["Capacity"]) == ("unsettled", "unsettled")
    assert "The factor rates nothing" in client.get(reverse("directory:detail", args=[certification.number])).text
    assert Api().get(f"directory/{certification.number}/")["valve"] is None
    Api().get(f"capacities/{certification.number}/", expect=422)


def test_it_rates_no_other_valve_and_no_other_disk(world, valve):
    other = listed_valve(world, "RV-2")
    certification = imported(world)
    confirm_parts(named(world, certification.current.revision, valve).pk, by=world.reviewer)
    assert rated(certification) == rated(certification, valve) == RATED
    with pytest.raises(Refusal, match="rates no other"):
        markings(world, certification, valve=other.number)
    with pytest.raises(Refusal, match="holds for no other"):
        markings(world, certification, disk_type_number="RD-2")
    assert set(checked(certification, valve=valve.number).values()) == {"passed"}
    assert checked(certification, valve=other.number)["Valve and disk"] == "failed"


def test_an_area_that_is_rounded_lower_than_the_valves_governs(world, valve):
    certification = imported(world, sizes=[replace(VALVE_SIZES[0], area_in2=0.124)])
    confirm_parts(named(world, certification.current.revision, valve).pk, by=world.reviewer)
    assert rated(certification) == 646  # 655.7 × 0.124 / 0.1257


def test_it_stops_rating_while_its_valve_is_suspended(world, valve):
    certification = imported(world)
    confirm_parts(named(world, certification.current.revision, valve).pk, by=world.reviewer)
    standing.suspend(valve.pk, reason="A private reason", by=world.reviewer)
    for step in (rated, lambda one: markings(world, one), lambda one: renewals.scheduled(world, one)):
        with pytest.raises(Refusal, match="is suspended"):
            step(certification)
    assert checked(certification)["Valve and disk"] == "passed"
    assert checked(certification, year=timezone.localdate().year)["Valve and disk"] != "passed"


def test_the_makers_own_valve_is_named_before_it_is_certified_and_counts_until_its_flow_path_changes(world):
    own = combinations.valve(world)
    combinations.disk(world)
    named(world, revision := combination(world), "ev-1")
    certification = certified(world, revision)
    with pytest.raises(Refusal, match="not certified yet"):
        rated(certification)
    of_valve = reviews.certified(world, testruns.evaluated(world, series=testruns.opened(world, own)))
    assert rated(certification) == RATED
    assert Api().get(f"directory/{certification.number}/")["valve"]["number"] == of_valve.number
    changed = revise(world, own, "flow-path", drawing=DRAWING)
    again = [replace(run, serial=f"N{run.serial}") for run in testruns.nine_runs((0.9,) * 9)]
    reviews.certified(world, testruns.evaluated(world, again, testruns.opened(world, changed)))
    with pytest.raises(Refusal, match="another flow path"):
        rated(certification)


def first_size(**changes):
    return {"sizes": [replace(VALVE_SIZES[0], **changes), *VALVE_SIZES[1:]]}


@pytest.mark.parametrize(
    ("details", "message"),
    [
        ({"section": "I"}, "is for Section I, general service"),
        ({"service": "liquefied-gas"}, "liquefied gas service"),
        ({"fluids": ["air"]}, "is rated on air"),
        ({"sizes": VALVE_SIZES[:2]}, "has no size 2J3"),
        (first_size(area_in2=0.13, diameter_in=None), "in size 1D2 a flow area of 0.13 in²"),
        (first_size(inlet="1 1/2"), "another inlet in size 1D2"),
        (first_size(min_pressure_psig=400, max_pressure_psig=900), "none of the combination's set pressures"),
        (first_size(min_pressure_psig=60), "not made in size 1D2 for 50 psig"),
        ({"figure": replace(register.K, value=0.6)}, "flowed 133.7% of its rating"),  # 361.0 lb/hr against 270
        ({"figure": replace(register.K, value=0.81)}, "flowed 98.89%"),  # against 365
    ],
)
def test_a_valve_that_cannot_be_the_one_is_refused(world, details, message):
    combinations.disk(world)
    combinations.tested(world, revision := combination(world), kd=0.8)
    with pytest.raises(Refusal, match=message):
        named(world, revision, listed_valve(world, **details))
    assert not Pairing.objects.exists()


def test_what_else_cannot_be_named(world, valve):
    combinations.tested(world, revision := combination(world))
    combinations.valve(world, "SECRET", "rival")
    combinations.disk(world, "RD-4", sizes=[replace(DISK_SIZES[0], name="4 in")])
    combinations.disk(world, "RD-H", sizes=[replace(DISK_SIZES[0], min_pressure_psig=200)])
    resistance = CertifiedFigure(method=Method.THREE_SIZE, value=1, fluid=Fluid.AIR)
    rivals_disk = register.certification(world, revision=combinations.disk(world, maker="rival"), figures=[resistance])
    withdrawn = listed_valve(world, "RV-2")
    standing.withdraw(withdrawn.pk, reason="A private reason", by=world.reviewer)
    for parts, message in {
        ("SECRET", "RD-1"): "neither a certification number nor",
        ("RD-1", "RD-1"): "not a pressure relief valve",
        (valve, ""): "Disk: give",
        (valve, "EC-1"): "neither a certification number nor",
        (valve, rivals_disk.number): "One must be yours",
        (valve, "RD-4"): "none of the combination's inlets",
        (valve, "RD-H"): "to burst at 48 psig",
        (withdrawn, "RD-1"): "is withdrawn",
    }.items():
        with pytest.raises(Refusal, match=message):
            named(world, revision, *parts)
    own = combinations.valve(world)
    with pytest.raises(Refusal, match="not a rupture disk"):
        named(world, revision, valve, "EV-1")
    with pytest.raises(Refusal, match="Only a combination"):
        named(world, own, valve)
    assert named(world, revision, "EV-1", rivals_disk.number)
    with pytest.raises(Conflict, match="named already"):
        named(world, revision, valve)


def test_tests_that_are_plainly_of_another_valve_are_not_accepted_under_its_name(world, valve):
    named(world, revision := combination(world), valve)
    with pytest.raises(Refusal, match="is not the valve that was tested"):
        reviews.accepted(world, combinations.tested(world, revision, kd=0.7))


def test_naming_makes_an_unsigned_report_afresh_and_after_a_signature_waits_for_a_reviewer(world, valve):
    series = combinations.tested(world, revision := combination(world))
    report = reports.rendered(world, series)
    first = named(world, revision, valve)
    with pytest.raises(Refusal, match="changed since"):
        reports.sign(report, world.observer)
    take_back_parts(first.pk, reason="Not sure", by=world.engineer)
    queue.drain()
    report = reports.sign(reports.rendered(world, series), world.observer)
    assert "valve" not in embedded(report.file)["design"]
    assert named(world, revision, valve).status == "proposed"


def test_after_the_listing_a_reviewer_decides_and_the_certificate_is_issued_anew(world, valve, client_of):
    certification = certified(world, revision := combination(world))
    declined = decline_parts(named(world, revision, valve).pk, reason="Show the drawing", by=world.reviewer)
    with pytest.raises(Conflict):
        confirm_parts(declined.pk, by=world.reviewer)
    pairing = named(world, revision, valve)
    queue.drain()
    assert any("Confirm the valve" in one.subject and world.reviewer.email in one.to for one in mail.outbox)
    with pytest.raises(Refusal, match="does not name"):
        rated(certification)
    with pytest.raises(PermissionDenied):
        confirm_parts(pairing.pk, by=world.engineer)
    for step in (confirm_parts, lambda pk, by: take_back_parts(pk, reason="Mine", by=by)):
        with pytest.raises(Http404):
            step(pairing.pk, by=world.rival)
    with pytest.raises(PermissionDenied):
        name_parts(revision.pk, valve=valve.number, disk="RD-1", by=world.reviewer)
    reviewer, address = client_of(world.reviewer), reverse("supplements:confirm_parts", args=[pairing.pk])
    assert all(address in reviewer.get(page).text for page in ("/", reverse("reviews:queue")))
    assert "Show the drawing" in reviewer.get(address).text
    reviewer.post(address)
    queue.drain()
    listing = fresh(certification).current
    assert (listing.issue, listing.cause, rated(certification)) == (2, "named", RATED)
    assert embedded(listing.certificate)["valve"]["number"] == valve.number


def test_a_wrong_name_is_taken_back_with_the_permission_that_it_earned(world, valve):
    right = listed_valve(world, "RV-2")
    wrong = named(world, revision := combination(world), valve)
    certification = certified(world, revision)
    renewals.passed(world, certification)
    take_back_parts(wrong.pk, reason="It was RV-2", by=world.engineer)
    with pytest.raises(Refusal, match="does not name"):
        markings(world, certification)

    again = confirm_parts(named(world, revision, valve).pk, by=world.reviewer)
    assert renewals.status(certification) == "current"
    open_test = renewals.flowed(world, renewals.scheduled(world, fresh(certification)))
    take_back_parts(again.pk, reason="It was RV-2 after all", by=world.reviewer)
    confirm_parts(named(world, revision, right).pk, by=world.reviewer)
    queue.drain()
    assert renewals.status(certification) == "pending"
    with pytest.raises(Refusal, match="no longer"):
        renewals.accepted(world, open_test)
    reasons = [entry.details.get("reason") for entry in trail.history(revision.design)]
    assert "It was RV-2" in reasons
    assert [one.cause for one in certification.listings.all()] == ["certified", *["unnamed", "named"] * 2]


def test_a_sample_is_picked_only_where_the_valve_is_certified_too(world):
    combinations.disk(world)
    named(world, revision := combination(world), listed_valve(world, **first_size(max_pressure_psig=150)))
    with pytest.raises(Refusal, match=r"Sample B: .* 50 to 150 psig"):
        renewals.scheduled(world, certified(world, revision), samples=[Pick("A", "1D2", 100), Pick("B", "1D2", 200)])


def test_a_combination_with_a_new_flow_path_is_named_again(world, valve, client_of):
    named(world, first := combination(world), valve)
    second = revise(world, first, "editorial")
    third = revise(world, second, "flow-path", drawing=DRAWING)
    pages = [html.unescape(client_of(world.engineer).get(one.get_absolute_url()).text) for one in (second, third)]
    assert ["does not name its valve and disk" in page for page in pages] == [False, True]


def test_an_imported_factor_of_a_valve_with_a_breaking_pin_names_the_valve_alone(world, valve):
    pinned = register.certification(world, "EP-1", figures=[FACTOR], device_kind="breaking-pin")
    with pytest.raises(Refusal, match="has none"):
        named(world, pinned.current.revision, valve)
    confirm_parts(named(world, pinned.current.revision, valve, disk="").pk, by=world.reviewer)
    assert rated(pinned) == RATED


def test_by_the_api_at_first_and_later(world, valve):
    maker = Api(world.engineer)

    def register_named(number, expect):
        body = {"manufacturer_id": world.maker.pk, "type_number": "EC-9", "device_kind": "disk-combination"}
        body |= {"section": "VIII", "fluids": ["steam"], "set_pressure_definition": "Pop", "drawing_number": "D"}
        body |= {"drawing_revision": "A", "drawing": upload("drawing.pdf", PDF), "valve": number, "disk": "RD-1"}
        size = {"name": "1D2", "area_in2": 0.1257, "min_pressure_psig": 50, "max_pressure_psig": 300}
        return maker.post("designs/", body | {"sizes": [size]}, expect=expect)

    register_named("RC-99999", 422)
    assert not Design.objects.filter(type_number="EC-9").exists()
    design_id = register_named(valve.number, 201)["design"]["id"]
    (first,) = maker.results("pairings/", design_id=design_id)
    assert (first["status"], first["valve"]["number"], first["disk"]["number"]) == ("in_force", valve.number, "")
    assert maker.post(f"pairings/{first['id']}/take-back/", {"reason": "Wrong"})["status"] == "taken_back"

    certification = imported(world)
    parts = {"valve": valve.number, "disk": "RD-1"}
    maker.post(f"revisions/{certification.current.revision_id}/pairings/", parts, expect=201)
    reviewer = Api(world.reviewer)
    (waiting,) = reviewer.results("pairings/", status="proposed")
    assert reviewer.post(f"pairings/{waiting['id']}/confirm/")["status"] == "in_force"
    data = maker.get(f"certifications/{certification.pk}/nameplate/", size="1D2", set_pressure=100, fluid="steam")
    assert data["rating"]["stamped"] == RATED
    assert Api(world.rival).results("pairings/") == []


def test_the_verdict_of_an_unnamed_combination_leads_to_naming_it(world, valve, client_of):
    revision = combination(world)
    address = combinations.tested(world, revision).get_absolute_url()
    engineer = client_of(world.engineer)
    assert reverse("supplements:name_parts", args=[revision.pk]) in engineer.get(address).text
    named(world, revision, valve)
    assert "will rate nothing" not in engineer.get(address).text
