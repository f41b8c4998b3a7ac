from dataclasses import replace

import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404

from calculations.errors import Refusal
from certification.audit import trail
from certification.common.errors import Conflict
from certification.designs import actions
from certification.designs.models import Design
from certification.files.documents import Document
from certification.files.store import read
from tests.factories.design_entries import DISK, DRAWING, SIZE, register, revise
from tests.factories.organizations import PDF, person

SEAT = {"name": "2 in", "inlet_diameter_in": 2, "diameter_in": 2, "lift_in": 0.1}


def test_a_design_is_stored_with_its_drawing_and_history(world):
    revision = register(world)
    assert (revision.number, revision.design.designator, read(revision.drawing)) == (1, "UV", PDF)
    assert [entry.action for entry in trail.history(revision.design)] == ["design.registered"]


@pytest.mark.parametrize(
    ("size", "basis", "area"),
    [
        ({}, "nozzle", 0.125664),
        ({"area_in2": 0.125}, "nozzle", 0.125),
        (SEAT | {"seat_angle_deg": 90}, "lift", 0.628319),
        (SEAT | {"seat_angle_deg": 45}, "lift", 0.444221),
        (SEAT | {"seat_angle_deg": 60, "area_in2": 0.5}, "lift", 0.5),
    ],
)
def test_the_area_is_the_one_given_else_that_of_the_dimensions(world, size, basis, area):
    assert register(world, size, area_basis=basis).sizes.get().area_in2 == pytest.approx(area, abs=1e-6)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"size": {"area_in2": float("nan")}}, "Size 1D2, flow area: it must be a number over zero"),
        ({"size": {"area_in2": 0}}, "Size 1D2, flow area: it must be a number over zero"),
        ({"size": {"lift_in": -1}}, "Size 1D2, lift: it must be"),
        ({"size": {"max_pressure_psig": float("inf")}}, "Size 1D2, highest set pressure: no device"),
        ({"size": {"min_pressure_psig": None}}, "Size 1D2, lowest set pressure: give"),
        ({"size": {"min_pressure_psig": 301}}, "Size 1D2, lowest set pressure: it is above"),
        ({"size": {"area_in2": 0.129}}, "Size 1D2, flow area: .* not within 2% of the 0.1257 in²"),
        ({"size": {"area_in2": 0.110}}, "not within 2%"),
        ({"size": {"diameter_in": None}}, "Size 1D2, flow area: it is missing"),
        ({"size": {"diameter_in": 10.16}}, "more than .* the inlet bore"),
        ({"size": {"seat_angle_deg": 120}}, "Size 1D2, seat angle"),
        ({"size": {"name": " "}}, "Size in row 1, name"),
        ({"size": {"inlet": "x" * 51}}, "Size 1D2, inlet"),
        ({"area_basis": "lift"}, "Size 1D2, lift: give"),
        ({"area_basis": "lift", "size": SEAT | {"seat_angle_deg": 45, "area_in2": 0.628}}, "seat and lift give"),
        ({"area_basis": "lift", "size": SEAT | {"area_in2": 0.7}}, "a flat seat at this lift"),
        ({"area_basis": "lift", "size": {"lift_in": 0.2, "seat_angle_deg": 90}}, "throat or seat bore"),
        ({"sizes": [SIZE, replace(SIZE, name="1 d2")]}, "Size 1 d2, name: another size"),
        ({"sizes": []}, "at least one"),
        ({"sizes": [SIZE] * 81}, "at most 80"),
        ({"fluids": []}, "at least one fluid"),
        ({"fluids": ["oil"]}, "“oil” is not one of"),
        ({"section": "II"}, "Code section: “II”"),
        ({"section": "IV"}, "Section IV has no service"),
        ({"section": "I", "fluids": ["steam", "water"]}, "steam only, not on water"),
        ({"section": "IV", "service": "steam-boiler"}, "highest set pressure: this service ends at 15 psig"),
        ({"section": "IV", "service": "steam-boiler", "device_kind": "temperature-and-pressure"}, "for hot water"),
        ({"section": "I", "device_kind": "rupture-disk"}, "Section I does not certify a rupture disk"),
        ({"device_kind": "breaking-pin"}, "a breaking pin is rated from 30 psig"),
        ({"designator": "UD"}, "stamped UV, not UD"),
        (DISK | {"area_basis": "nozzle"}, "choose the minimum net flow area"),
        (DISK | {"fluids": ["water"]}, "not on water"),
        ({"area_basis": "net-area"}, "for a valve"),
        ({"drawing": None}, "Drawing: this is needed"),
        ({"drawing": Document(b"<html>", "drawing.pdf")}, "not a kind of file"),
        ({"drawing": Document(PDF + bytes(20 * 2**20), "drawing.pdf")}, "too large"),
        ({"type_number": " "}, "Type number"),
    ],
)
def test_a_refusal_names_its_place_and_stores_nothing(world, changes, message):
    with pytest.raises(Refusal, match=message):
        register(world, **changes)
    assert not Design.objects.exists()


