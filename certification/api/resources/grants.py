"""What the designated organization grants and withdraws."""

from typing import Any

from rest_framework import serializers

from calculations.errors import Refusal
from calculations.vocabulary import Fluid
from certification.api.core.inputs import Choice, Figure, Id, Input, Reason, Text
from certification.api.core.operations import Call
from certification.api.core.outputs import Named, Record
from certification.api.core.routes import Routes
from certification.api.models import Scope
from certification.api.resources.organizations import opened
from certification.organizations import models
from certification.organizations.actions import grants, withdrawals

routes = Routes("Authorizations and acceptances", Scope.ORGANIZATIONS)
VALIDITY = ["id", "valid_from", "valid_until", "withdrawn_from", "withdrawal_reason", "status"]


class Dated(Record):
    status = Choice(["current", "not_yet_valid", "expired", "withdrawn"])


class AuthorizationOut(Dated):
    class Meta:
        model = models.Authorization
        fields = [*VALIDITY, "organization_id", "designator", "number", "plant"]


class LimitsOut(Record):
    flow_unit = serializers.CharField()

    class Meta:
        model = models.Scope
        fields = ["fluid", "max_pressure_psig", "max_flow", "flow_unit"]


class AcceptanceOut(Dated):
    limits = LimitsOut(many=True, source="scopes")

    class Meta:
        model = models.LaboratoryAcceptance
        fields = [*VALIDITY, "laboratory_id", "limits"]


class ObserverAcceptanceOut(Dated):
    user = Named()

    class Meta:
        model = models.ObserverAcceptance
        fields = [*VALIDITY, "laboratory_id", "user"]


class Term(Input):
    valid_from = serializers.DateField()
    valid_until = serializers.DateField(required=False, help_text="By default, the end of the full term.")


class NewAuthorization(Term):
    designator = Text(10)
    number = Text(50)
    plant = Text(300)


class FluidLimits(Input):
    fluid = Choice(Fluid)
    max_pressure_psig = Figure()
    max_flow = Figure(help_text="In lb/hr of steam or gas, SCFM of air, or gpm of water.")


class NewAcceptance(Term):
    limits = serializers.ListField(child=FluidLimits(), max_length=len(Fluid))


class NewObserver(Input):
    user_id = Id()
    valid_from = serializers.DateField()
    valid_until = serializers.DateField()


class Withdrawal(Reason):
    withdrawn_from = serializers.DateField(help_text="The first day on which it no longer holds. It may be past.")


@routes.rows("organizations/<int:pk>/authorizations/", AuthorizationOut, {"designator": Text(10)})
def list_authorizations(call: Call, pk: int) -> Any:
    """A company's Certificates of Authorization."""
    return opened(call, pk).authorizations.all()


@routes.post("organizations/<int:pk>/authorizations/", AuthorizationOut, NewAuthorization, status=201)
def grant_authorization(call: Call, pk: int) -> Any:
    """Record a Certificate of Authorization."""
    return grants.grant_authorization(pk, by=call.user, **call.data)


@routes.post("authorizations/<int:pk>/withdraw/", AuthorizationOut, Withdrawal)
def withdraw_authorization(call: Call, pk: int) -> Any:
    """Withdraw a Certificate of Authorization."""
    return withdrawals.withdraw("authorization", pk, by=call.user, **call.data)


@routes.rows("organizations/<int:pk>/acceptances/", AcceptanceOut)
def list_acceptances(call: Call, pk: int) -> Any:
    """A laboratory's acceptances."""
    return opened(call, pk).acceptances.prefetch_related("scopes")


@routes.post("organizations/<int:pk>/acceptances/", AcceptanceOut, NewAcceptance, status=201)
def accept_laboratory(call: Call, pk: int) -> Any:
    """Accept a laboratory, with its limits on each fluid."""
    rows = call.data.pop("limits")
    scope = {row["fluid"]: grants.Limits(row["max_pressure_psig"], row["max_flow"]) for row in rows}
    if len(scope) < len(rows):
        raise Refusal("Limits: give each fluid once.")
    return grants.accept_laboratory(pk, by=call.user, scope=scope, **call.data)


@routes.post("acceptances/<int:pk>/withdraw/", AcceptanceOut, Withdrawal)
def withdraw_acceptance(call: Call, pk: int) -> Any:
    """Withdraw a laboratory's acceptance."""
    return withdrawals.withdraw("laboratory", pk, by=call.user, **call.data)


@routes.rows("organizations/<int:pk>/observer-acceptances/", ObserverAcceptanceOut, {"user_id": Id()})
def list_observer_acceptances(call: Call, pk: int) -> Any:
    """The acceptances of a laboratory's Authorized Observers."""
    return opened(call, pk).observer_acceptances.select_related("user")


@routes.post("organizations/<int:pk>/observer-acceptances/", ObserverAcceptanceOut, NewObserver, status=201)
def accept_observer(call: Call, pk: int) -> Any:
    """Accept one of a laboratory's people as Authorized Observer."""
    return grants.accept_observer(pk, by=call.user, **call.data)


@routes.post("observer-acceptances/<int:pk>/withdraw/", ObserverAcceptanceOut, Withdrawal)
def withdraw_observer(call: Call, pk: int) -> Any:
    """Withdraw an observer's acceptance."""
    return withdrawals.withdraw("observer", pk, by=call.user, **call.data)
