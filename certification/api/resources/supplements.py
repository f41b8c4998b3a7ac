"""What is added to a design after it was entered."""

from typing import Any

from rest_framework import serializers

from certification.api.core.inputs import Figure, Id, Input, Reason, Text
from certification.api.core.operations import Call
from certification.api.core.outputs import Named, Record
from certification.api.core.routes import Routes
from certification.api.models import Scope
from certification.api.resources.designs import RevisionOut, get_revision
from certification.designs.checks.sizes import MAX_SIZES
from certification.designs.models import FillIn, Revision
from certification.supplements import actions, queries

routes = Routes("Designs", Scope.DESIGNS)


class FillInOut(Record):
    revision_id = serializers.IntegerField(source="size.revision_id")
    size = serializers.CharField()
    filled_by = Named()

    class Meta:
        model = FillIn
        fields = [
            *("id", "revision_id", "size", "figure", "value_in"),
            *("filled_by", "filled_at", "taken_back_at", "taken_back_because"),
        ]


class FilledSize(Input):
    name = Text(50)
    inlet_diameter_in = Figure(required=False)
    diameter_in = Figure(required=False, help_text="Of the throat, or of the seat.")
    lift_in = Figure(required=False)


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