def test_a_type_is_registered_once_in_a_section(world):
    register(world)
    with pytest.raises(Conflict, match="already registered"):
        register(world, type_number=" ex-1 ")
    assert register(world, section="I").design.designator == "V"


def test_only_the_manufacturer_registers_and_revises(world):
    revision = register(world)
    with pytest.raises(Http404):
        register(world, by=world.rival, type_number="EX-2")
    with pytest.raises(Http404):
        revise(world, revision, "editorial", by=world.rival)
    with pytest.raises(PermissionDenied):
        revise(world, revision, "editorial", by=world.reviewer)


def test_a_revision_leaves_the_one_before_it_alone(world):
    first = register(world)
    second = revise(world, first, "flow-path", drawing=DRAWING, sizes=[replace(SIZE, diameter_in=0.5)])
    assert (second.number, second.needs_tests) == (2, True)
    assert (first.sizes.get().diameter_in, second.sizes.get().diameter_in) == (0.4, 0.5)
    with pytest.raises(Conflict, match="no longer the latest"):
        revise(world, first, "editorial")


@pytest.mark.parametrize(
    ("change", "changes", "message"),
    [
        ("editorial", {"sizes": [replace(SIZE, max_pressure_psig=300.01)]}, "highest set pressure of size 1D2"),
        ("editorial", {"sizes": [replace(SIZE, area_in2=0.126)]}, "flow area of size 1D2"),
        ("editorial", {"sizes": [replace(SIZE, lift_in=0.1)]}, "lift of size 1D2"),
        ("editorial", {"sizes": [SIZE, replace(SIZE, name="2D3")]}, r"size 2D3 \(added\)"),
        ("editorial", {"fluids": ["steam", "air"]}, "the fluids"),
        ("editorial", {"blowdown": "fixed"}, "the blowdown"),
        ("disk-material", {}, "for rupture disks only"),
        ("coating", {"burst": DRAWING}, "for rupture disks only"),
        ("original", {}, "Choose one of"),
        ("lift", {}, "needs the drawing"),
    ],
)
def test_a_change_must_be_what_it_is_declared_as(world, change, changes, message):
    first = register(world)
    with pytest.raises(Refusal, match=message):
        revise(world, first, change, **changes)
    assert first.design.revisions.count() == 1


def test_a_disk_changes_material_freely_and_coating_with_a_burst_record(world):
    first = register(world, {"area_in2": 0.1}, **DISK)
    second = revise(world, first, "disk-material")
    assert (second.design.designator, second.needs_tests, second.drawing) == ("UD", False, first.drawing)
    with pytest.raises(Refusal, match="verification burst"):
        revise(world, second, "coating")
    assert revise(world, second, "coating", burst=Document(PDF, "burst.pdf")).verification_burst.name == "burst.pdf"


def test_an_assembler_is_authorized_once_until_that_is_ended(world):
    design = register(world).design
    grant = {"assembler_id": world.assembler_company.pk, "by": world.engineer}
    granted = actions.authorize_assembler(design.pk, **grant)
    with pytest.raises(Conflict):
        actions.authorize_assembler(design.pk, **grant)
    for outsider in (world.rival, world.assembler):
        with pytest.raises(Http404):
            actions.end_assembler_authorization(granted.pk, by=outsider, reason="No")
    assert actions.end_assembler_authorization(granted.pk, by=world.engineer, reason="Contract over").ended_on
    with pytest.raises(Conflict):
        actions.end_assembler_authorization(granted.pk, by=world.engineer, reason="Again")
    assert actions.authorize_assembler(design.pk, **grant) != granted


def test_who_and_what_cannot_be_authorized(world):
    valve, disk = register(world).design, register(world, {"area_in2": 0.1}, type_number="RD", **DISK).design
    with pytest.raises(PermissionDenied):
        actions.authorize_assembler(valve.pk, assembler_id=world.assembler_company.pk, by=person("clerk", world.maker))
    with pytest.raises(Refusal, match="Choose an assembler"):
        actions.authorize_assembler(valve.pk, assembler_id=world.rival_company.pk, by=world.engineer)
    with pytest.raises(Refusal, match="no assemblers"):
        actions.authorize_assembler(disk.pk, assembler_id=world.assembler_company.pk, by=world.engineer)
