"""Designs, their revisions and their assemblers."""

from dataclasses import fields, replace
from typing import Any

from django.db.models import Q
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calculations.geometry import GeometryKind
from calculations.vocabulary import AreaBasis, Blowdown, DeviceKind, Fluid, Section, Service
from certification.api.core.inputs import Choice, DocumentFile, Figure, Id, Input, Reason, Text, optional_text
from certification.api.core.operations import Call
from certification.api.core.outputs import FileOut, Named, Output, Record
from certification.api.core.routes import Routes
from certification.api.models import Scope
from certification.designs import actions, queries
from certification.designs.checks.sizes import MAX_SIZES, stored_findings
from certification.designs.entries import Details, SizeEntry, details_of
from certification.designs.models import AssemblerAuthorization, Design, Revision, Size
from certification.organizations.queries import open_organizations
from certification.organizations.roles import require
from certification.supplements.actions import register_combination

routes = Routes("Designs", Scope.DESIGNS)
ABOUT_A_PART = "its certification number, or its type number if it is one of your own designs."
_NOT_DECLARED = (Revision.Change.ORIGINAL, Revision.Change.CORRECTION)


class DesignOut(Record):
    manufacturer = Named()

    class Meta:
        model = Design
        fields = ["id", "manufacturer", "type_number", "device_kind", "section", "service", "designator"]
        fields += ["archived_at", "holds_type_number"]


class SizeOut(Record):
    class Meta:
        model = Size
        fields = [field.name for field in fields(SizeEntry)]


class TestedRevision(Record):
    """As much of a revision as a laboratory sees."""

    design = DesignOut()
    fluids = serializers.ListField(child=Choice(Fluid))
    sizes = SizeOut(many=True)

    class Meta:
        model = Revision
        fields = ["id", "design", "number", "fluids", "set_pressure_definition", "blowdown", "area_basis", "sizes"]


class GeometryFindingOut(Output):
    kind = Choice(GeometryKind, help_text="A fault stops all signatures, and a missing figure those of a coefficient.")
    size = serializers.CharField(allow_null=True)
    field = serializers.CharField()
    clause = serializers.CharField()
    message = serializers.CharField()


class RevisionOut(TestedRevision):
    geometry = serializers.SerializerMethodField(help_text="What the checks of the sizes find.")
    drawing = FileOut(allow_null=True)
    verification_burst = FileOut(allow_null=True)
    needs_tests = serializers.BooleanField()

    class Meta(TestedRevision.Meta):
        fields = [
            *TestedRevision.Meta.fields,
            *("drawing", "drawing_number", "drawing_revision", "verification_burst"),
            *("change", "change_description", "needs_tests", "created_at", "geometry", "corrects_id", "set_aside"),
        ]

    @extend_schema_field(GeometryFindingOut(many=True))
    def get_geometry(self, revision: Revision) -> Any:
        return GeometryFindingOut(stored_findings(revision), many=True).data


class AssemblerAuthorizationOut(Record):
    assembler = Named()
    type_number = serializers.CharField(source="design.type_number")

    class Meta:
        model = AssemblerAuthorization
        fields = ["id", "design_id", "type_number", "assembler", "granted_on", "ended_on"]


class NewSize(Input):
    name = Text(50)
    inlet = optional_text(50, help_text="The nominal size, such as 1 1/2, NPS 2 or DN 50.")
    outlet = optional_text(50)
    orifice_letter = optional_text(5)
    inlet_diameter_in = Figure(required=False, allow_null=True)
    diameter_in = Figure(required=False, allow_null=True, help_text="Of the throat, or of the seat.")
    lift_in = Figure(required=False, allow_null=True)
    seat_angle_deg = Figure(required=False, allow_null=True)
    area_in2 = Figure(required=False, allow_null=True, help_text="Left out, it follows from the other figures.")
    min_pressure_psig = Figure()
    max_pressure_psig = Figure()

    def validate(self, attrs: dict[str, Any]) -> SizeEntry:
        return SizeEntry(**attrs)


def _details(*, required: bool) -> dict[str, Any]:
    return {
        "fluids": serializers.ListField(child=Choice(Fluid), max_length=len(Fluid), required=required),
        "sizes": serializers.ListField(child=NewSize(), max_length=MAX_SIZES, required=required),
        "set_pressure_definition": Text(100, required=required),
        "blowdown": Choice(Blowdown, required=False),
        "area_basis": Choice(AreaBasis, required=False),
        "drawing": DocumentFile(required=required),
        "drawing_number": Text(100, required=required),
        "drawing_revision": Text(30, required=required),
    }


