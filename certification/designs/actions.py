"""Register and revise a design, and say who may assemble it. A revision is never edited."""

from collections.abc import Collection, Iterable
from dataclasses import asdict, replace

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calculations.errors import Refusal
from calculations.geometry import GeometryFinding
from calculations.vocabulary import Fluid, Service
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict, required
from certification.common.records import lock, save_valid
from certification.designs import queries
from certification.designs.checks import changes, kinds, sizes
from certification.designs.doubting import doubt_what_is_listed
from certification.designs.entries import Details, details_of, size_place
from certification.designs.lineage import last_correction
from certification.designs.models import AssemblerAuthorization, Design, Revision, Size
from certification.files.documents import Document, store_document
from certification.jobs.mail import send_mail
from certification.organizations.roles import Kind, belongs_to, organizations_of, people_of, require


@transaction.atomic
def register_design(
    manufacturer_id: int,
    *,
    by: User,
    type_number: str,
    device_kind: str,
    section: str,
    service: str = Service.GENERAL,
    designator: str = "",
    details: Details,
) -> Revision:
    """Returns the first revision. A designator that is left out follows from section and kind."""
    maker = lock(organizations_of(by, Kind.MANUFACTURER), manufacturer_id)
    design = Design(manufacturer=maker, device_kind=str(device_kind), section=str(section), service=str(service))
    design.type_number = " ".join(type_number.split())
    _refuse(kinds.unknown_terms(design, details))
    design.designator = designator or kinds.implied_designator(design)
    _refuse(kinds.identity_problems(design))
    _check(design, details, has_drawing=bool(details.drawing))
    if other := queries.same_type(design).first():
        if other.archived_at:
            raise Conflict(f"Type number: the archived design {other} keeps this number. Bring that design back.")
        raise Conflict(f"Type number: {design} is already registered for this section and service. Revise it instead.")
    revision = save_revision(Revision(design=save_valid(design), number=1, created_by=by), details)
    trail.record("design.registered", design, by=by, type_number=design.type_number, **_drawing_facts(revision))
    return revision


@transaction.atomic
def revise_design(
    revision_id: int,
    *,
    by: User,
    change: str,
    description: str,
    details: Details,
    verification_burst: Document | None = None,
) -> Revision:
    """Add the revision that follows ``revision_id``, which must be the latest."""
    previous = get_object_or_404(queries.visible_revisions(by), pk=revision_id)
    design = _lock_own(previous.design_id, by)
    refuse_archived(design)
    if design.revisions.filter(number__gt=previous.number).exists():
        raise Conflict(f"Revision {previous.number} is no longer the latest. Open the design and start from there.")
    _refuse(kinds.unknown_terms(design, details))
    sent = {"has_drawing": bool(details.drawing), "has_burst_record": bool(verification_burst)}
    _refuse(changes.declaration_problems(design, change, **sent))
    # Where the stored sizes must stay as they are, a fault in them stops signatures but not the revision.
    inherited = () if change in Revision.CHANGES_THAT_VOID_TESTS else sizes.stored_findings(previous)
    _check(design, details, has_drawing=bool(details.drawing or previous.drawing), inherited=inherited)
    if change == Revision.Change.FURTHER_SIZES:
        _refuse(changes.further_size_problems(details_of(previous), details))
    revision = Revision(design=design, number=previous.number + 1, change=str(change), created_by=by)
    revision.change_description = required(description, "a description of the change")
    revision.drawing = previous.drawing
    revision.verification_burst = store_document(*verification_burst) if verification_burst else None
    save_revision(revision, details if revision.needs_tests else _unaltered(previous, details))
    facts = {"revision": revision.number, "change": revision.change, "description": revision.change_description}
    trail.record("design.revised", design, by=by, **facts, **_drawing_facts(revision))
    doubt_what_is_listed(previous, revision, by=by)
    return revision


@transaction.atomic
def authorize_assembler(design_id: int, *, assembler_id: int, by: User) -> AssemblerAuthorization:
    design = _lock_to_speak_for(design_id, by)
    refuse_archived(design)
    if not design.can_be_assembled:
        raise Refusal(f"A device stamped {design.designator} has no assemblers.")
    if not (assembler := queries.assemblers().filter(pk=assembler_id).first()):
        raise Refusal("Choose an assembler that the designated organization has approved.")
    if design.assembler_authorizations.filter(assembler=assembler, ended_on=None).exists():
        raise Conflict(f"{assembler} is already authorized to assemble {design}.")
    granted = design.assembler_authorizations.create(assembler=assembler, granted_on=timezone.localdate())
    trail.record("design.assembler_authorized", design, by=by, assembler=assembler.name)
    body = f"{design.manufacturer} has authorized {assembler} to assemble type {design}. "
    body += "Permission to stamp it follows from your own production tests."
    send_mail(people_of(assembler), subject=f"You may assemble {design}", body=body, link=assembler.get_absolute_url())
    return granted


