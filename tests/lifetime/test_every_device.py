"""Every kind of device, by every method, from its registration to a current permission."""

from dataclasses import replace

import pytest

from calculations.editions import current_edition
from calculations.methods import procedures
from calculations.vocabulary import DeviceKind, Fluid, Method, Service
from certification.designs.actions import register_design
from certification.renewals import actions
from certification.renewals.actions import Pick
from certification.supplements.actions import name_parts
from tests.factories import renewals, reviews, testruns
from tests.lifetime.devices import IMPORTED_ONLY, Device, devices, each_once
from tests.lifetime.importing import imported
from tests.lifetime.length import MINUTES

TRIED = list(devices()) if MINUTES else each_once(devices())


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


@pytest.mark.parametrize(("section", "kind"), IMPORTED_ONLY)
def test_what_cannot_be_tested_here_is_imported_and_is_told_how_to_renew(world, client, client_of, section, kind):
    device = Device(section, Service.GENERAL, kind, Method.COEFFICIENT, Fluid.STEAM)
    certification = imported(world, "N-1", device, authorization="A-1")
    assert published(client, "N-1") == "current"
    assert client_of(world.engineer).get(certification.get_absolute_url()).status_code == 200
    picks = [Pick(serial, "1D2", 100) for serial in ("P-1", "P-2")]
    actions.request_tests(certification.pk, holder_id=world.maker.pk, by=world.engineer)
    test = renewals.scheduled(world, certification, samples=picks)
    renewals.accepted(world, renewals.flowed(world, test, flow_pressure_psig=103))


def test_no_kind_or_method_is_left_out():
    kinds = current_edition().certifiable.kinds
    tried = {(one.section, one.kind) for one in TRIED} | set(IMPORTED_ONLY)
    assert tried == {(section, kind) for section in kinds for kind in kinds[section]}
    assert {one.method for one in TRIED} == {one.method for one in procedures() if one.certifies}
    assert {one.fluid for one in TRIED} == set(Fluid)
