"""Orders, test series and their evaluations."""

from typing import Any

from django.db.models import Case, F, When
from django.shortcuts import get_object_or_404
from rest_framework import serializers

from calculations.evaluation import Evaluation
from calculations.vocabulary import Fluid, Method, Verdict
from certification.api.core.inputs import Choice, Id, Input, Reason, Text, ids, optional_text
from certification.api.core.operations import Call
from certification.api.core.outputs import Named, Output, Record, of_dataclass, texts
from certification.api.core.routes import Routes
from certification.api.models import Scope
from certification.api.resources.designs import TestedRevision
from certification.jobs import queue
from certification.organizations.roles import belongs_to, require
from certification.reports.models import UNDECIDED
from certification.testruns import actions, queries
from certification.testruns.actions.series import possible_partners
from certification.testruns.actions.state import EVALUATE
from certification.testruns.explanations import unexplained
from certification.testruns.models import Order, Series
from certification.testruns.readiness import blockers, joinable_series

routes = Routes("Test series", Scope.TESTS)
UNREAD_IN_LISTS = ("evaluation__basis", "evaluation__runs", "evaluation__result")


class OrderOut(Record):
    revision = TestedRevision()
    laboratory = Named()

    class Meta:
        model = Order
        fields = ["id", "revision", "laboratory", "created_at", "ended_at"]


class SeriesOut(Record):
    type_number = serializers.CharField(source="revision.design.type_number")
    owner = Named()
    laboratory = Named()
    verdict = Choice(
        Verdict,
        source="current_evaluation.verdict",
        allow_null=True,
        help_text="Null until the present data is judged.",
    )
    provisional = serializers.BooleanField(
        source="current_evaluation.provisional", allow_null=True, help_text="The verdict cannot be signed as it is."
    )

    class Meta:
        model = Series
        fields = [
            *("id", "revision_id", "type_number", "owner", "laboratory", "method", "fluid", "verdict", "provisional"),
            *("gas", "data_version", "frozen", "opened_at", "abandoned_at"),
        ]


class SeriesDetail(SeriesOut):
    revision = TestedRevision()
    observer = Named()
    partner = Named(allow_null=True)
    instruments = Named(many=True)
    superseded = serializers.CharField(help_text="Empty, or what a later revision of the design means for these tests.")

    class Meta(SeriesOut.Meta):
        fields = [
            *SeriesOut.Meta.fields,
            *("revision", "observer", "partner", "instruments", "edition"),
            *("tested_without_pilot", "pilot_statement", "abandon_reason", "superseded"),
        ]


class _WithSentences(of_dataclass(Evaluation)):  # type: ignore[misc]
    signable = serializers.BooleanField(help_text="The runs and the design give no blocker.")
    provisional = serializers.BooleanField(help_text="An assumption was made that stops the signatures.")
    assumptions = serializers.SerializerMethodField(help_text="What was taken as given, since it was not recorded.")

    def get_assumptions(self, evaluation: Evaluation) -> list[str]:
        return [assumption.message for assumption in evaluation.assumptions]


EvaluationOut = type("Evaluation", (_WithSentences,), {})


class EvaluationState(Output):
    status = Choice(["no_runs", "pending", "failed", "done"])
    error = serializers.CharField(help_text="Why it failed.")
    data_version = serializers.IntegerField(help_text="Goes up with each change to the series.")
    result = EvaluationOut(allow_null=True, help_text="Only ever that of the present data.")
    signable = serializers.BooleanField(help_text="The present data is judged, and nothing stops the signatures.")
    provisional = serializers.BooleanField(help_text="The result has a blocker, or a run is not explained.")
    blockers = texts(help_text="What stops the signatures.")
    report_blockers = texts(help_text="Those of the blockers that also stop a report from being made.")
    assumptions = texts(help_text="What was taken as given, since it was not recorded.")


class NewOrder(Input):
    revision_id = Id()
    laboratory_id = Id()


class NewSeries(NewOrder):
    observer_id = Id()
    method = Choice(Method)
    fluid = Choice(Fluid, help_text="The test fluid. Nitrogen is a gas: name it in `gas`.")
    gas = Text(80, required=False, allow_blank=True, help_text="A name or formula, which supplies M, k and Z.")
    instrument_ids = ids(required=False)
    tested_without_pilot = serializers.BooleanField(default=False)


class Setup(Input):
    observer_id = Id()
    instrument_ids = ids()
    pilot_statement = optional_text(help_text="Only the observer can make it.")


class Sharing(Input):
    partner_id = Id(allow_null=True, help_text="Null stops the sharing.")


class Joining(Input):
    earlier_id = Id()


def visible(call: Call, pk: int) -> Series:
    return get_object_or_404(queries.visible_series(call.user), pk=pk)


def workable(call: Call, pk: int) -> Series:
    return get_object_or_404(queries.workable_series(call.user), pk=pk)


@routes.rows("orders/", OrderOut, {"revision_id": Id(), "laboratory_id": Id()}, ["revision__design__type_number"])
def list_orders(call: Call) -> Any:
    """The open orders. With one, a laboratory can open series of that revision."""
    orders = queries.open_orders(call.user).select_related("revision__design__manufacturer", "laboratory")
    return orders.prefetch_related("revision__sizes")


