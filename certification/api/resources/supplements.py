"""What is added to a design after it was entered."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from certification.api.core.inputs import Choice, Figure, Id, Input, Reason, Text, optional_text
from certification.api.core.operations import Call
from certification.api.core.outputs import Named, Record, of_dataclass
from certification.api.core.routes import Routes
from certification.api.models import Scope
from certification.api.resources.designs import ABOUT_A_PART, DesignOut, RevisionOut, get_revision
from certification.designs.checks.sizes import MAX_SIZES
from certification.designs.models import Design, FillIn, Pairing, Revision
from certification.designs.pairings import Part, parts_of
from certification.supplements import actions, queries

routes = Routes("Designs", Scope.DESIGNS)


class FillInOut(Record):
    revision_id = serializers.IntegerField(source="size.revision_id")
    size = serializers.CharField()
    filled_by = Named()

    class Meta:
        model = FillIn
        fields = [
            *("id", "revision_id", "size", "figure", "value"),
            *("filled_by", "filled_at", "taken_back_at", "taken_back_because"),
        ]


class PairingOut(Record):
    design_id = serializers.IntegerField(source="revision.design_id")
    valve = serializers.SerializerMethodField()
    disk = serializers.SerializerMethodField()
    named_by = Named()

    class Meta:
        model = Pairing
        fields = [
            *("id", "design_id", "revision_id", "valve", "disk", "status"),
            *("named_by", "named_at", "in_force_at", "ended_at", "ended_because"),
        ]

    @extend_schema_field(of_dataclass(Part))
    def get_valve(self, pairing: Pairing) -> dict[str, str]:
        return vars(parts_of(pairing)["valve"])

    @extend_schema_field(of_dataclass(Part)(allow_null=True))
    def get_disk(self, pairing: Pairing) -> dict[str, str] | None:
        return vars(parts_of(pairing)["disk"]) if pairing.disk else None


class NewParts(Input):
    valve = Text(100, help_text=ABOUT_A_PART.capitalize())
    disk = optional_text(100, help_text="The same for the rupture disk. A valve with a breaking pin has none.")


class FilledSize(Input):
    name = Text(50)
    inlet_diameter_in = Figure(required=False)
    diameter_in = Figure(required=False, help_text="Of the throat, or of the seat.")
    lift_in = Figure(required=False)
    seat_angle_deg = Figure(required=False, help_text="Only where the lift sets the area.")


class FilledSizes(Input):
    sizes = serializers.ListField(child=FilledSize(), max_length=MAX_SIZES)


@routes.post("revisions/<int:pk>/fill-in/", RevisionOut, FilledSizes)
def fill_in_figures(call: Call, pk: int) -> Revision:
    """Give a bore, throat or lift that was left empty. It needs no new tests, and no figure is overwritten.

    Series that are not yet signed are judged again, so ask for their reports afresh.
    """
    figures = [
        actions.NewFigure(size["name"], figure, size[figure])
        for size in call.data["sizes"]
        for figure in FillIn.Figure.values
        if figure in size
    ]
    actions.fill_in_figures(pk, figures, by=call.user)
    return get_revision(call, pk)


@routes.rows("fill-ins/", FillInOut, {"design_id": Id(source="size__revision__design_id")})
def list_fill_ins(call: Call) -> Any:
    """The figures that were filled in on your designs."""
    return queries.visible_fill_ins(call.user).select_related("size", "filled_by")


@routes.post("fill-ins/<int:pk>/take-back/", FillInOut, Reason)
def take_back_figure(call: Call, pk: int) -> FillIn:
    """Empty a mistyped figure again, while nothing has been signed with it."""
    return actions.take_back_figure(pk, by=call.user, **call.data)


@routes.post("revisions/<int:pk>/pairings/", PairingOut, NewParts, status=201)
def name_parts(call: Call, pk: int) -> Pairing:
    """Name the valve and the disk of a combination. Until then its factor rates nothing.

    Once the combination is signed for or listed, the names are `proposed` until a reviewer confirms them.
    """
    return actions.name_parts(pk, by=call.user, **call.data)


@routes.rows("pairings/", PairingOut, {"design_id": Id(source="revision__design_id"), "status": Choice(Pairing.State)})
def list_pairings(call: Call) -> Any:
    """The valves and disks that your combinations name, or have named. A reviewer sees all."""
    return queries.visible_pairings(call.user)


@routes.post("pairings/<int:pk>/confirm/", PairingOut, scope=Scope.REVIEWS)
def confirm_parts(call: Call, pk: int) -> Pairing:
    """Confirm proposed names. A permission to stamp that was earned with another valve or disk ends."""
    return actions.confirm_parts(pk, by=call.user)


@routes.post("pairings/<int:pk>/decline/", PairingOut, Reason, scope=Scope.REVIEWS)
def decline_parts(call: Call, pk: int) -> Pairing:
    """Decline proposed names."""
    return actions.decline_parts(pk, by=call.user, **call.data)


@routes.post("pairings/<int:pk>/take-back/", PairingOut, Reason)
def take_back_parts(call: Call, pk: int) -> Pairing:
    """Take wrong names back. The combination rates nothing until others are named."""
    return actions.take_back_parts(pk, by=call.user, **call.data)


@routes.post("designs/<int:pk>/archive/", DesignOut, Reason)
def archive_design(call: Call, pk: int) -> Design:
    """Put away a design that is neither certified nor under test.

    Its type number becomes free, unless it has runs on record or a reviewer has required changes to it.
    """
    return actions.archive_design(pk, by=call.user, **call.data)


@routes.post("designs/<int:pk>/restore/", DesignOut)
def restore_design(call: Call, pk: int) -> Design:
    """Bring an archived design back."""
    return actions.restore_design(pk, by=call.user)
