"""What becomes of a combination's terms and plates when its parts change."""

import json
from dataclasses import replace
from datetime import date, timedelta
from zipfile import ZipFile

import pytest
import time_machine
from django.core import mail
from django.urls import reverse
from django.utils import timezone

from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.vocabulary import Fluid, Method
from certification.register import archive
from certification.register.actions import standing
from certification.supplements.actions import confirm_parts, name_parts, take_back_parts
from tests.factories import combinations, register, renewals, reports, reviews, testruns
from tests.factories.combinations import combination, named
from tests.factories.design_entries import DRAWING, revise
from tests.factories.pairings import certified, checked, fresh, imported, listed_valve


def listed_disk(world, maker="own"):
    figure = CertifiedFigure(method=Method.THREE_SIZE, value=1.0, fluid=Fluid.STEAM)
    return register.certification(world, revision=combinations.disk(world, "RD-9", maker), figures=[figure])


@pytest.mark.parametrize("how", ["taken back", "revised"])
def test_samples_with_another_valve_lose_their_term_and_no_correction_earns_it_back(world, valve, how, client_of):
    other = listed_valve(world, "RV-2")
    first = named(world, revision := combination(world), valve)
    certification = certified(world, revision)
    test = renewals.passed(world, certification)
    if how == "revised":
        named(world, second := revise(world, revision, "flow-path", drawing=DRAWING), other)
        report = reports.submitted(world, combinations.tested(world, second))
        assert "had another valve" in client_of(world.reviewer).get(reverse("reviews:accept", args=[report.pk])).text
        assert renewals.status(certification) == "current"
        reviews.accept(report, world.reviewer)
    else:
        take_back_parts(first.pk, reason="It was RV-2", by=world.engineer)
        second = named(world, revision, other)
        page = client_of(world.reviewer).get(reverse("supplements:confirm_parts", args=[second.pk]))
        assert "had another valve" in page.text
        confirm_parts(second.pk, by=world.reviewer)
    assert renewals.status(certification) == "pending"
    renewals.accepted(world, renewals.corrected(world, test, 0, 0.951))
    assert renewals.status(certification) == "pending"
    assert any("these samples earned has ended" in one.subject for one in mail.outbox)

    with ZipFile(archive.build(fresh(certification), world.engineer)) as whole_file:
        *earlier, present = json.loads(whole_file.read("certification.json"))["listings"]
    assert present["valve"]["type_number"] == "RV-2"
    assert [one for one in earlier if "valve" in one] == []


def test_a_revision_with_the_same_valve_and_disk_keeps_the_term(world, valve):
    named(world, revision := combination(world), valve)
    renewals.passed(world, certification := certified(world, revision))
    named(world, second := revise(world, revision, "flow-path", drawing=DRAWING), valve)
    reviews.accepted(world, combinations.tested(world, second))
    assert renewals.status(certification) == "current"


def test_a_refused_name_tells_a_new_holder_nothing_of_the_earlier_holders_tests(world):
    weaker = listed_valve(world, figure=replace(register.K, value=0.6))
    disk = listed_disk(world, "rival")
    certification = certified(world, revision := combination(world))
    standing.transfer(certification.pk, to=world.rival_company.pk, reason="Sold", by=world.reviewer)
    with pytest.raises(Refusal, match="do not fit the tests") as refused:
        name_parts(revision.pk, valve=weaker.number, disk=disk.number, by=world.rival)
    assert not any(character.isdigit() for character in str(refused.value))


def test_a_plate_is_held_against_a_later_correction_of_its_valve(world):
    combinations.disk(world)
    series = testruns.evaluated(world, series=testruns.opened(world, combinations.valve(world)))
    valve = reviews.certified(world, series)
    certification = imported(world)
    confirm_parts(named(world, certification.current.revision, valve).pk, by=world.reviewer)
    today = timezone.localdate()
    built = {"year": today.year, "month": today.month}
    assert checked(certification, **built)["Capacity"] == "passed"
    with time_machine.travel(timezone.now() + timedelta(days=40)):
        lower = 0.98 * series.runs.get(number=1).data["capacity"]
        reviews.accept(reviews.corrected(world, series, 1, capacity=lower), world.reviewer)
        assert checked(certification, **built)["Capacity"] == "unsettled"


def test_a_plate_does_not_pass_while_a_part_was_not_in_order(world):
    disk = listed_disk(world)
    until_2021 = (date(2020, 2, 1), date(2021, 12, 31))
    valve = register.certification(world, revision=combinations.valve(world, "RV-1", "rival"), term=until_2021)
    certification = imported(world)
    confirm_parts(named(world, certification.current.revision, valve, disk.number).pk, by=world.reviewer)
    with time_machine.travel(renewals.at("2023-01-01")):
        standing.withdraw(disk.pk, reason="It fragments", by=world.reviewer)
    answers = [checked(certification, year=year)["Valve and disk"] for year in (2021, 2022, 2023)]
    assert answers == ["passed", "unsettled", "failed"]


def test_a_plate_from_the_time_of_other_names_cannot_be_settled(world, valve):
    certification = imported(world)
    revision = certification.current.revision
    with time_machine.travel(renewals.at("2022-06-01")):
        wrong = confirm_parts(named(world, revision, listed_valve(world, "RV-2")).pk, by=world.reviewer)
    with time_machine.travel(renewals.at("2022-09-01")):
        take_back_parts(wrong.pk, reason="It was RV-1", by=world.engineer)
        confirm_parts(named(world, revision, valve).pk, by=world.reviewer)
    answers = [checked(certification, month=month)["Valve and disk"] for month in (7, 10)]
    assert answers == ["unsettled", "passed"]
