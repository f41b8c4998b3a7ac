"""A manufacturer's designs and assemblers."""

from dataclasses import replace

from django.db.models import Exists, OuterRef

from calculations.vocabulary import DeviceKind, Fluid, Method, Section, Service
from certification.designs import actions
from certification.designs.entries import details_of
from certification.designs.models import AssemblerAuthorization, Design, Pairing, Revision
from certification.organizations.models import Organization
from certification.register.models import Certification
from certification.reviews.actions import request_design_review
from certification.supplements import actions as supplements
from tests.factories.design_entries import DRAWING
from tests.lifetime.devices import Device
from tests.lifetime.steps.step import people, reviewers, step

VALVE = Device(Section.VIII, Service.GENERAL, DeviceKind.SAFETY_VALVE, Method.COEFFICIENT, Fluid.STEAM)
DISK = Device(Section.VIII, Service.GENERAL, DeviceKind.RUPTURE_DISK, Method.ONE_SIZE, Fluid.AIR)
COMBINATION = replace(VALVE, kind=DeviceKind.DISK_COMBINATION, method=Method.COMBINATION)


def companies(kind):
    return Organization.objects.filter(kind=kind, status="approved").order_by("pk")


def newest_revisions():
    later = Revision.objects.filter(design=OuterRef("design"), number__gt=OuterRef("number"))
    return Revision.objects.filter(~Exists(later), design__archived_at=None).order_by("pk")


def makers_of_design(design):
    return people(design.manufacturer)


def makers(revision):
    return people(revision.design.manufacturer)


@step(0.7, lambda: companies("manufacturer").exclude(memberships=None), people)
def register_design(walk, maker, by, device=None):
    device = device or walk.one_of([VALVE, VALVE, DISK])
    identity = {"type_number": walk.fresh_name("T"), "device_kind": device.kind, "section": device.section}
    actions.register_design(maker.pk, by=by, details=device.details, **identity)


@step(1, lambda: newest_revisions().filter(design__device_kind=COMBINATION.kind), makers)
def name_valve_and_disk(walk, revision, by):
    valve = walk.one_of(Certification.objects.filter(design__device_kind=VALVE.kind))
    disk = walk.one_of(Design.objects.filter(device_kind=DISK.kind).order_by("pk"))
    supplements.name_parts(revision.pk, valve=valve.number, disk=disk.type_number, by=by)


def pairings(status):
    return Pairing.objects.filter(status=status).order_by("pk")


@step(5, lambda: pairings("proposed"), reviewers)
def confirm_parts(walk, pairing, by):
    supplements.confirm_parts(pairing.pk, by=by)
    walk.ledger.unsettle()


@step(1, lambda: pairings("proposed"), reviewers)
def decline_parts(walk, pairing, by):
    supplements.decline_parts(pairing.pk, reason="These were not tested", by=by)


@step(0.7, lambda: pairings("in_force"), lambda pairing: [*reviewers(pairing), *makers(pairing.revision)])
def take_back_parts(walk, pairing, by):
    supplements.take_back_parts(pairing.pk, reason="The wrong valve", by=by)


def _revise(revision, change, by, **details):
    details = replace(details_of(revision), drawing=DRAWING, drawing_number="D-1", drawing_revision="B", **details)
    details = replace(details, set_pressure_definition="Popping pressure")
    return actions.revise_design(revision.pk, by=by, change=change, description="A change", details=details)


@step(1, newest_revisions, makers)
def revise_design(walk, revision, by):
    walk.remark = walk.one_of(["editorial", "editorial", "performance"])
    _revise(revision, walk.remark, by)


@step(
    0.6, lambda: newest_revisions().filter(design__device_kind=VALVE.kind, sizes__diameter_in__gt=0).distinct(), makers
)
def declare_smaller_throats(walk, revision, by):
    sizes = [replace(size, diameter_in=0.95 * size.diameter_in, area_in2=None) for size in details_of(revision).sizes]
    walk.ledger.smaller_throats.add(_revise(revision, "flow-path", by, sizes=sizes).pk)


@step(0.5, newest_revisions, makers)
def ask_for_design_review(walk, revision, by):
    request_design_review(revision.pk, by=by)


@step(0.3, lambda: Design.objects.filter(archived_at=None, certifications=None).order_by("pk"), makers_of_design)
def archive_design(walk, design, by):
    supplements.archive_design(design.pk, reason="Never built", by=by)


@step(0.5, lambda: Design.objects.exclude(archived_at=None).order_by("pk"), makers_of_design)
def restore_design(walk, design, by):
    supplements.restore_design(design.pk, by=by)


def _without_assembler():
    return Design.objects.filter(
        ~Exists(AssemblerAuthorization.objects.filter(design=OuterRef("pk"), ended_on=None)), designator="UV"
    ).order_by("pk")


@step(1, _without_assembler, makers_of_design)
def authorize_assembler(walk, design, by):
    actions.authorize_assembler(design.pk, assembler_id=walk.one_of(companies("assembler")).pk, by=by)


@step(0.4, lambda: AssemblerAuthorization.objects.filter(ended_on=None).order_by("pk"), makers)
def end_assembler(walk, authorization, by):
    actions.end_assembler_authorization(authorization.pk, reason="The contract has ended", by=by)
