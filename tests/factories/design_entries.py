"""Designs entered through the actions, as a manufacturer would."""

from dataclasses import replace

from certification.designs import actions
from certification.designs.entries import Details, SizeEntry, details_of
from certification.files.documents import Document
from tests.factories.organizations import PDF

DRAWING = Document(PDF, "drawing.pdf")
SIZE = SizeEntry(name="1D2", inlet_diameter_in=1, diameter_in=0.4, min_pressure_psig=15, max_pressure_psig=300)
DETAILS = Details(
    fluids=["steam"],
    sizes=[SIZE],
    set_pressure_definition="Popping pressure",
    drawing=DRAWING,
    drawing_number="D-1",
    drawing_revision="A",
)
DISK = {"device_kind": "rupture-disk", "fluids": ["air"], "area_basis": "net-area"}
IDENTITY = {
    "type_number": "EX-1",
    "device_kind": "safety-valve",
    "section": "VIII",
    "service": "general",
    "designator": "",
}


def register(world, size=None, by=None, **changes):
    identity = {name: changes.pop(name, value) for name, value in IDENTITY.items()}
    details = replace(DETAILS, **{"sizes": [replace(SIZE, **size or {})], **changes})
    return actions.register_design(world.maker.pk, by=by or world.engineer, details=details, **identity)


def revise(world, revision, change, burst=None, by=None, **changes):
    details = replace(details_of(revision), **changes)
    return actions.revise_design(
        revision.pk,
        by=by or world.engineer,
        change=change,
        description="Why",
        details=details,
        verification_burst=burst,
    )
