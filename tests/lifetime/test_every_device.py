"""Every kind of device, by every method, from its registration to a current permission."""

from dataclasses import replace

import pytest

from calculations.editions import current_edition
from calculations.errors import Refusal
from calculations.methods import procedures
from calculations.vocabulary import DeviceKind, Fluid, Method, Section, Service
from certification.designs.actions import register_design
from certification.renewals import actions
from certification.renewals.actions import Pick
from certification.supplements.actions import name_parts
from tests.factories import renewals, reviews, testruns
from tests.lifetime.devices import BARRED, Device, devices, each_once
from tests.lifetime.importing import imported
from tests.lifetime.length import MINUTES

TRIED = list(devices()) if MINUTES else each_once(devices())
SECTION_THREE = current_edition().certifiable.kinds[Section.III]


def registered(world, device, type_number):
    identity = {"device_kind": device.kind, "section": device.section, "service": device.service}
    return register_design(
        world.maker.pk, by=world.engineer, type_number=type_number, details=device.details, **identity
    )


def certified(world, device, type_number):
    revision = registered(world, device, type_number)
    if device.kind == DeviceKind.DISK_COMBINATION:
        valve = certified(world, replace(device, kind=DeviceKind.SAFETY_VALVE, method=Method.COEFFICIENT), "VALVE")
        registered(world, replace(device, kind=DeviceKind.RUPTURE_DISK), "DISK")
        name_parts(revision.pk, valve=valve.number, disk="DISK", by=world.engineer)
    series = testruns.opened(world, revision, device.method, device.fluid)
    return reviews.certified(world, testruns.evaluated(world, device.certifying_runs(type_number), series))


def published(client, number):
    return client.get(f"/api/v1/directory/{number}/").json()["status"]


@pytest.mark.parametrize("device", TRIED, ids=str)
def test_from_registration_to_a_current_permission(world, client, device):
    certification = certified(world, device, "TYPE")
    assert published(client, certification.number) == "pending"
    picks = [Pick(serial, device.sizes[0].name, device.pressures[0]) for serial in ("P-1", "P-2")]
    test = renewals.scheduled(world, certification, samples=picks)
    testruns.evaluated(world, [device.run(one.serial, one.size, one.set_pressure_psig) for one in picks], test.series)
    assert renewals.accepted(world, test).outcome == "passed"
    assert published(client, certification.number) == "current"


@pytest.mark.parametrize("kind", SECTION_THREE)
def test_section_three_has_no_test_rules_so_it_is_imported_and_offers_no_tests(world, client, client_of, kind):
    device = Device(Section.III, Service.GENERAL, kind, Method.COEFFICIENT, Fluid.STEAM)
    certification = imported(world, "N-1", device, authorization="A-1")
    assert published(client, "N-1") == "current"
    page = client_of(world.engineer).get(certification.get_absolute_url()).text
    assert "Ask for renewal" not in page
    assert "has no test rules for Section III" in page
    assert "Ask for production tests" not in client_of(world.engineer).get("/").text
    with pytest.raises(Refusal, match="has no test rules for Section III"):
        actions.request_tests(certification.pk, holder_id=world.maker.pk, by=world.engineer)


def test_the_one_kind_that_the_code_bars_is_refused_at_its_first_step(world):
    with pytest.raises(Refusal, match=r"PG-67\.5"):
        registered(world, Device(BARRED[0], Service.GENERAL, BARRED[1], Method.COEFFICIENT, Fluid.STEAM), "TYPE")


def test_no_kind_or_method_is_left_out():
    kinds = current_edition().certifiable.kinds
    tried = {(one.section, one.kind) for one in TRIED} | {(Section.III, kind) for kind in SECTION_THREE} | {BARRED}
    assert tried == {(section, kind) for section in kinds for kind in kinds[section]}
    assert {one.method for one in TRIED} == {one.method for one in procedures() if one.certifies}
    assert {one.fluid for one in TRIED} == set(Fluid)