class NewDesign(Input):
    manufacturer_id = Id()
    type_number = Text(100)
    device_kind = Choice(DeviceKind)
    section = Choice(Section)
    service = Choice(Service, required=False)
    designator = optional_text(10, help_text="Left out, it follows from section and kind.")
    valve = optional_text(100, help_text=f"Of a combination: {ABOUT_A_PART} It can also be named later.")
    disk = optional_text(100, help_text="Of a combination: the same for its rupture disk.")

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | _details(required=True)


class NewRevision(Input):
    change = Choice([change for change in Revision.Change if change not in _NOT_DECLARED])
    description = Text()
    verification_burst = DocumentFile(required=False)

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | _details(required=False)


class NewAssembler(Input):
    assembler_id = Id()


@routes.rows(
    "designs/",
    DesignOut,
    {"manufacturer_id": Id(), "section": Choice(Section), "device_kind": Choice(DeviceKind), "type_number": Text(100)},
    search=["type_number", "manufacturer__name"],
)
def list_designs(call: Call) -> Any:
    """Your designs. A reviewer sees all."""
    return queries.visible_designs(call.user).select_related("manufacturer")


@routes.post("designs/", RevisionOut, NewDesign, status=201)
def register_design(call: Call) -> Revision:
    """Register a design. The answer is its first revision."""
    details = Details(**_take_details(call.data))
    parts = {role: call.data.pop(role, "") for role in ("valve", "disk")}
    if any(parts.values()):
        return register_combination(by=call.user, details=details, **parts, **call.data)
    return actions.register_design(by=call.user, details=details, **call.data)


@routes.get("designs/<int:pk>/", DesignOut)
def get_design(call: Call, pk: int) -> Design:
    """One design."""
    return get_object_or_404(list_designs(call), pk=pk)


@routes.history("designs/<int:pk>/history/")
def design_history(call: Call, pk: int) -> list[Any]:
    """The history of a design and its revisions."""
    design = get_design(call, pk)
    return [design, *design.revisions.all()]


@routes.rows("revisions/", RevisionOut, {"design_id": Id()})
def list_revisions(call: Call) -> Any:
    """The revisions of your designs, with their sizes."""
    return in_full(queries.visible_revisions(call.user))


@routes.get("revisions/<int:pk>/", RevisionOut)
def get_revision(call: Call, pk: int) -> Revision:
    """One revision."""
    return get_object_or_404(list_revisions(call), pk=pk)


@routes.post("revisions/<int:pk>/revise/", RevisionOut, NewRevision, status=201)
def revise_design(call: Call, pk: int) -> Revision:
    """Add the revision that follows this one, which must be the latest.

    What you leave out stays as it was. `sizes` replaces the whole table.
    """
    details = replace(details_of(get_revision(call, pk)), **_take_details(call.data))
    return actions.revise_design(pk, by=call.user, details=details, **call.data)


@routes.file("revisions/<int:pk>/drawing/")
def download_drawing(call: Call, pk: int) -> Any:
    """A revision's drawing."""
    return get_revision(call, pk).drawing


@routes.file("revisions/<int:pk>/verification-burst/")
def download_verification_burst(call: Call, pk: int) -> Any:
    """The record of the burst that a coating needs."""
    return get_revision(call, pk).verification_burst


@routes.rows("assemblers/", Named, search=["name"])
def list_assemblers(call: Call) -> Any:
    """The approved assemblers, for a manufacturer to choose from."""
    require(queries.own_designs(call.user).exists(), "the manufacturer of a design")
    return queries.assemblers()


@routes.rows("assembler-authorizations/", AssemblerAuthorizationOut, {"design_id": Id(), "assembler_id": Id()})
def list_assembler_authorizations(call: Call) -> Any:
    """Who may assemble your designs, and what you may assemble."""
    ours = Q(design__in=queries.visible_designs(call.user)) | Q(assembler__in=open_organizations(call.user))
    return AssemblerAuthorization.objects.filter(ours).select_related("assembler", "design")


@routes.post("designs/<int:pk>/assemblers/", AssemblerAuthorizationOut, NewAssembler, status=201)
def authorize_assembler(call: Call, pk: int) -> AssemblerAuthorization:
    """Let an assembler build this type."""
    return actions.authorize_assembler(pk, by=call.user, **call.data)


@routes.post("assembler-authorizations/<int:pk>/end/", AssemblerAuthorizationOut, Reason)
def end_assembler_authorization(call: Call, pk: int) -> AssemblerAuthorization:
    """End an assembler's authorization from today."""
    return actions.end_assembler_authorization(pk, by=call.user, **call.data)


def in_full(revisions: Any) -> Any:
    return revisions.select_related("design__manufacturer", "drawing", "verification_burst").prefetch_related("sizes")


def _take_details(data: dict[str, Any]) -> dict[str, Any]:
    return {field.name: data.pop(field.name) for field in fields(Details) if field.name in data}