@routes.post("orders/", OrderOut, NewOrder, status=201)
def place_order(call: Call) -> Order:
    """Order tests of a revision from a laboratory."""
    return actions.place_order(by=call.user, **call.data)


@routes.post("orders/<int:pk>/end/", OrderOut)
def end_order(call: Call, pk: int) -> Order:
    """End an order. Series already opened go on."""
    return actions.end_order(pk, by=call.user)


@routes.rows(
    "series/",
    SeriesOut,
    {
        "revision_id": Id(),
        "design_id": Id(source="revision__design"),
        "owner_id": Id(),
        "laboratory_id": Id(),
        "method": Choice(Method),
        "verdict": Choice(Verdict),
        "frozen": serializers.BooleanField(),
    },
    search=["revision__design__type_number", "owner__name", "laboratory__name"],
)
def list_series(call: Call) -> Any:
    """The test series that you may see."""
    rows = queries.visible_series(call.user).select_related("revision__design", "owner", "laboratory", "evaluation")
    current = When(evaluation__data_version=F("data_version"), then="evaluation__verdict")
    return rows.defer(*UNREAD_IN_LISTS).alias(verdict=Case(current))


@routes.post("series/", SeriesDetail, NewSeries, status=201)
def open_series(call: Call) -> Series:
    """Open a test series, as the manufacturer or as a laboratory that has its order."""
    return actions.open_series(by=call.user, **call.data)


@routes.get("series/<int:pk>/", SeriesDetail)
def get_series(call: Call, pk: int) -> Series:
    """One series, with the sizes of its design."""
    return visible(call, pk)


@routes.get("series/<int:pk>/evaluation/", EvaluationState)
def get_evaluation(call: Call, pk: int) -> dict[str, Any]:
    """The verdict, with its working. Ask again while the status is `pending`."""
    series = visible(call, pk)
    state = {"error": "", "data_version": series.data_version, "result": None, "signable": False, "provisional": False}
    state |= {"blockers": [], "report_blockers": [], "assumptions": []}
    if evaluation := series.current_evaluation:
        outcome = evaluation.outcome
        of_report = blockers(series) if _is_undecided(series) else []
        stopping = list(dict.fromkeys([*of_report, *outcome.blockers, *unexplained(series, outcome)]))
        return state | {
            "status": "done",
            "result": outcome,
            "signable": not stopping,
            "provisional": evaluation.provisional,
            "blockers": stopping,
            "report_blockers": of_report,
            "assumptions": [assumption.message for assumption in outcome.assumptions],
        }
    if (job := queue.latest(EVALUATE, series)) and job.failed:
        return state | {"status": "failed", "error": job.error}
    return state | {"status": "pending" if series.runs.exists() else "no_runs"}


def _is_undecided(series: Series) -> bool:
    return not series.frozen or series.reports.filter(status__in=UNDECIDED).exists()


@routes.post("series/<int:pk>/evaluation/retry/", EvaluationState, status=202)
def retry_evaluation(call: Call, pk: int) -> dict[str, Any]:
    """Try a failed evaluation again."""
    actions.retry_evaluation(pk, by=call.user)
    return get_evaluation(call, pk)


@routes.post("series/<int:pk>/setup/", SeriesDetail, Setup)
def change_setup(call: Call, pk: int) -> Series:
    """Name the observer and the instruments."""
    return actions.change_setup(pk, by=call.user, **call.data)


@routes.post("series/<int:pk>/abandon/", SeriesDetail, Reason)
def abandon_series(call: Call, pk: int) -> Series:
    """Give a series up. It stays on record."""
    return actions.abandon_series(pk, by=call.user, **call.data)


@routes.rows("series/<int:pk>/share/", Named, search=["name"])
def list_possible_partners(call: Call, pk: int) -> Any:
    """The manufacturers with whom a combination series can be shared."""
    series = workable(call, pk)
    require(belongs_to(call.user, series.owner) and series.procedure.is_factor, "a combination's owner")
    return possible_partners(series)


@routes.post("series/<int:pk>/share/", SeriesDetail, Sharing)
def share_series(call: Call, pk: int) -> Series:
    """Let the other maker of a combination read its series."""
    return actions.share_series(pk, by=call.user, **call.data)


@routes.rows("series/<int:pk>/join/", SeriesOut)
def list_joinable_series(call: Call, pk: int) -> Any:
    """The signed one-size series whose runs can count towards this one."""
    return list_series(call).filter(pk__in=[one.pk for one in joinable_series(workable(call, pk), call.user)])


@routes.post("series/<int:pk>/join/", SeriesDetail, Joining)
def join_series(call: Call, pk: int) -> Series:
    """Take in all the runs of a signed one-size series."""
    actions.join_series(pk, by=call.user, **call.data)
    return visible(call, pk)


@routes.file("series/<int:pk>/drawing/")
def download_series_drawing(call: Call, pk: int) -> Any:
    """The drawing that the samples are checked against."""
    return get_object_or_404(queries.series_with_drawing(call.user), pk=pk).revision.drawing


@routes.history("series/<int:pk>/history/")
def series_history(call: Call, pk: int) -> list[Any]:
    """The history of a series."""
    return [visible(call, pk)]
