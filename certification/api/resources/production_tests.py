"""Production tests, which earn and renew the permission to stamp. Their runs go to their series like any other."""

from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from calculations.vocabulary import Fluid
from certification.api.core.inputs import Choice, Figure, Id, Input, Reason, Text, optional_text
from certification.api.core.operations import Call
from certification.api.core.outputs import Named, Record
from certification.api.core.routes import Routes
from certification.api.models import Scope
from certification.renewals import actions, queries
from certification.renewals.models import Outcome, ProductionTest, Sample, TestRequest
from certification.renewals.samples import Pick
from certification.renewals.steps import forecast, next_step

routes = Routes("Production tests", Scope.REGISTER)


class OfPermission(Record):
    certification_id = serializers.IntegerField(source="permission.certification_id")
    number = serializers.CharField(source="permission.certification.number")
    holder = Named(source="permission.holder")


class TestRequestOut(OfPermission):
    class Meta:
        model = TestRequest
        fields = ["id", "certification_id", "number", "holder", "note", "asked_on", "closed_on"]


class SampleOut(Record):
    class Meta:
        model = Sample
        fields = ["id", "serial", "size", "set_pressure_psig", "replaces", "picked_on"]


class ProductionTestOut(OfPermission):
    laboratory = Named(source="series.laboratory")

    class Meta:
        model = ProductionTest
        fields = ["id", "certification_id", "number", "holder", "laboratory", "series_id", "scheduled_on", "outcome"]


class ProductionTestDetail(ProductionTestOut):
    samples = SampleOut(many=True)
    next_step = serializers.SerializerMethodField()
    forecast = serializers.SerializerMethodField(help_text="What a pass would do to the term.")

    class Meta(ProductionTestOut.Meta):
        fields = [
            *ProductionTestOut.Meta.fields,
            *("samples", "next_step", "forecast", "effect", "remedy_by", "cause", "remedy", "made_good_by_id"),
            "unconfirmed",
        ]

    def get_next_step(self, test: ProductionTest) -> str:
        return next_step(test).text

    def get_forecast(self, test: ProductionTest) -> str:
        return forecast(test)


class NewTestRequest(Input):
    certification_id = Id()
    holder_id = Id(help_text="The company whose samples are to be tested.")
    note = optional_text()


class NewSample(Input):
    serial = Text(100)
    size = Text(50)
    set_pressure_psig = Figure()
    replaces = optional_text(100, help_text="The serial of the failed sample that calls for this one.")

    def validate(self, attrs: dict[str, Any]) -> Pick:
        return Pick(**attrs)


class TestDay(Input):
    on = serializers.DateField(help_text="The day of the test.")


class FurtherSamples(TestDay):
    samples = serializers.ListField(child=NewSample(), max_length=20)


class NewProductionTest(FurtherSamples):
    certification_id = Id()
    holder_id = Id()
    laboratory_id = Id()
    observer_id = Id()
    fluid = Choice(Fluid, required=False)


class OtherSample(Reason):
    sample = NewSample(source="pick")
    mistyped = serializers.BooleanField(
        required=False, help_text="It is the same device, tested or not, and keeps the day on which it was picked."
    )


class Remedy(Input):
    cause = Text()
    remedy = Text()


_FILTERS = {"certification_id": Id(source="permission__certification"), "holder_id": Id(source="permission__holder")}


@routes.rows("test-requests/", TestRequestOut, _FILTERS)
def list_test_requests(call: Call) -> Any:
    """The open requests that samples be picked."""
    return queries.open_requests(call.user).select_related("permission__holder", "permission__certification")


@routes.post("test-requests/", TestRequestOut, NewTestRequest, status=201)
def request_tests(call: Call) -> TestRequest:
    """Ask the reviewers to pick samples, for a first permission or a renewal."""
    return actions.request_tests(by=call.user, **call.data)


@routes.post("test-requests/<int:pk>/decline/", TestRequestOut, Reason)
def decline_test_request(call: Call, pk: int) -> TestRequest:
    """Decline a request."""
    return actions.decline_request(pk, by=call.user, **call.data)


@routes.rows(
    "production-tests/",
    ProductionTestOut,
    _FILTERS | {"outcome": Choice(Outcome), "series_id": Id(), "laboratory_id": Id(source="series__laboratory")},
    queries.SEARCHED,
)
def list_production_tests(call: Call) -> Any:
    """The production tests that you may see."""
    return queries.in_full(queries.visible_tests(call.user))


@routes.post("production-tests/", ProductionTestDetail, NewProductionTest, status=201)
def schedule_test(call: Call) -> ProductionTest:
    """Pick samples, a laboratory and a day."""
    return actions.schedule_test(by=call.user, **call.data)


@routes.get("production-tests/<int:pk>/", ProductionTestDetail)
def get_production_test(call: Call, pk: int) -> ProductionTest:
    """One production test, with its samples and its next step."""
    return get_object_or_404(list_production_tests(call), pk=pk)


@routes.post("production-tests/<int:pk>/further/", ProductionTestDetail, FurtherSamples)
def pick_further(call: Call, pk: int) -> ProductionTest:
    """Pick the further samples that a failed one calls for."""
    return actions.pick_further(pk, by=call.user, **call.data)


@routes.post("samples/<int:pk>/change/", ProductionTestDetail, OtherSample)
def change_sample(call: Call, pk: int) -> ProductionTest:
    """Pick another sample in place of one that has not been tested, or correct a mistyped pick."""
    return actions.change_sample(pk, by=call.user, **call.data)


@routes.post("production-tests/<int:pk>/move/", ProductionTestDetail, TestDay)
def move_test(call: Call, pk: int) -> ProductionTest:
    """Change the day of the test."""
    return actions.move_test(pk, by=call.user, **call.data)


@routes.post("production-tests/<int:pk>/cancel/", ProductionTestDetail, Reason)
def cancel_test(call: Call, pk: int) -> ProductionTest:
    """Cancel a test. It stays on record."""
    return actions.cancel_test(pk, by=call.user, **call.data)


@routes.post("production-tests/<int:pk>/fail/", ProductionTestDetail, Reason)
def record_failure(call: Call, pk: int) -> ProductionTest:
    """Record a failure whose report is left unsigned, or whose further samples never come."""
    return actions.record_failure(pk, by=call.user, **call.data)


@routes.post("production-tests/<int:pk>/remedy/", ProductionTestDetail, Remedy)
def state_remedy(call: Call, pk: int) -> ProductionTest:
    """State the cause of a failure and its remedy."""
    return actions.state_remedy(pk, by=call.user, **call.data)


@routes.post("production-tests/<int:pk>/revoke/", ProductionTestDetail, Reason)
def revoke_permission(call: Call, pk: int) -> ProductionTest:
    """After a failure, revoke the permission from today."""
    return actions.revoke_now(pk, by=call.user, **call.data)


@routes.history("production-tests/<int:pk>/history/")
def production_test_history(call: Call, pk: int) -> list[Any]:
    """The history of a production test."""
    return [get_production_test(call, pk)]
