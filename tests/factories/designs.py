from certification.designs.models import Design, Revision, Size
from certification.files.store import store
from tests.factories.organizations import PDF

SIZES = {"1D2": (1.0, 0.4, 0.1257), "1.5G3": (1.5, 0.86, 0.5809), "2J3": (2.0, 1.38, 1.4957)}
"""Inlet diameter, throat diameter and area."""


def revision(world, type_number="EX-100", *, fluids=("steam",), maker=None, lift=True, **design):
    """The first revision of a Section VIII valve in three sizes, for 15 to 300 psig."""
    design = {"device_kind": "safety-valve", "section": "VIII", "designator": "UV"} | design
    made = Revision.objects.create(
        design=Design.objects.create(manufacturer=maker or world.maker, type_number=type_number, **design),
        number=1,
        drawing=store(PDF, "drawing.pdf"),
        drawing_number=f"D-{type_number}",
        drawing_revision="A",
        fluids=list(fluids),
        created_by=world.engineer,
    )
    for name, (inlet, throat, area) in SIZES.items():
        measures = {"inlet_diameter_in": inlet, "diameter_in": throat, "area_in2": area}
        if lift and design["device_kind"] != "rupture-disk":
            measures["lift_in"] = round(0.3 * throat, 3)
        Size.objects.create(revision=made, name=name, min_pressure_psig=15, max_pressure_psig=300, **measures)
    return made