@transaction.atomic
def end_assembler_authorization(authorization_id: int, *, by: User, reason: str) -> AssemblerAuthorization:
    granted = get_object_or_404(AssemblerAuthorization, pk=authorization_id)
    design, assembler = _lock_to_speak_for(granted.design_id, by), granted.assembler
    granted.refresh_from_db()
    if granted.ended_on:
        raise Conflict(f"This authorization already ended on {granted.ended_on}.")
    reason = required(reason)
    granted.ended_on = timezone.localdate()
    granted.save()
    trail.record("design.assembler_ended", design, by=by, assembler=assembler.name, reason=reason)
    body = f"From today {assembler} may no longer assemble type {design} of {design.manufacturer}.\n\nReason: {reason}"
    subject = f"Your authorization to assemble {design} has ended"
    send_mail(people_of(assembler), subject=subject, body=body, link=assembler.get_absolute_url())
    return granted


def refuse_archived(design: Design) -> None:
    if design.archived_at:
        raise Conflict(f"Type {design} is archived. Its manufacturer can bring it back, on the design's page.")


def refuse_closed(revision: Revision) -> None:
    """Before tests of a revision are ordered or begun. It locks the design, so that the answer stays true."""
    refuse_archived(lock(Design.objects.all(), revision.design_id))
    if revision.set_aside:
        raise Conflict(f"Revision {revision.number} was set aside. Test the latest revision of {revision.design}.")
    if correction := last_correction(revision):
        raise Conflict(f"Revision {correction.number} corrects revision {revision.number}. Test that one instead.")


def _lock_own(design_id: int, by: User) -> Design:
    design = lock(queries.visible_designs(by), design_id)
    require(belongs_to(by, design.manufacturer), "the design's manufacturer")
    return design


def _lock_to_speak_for(design_id: int, by: User) -> Design:
    design = _lock_own(design_id, by)
    require(queries.speaks_for(by, design), "an administrator or a signer of the manufacturer")
    return design


def _refuse(problems: Iterable[str]) -> None:
    if found := list(problems):
        raise Refusal(*found)


def _check(design: Design, details: Details, *, has_drawing: bool, inherited: Collection[GeometryFinding] = ()) -> None:
    given = {
        "Type number": design.type_number,
        "Set pressure is defined as": details.set_pressure_definition.strip(),
        "Drawing": has_drawing,
        "Drawing number": details.drawing_number.strip(),
        "Drawing revision": details.drawing_revision.strip(),
    }
    missing = [f"{label}: this is needed." for label, value in given.items() if not value]
    table = list(kinds.area_basis_problems(design, details)) or sizes.size_problems(
        design, details, inherited=inherited
    )
    _refuse([*missing, *kinds.fluid_problems(design, details), *table])


def _unaltered(previous: Revision, details: Details) -> Details:
    """The same details with the very figures of ``previous``, provided that they differ in nothing that was tested."""
    before = details_of(previous)
    if altered := changes.differences(before, details):
        raise Refusal(
            f"Kind of change: a change that needs no tests cannot alter {'; '.join(altered)}.",
            "Put that back, or declare a change of flow path, lift or performance.",
            "If the device is the same and the entry was wrong, correct the mistake instead: that keeps the tests.",
        )
    return replace(details, sizes=before.sizes)


def save_revision(revision: Revision, details: Details) -> Revision:
    revision.fluids = [fluid.value for fluid in Fluid if fluid in details.fluids]
    for name in ("set_pressure_definition", "blowdown", "area_basis", "drawing_number", "drawing_revision"):
        setattr(revision, name, getattr(details, name).strip())
    if details.drawing:
        revision.drawing = store_document(*details.drawing)
    save_valid(revision)
    for row, entry in enumerate(details.sizes, start=1):
        size = Size(revision=revision, **asdict(sizes.completed(entry, details.area_basis)))
        save_valid(size, size_place(entry.name, row))
    return revision


def _drawing_facts(revision: Revision) -> dict[str, str]:
    name = f"{revision.drawing_number} revision {revision.drawing_revision}"
    return {"drawing": name, "drawing_sha256": revision.drawing.sha256 if revision.drawing else ""}
