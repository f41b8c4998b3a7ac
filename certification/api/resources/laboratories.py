"""Laboratories as their customers see them, and the instruments that they keep."""

from typing import Any

from django.db.models import Prefetch
from django.shortcuts import get_object_or_404
from django.utils import timezone
from rest_framework import serializers

from certification.api.core.inputs import DocumentFile, Id, Input, Text
from certification.api.core.operations import Call
from certification.api.core.outputs import FileOut, Named, Output, Record
from certification.api.core.routes import Routes
from certification.api.models import Scope
from certification.api.resources.grants import VALIDITY, Dated, LimitsOut, Withdrawal
from certification.api.resources.organizations import opened
from certification.designs.queries import own_designs
from certification.organizations.actions import instruments, withdrawals
from certification.organizations.models import Calibration, Instrument, LaboratoryAcceptance, Organization, valid_on
from certification.organizations.queries import accepted_laboratories, accepted_observers, open_organizations
from certification.organizations.roles import require
from certification.testruns.queries import workable_series

routes = Routes("Laboratories", Scope.TESTS)


class CurrentAcceptance(Record):
    limits = LimitsOut(many=True, source="scopes")

    class Meta:
        model = LaboratoryAcceptance
        fields = ["valid_from", "valid_until", "limits"]


class LaboratoryOut(Record):
    acceptances = CurrentAcceptance(many=True)

    class Meta:
        model = Organization
        fields = ["id", "name", "address", "acceptances"]


class SetupChoices(Output):
    observers = Named(many=True)
    instruments = Named(many=True)


class InstrumentOut(Record):
    class Meta:
        model = Instrument
        fields = ["id", "laboratory_id", "name", "serial", "retired_on"]


class CalibrationOut(Dated):
    certificate = FileOut()

    class Meta:
        model = Calibration
        fields = [*VALIDITY, "instrument_id", "certificate"]


class NewInstrument(Input):
    name = Text(200)
    serial = Text(100)


class NewCalibration(Input):
    certificate = DocumentFile()
    valid_from = serializers.DateField()
    valid_until = serializers.DateField()


@routes.rows("laboratories/", LaboratoryOut, search=["name", "address"])
def list_laboratories(call: Call) -> Any:
    """The laboratories that are accepted today, with their limits."""
    today = timezone.localdate()
    current = LaboratoryAcceptance.objects.filter(valid_on(today)).prefetch_related("scopes")
    return accepted_laboratories(today).prefetch_related(Prefetch("acceptances", current))


@routes.get("laboratories/<int:pk>/setup/", SetupChoices)
def get_setup_choices(call: Call, pk: int) -> dict[str, Any]:
    """The observers and instruments that a series at this laboratory can name today."""
    today, user = timezone.localdate(), call.user
    laboratory = get_object_or_404(accepted_laboratories(today), pk=pk)
    reasons = open_organizations(user).filter(pk=pk), own_designs(user), workable_series(user).filter(laboratory=pk)
    require(any(rows.exists() for rows in reasons), "someone who can set up a series there")
    observers = accepted_observers(laboratory, today).order_by("name")
    return {"observers": observers, "instruments": laboratory.instruments.filter(retired_on=None)}


@routes.rows("laboratories/<int:pk>/instruments/", InstrumentOut, {"serial": Text(100)}, search=["name", "serial"])
def list_instruments(call: Call, pk: int) -> Any:
    """A laboratory's instruments."""
    return opened(call, pk).instruments.all()


@routes.post("laboratories/<int:pk>/instruments/", InstrumentOut, NewInstrument, status=201)
def add_instrument(call: Call, pk: int) -> Instrument:
    """Add an instrument."""
    return instruments.add_instrument(pk, by=call.user, **call.data)


@routes.post("instruments/<int:pk>/retire/", InstrumentOut)
def retire_instrument(call: Call, pk: int) -> Instrument:
    """Take an instrument out of use."""
    return instruments.retire_instrument(pk, by=call.user)


@routes.post("instruments/<int:pk>/calibrate/", CalibrationOut, NewCalibration, status=201)
def record_calibration(call: Call, pk: int) -> Calibration:
    """Record a calibration, with its certificate."""
    return instruments.record_calibration(pk, by=call.user, **call.data)


@routes.rows(
    "calibrations/", CalibrationOut, {"instrument_id": Id(), "laboratory_id": Id(source="instrument__laboratory")}
)
def list_calibrations(call: Call) -> Any:
    """The calibrations of your laboratory's instruments."""
    visible = Calibration.objects.filter(instrument__laboratory__in=open_organizations(call.user))
    return visible.select_related("certificate")


@routes.file("calibrations/<int:pk>/certificate/")
def download_calibration_certificate(call: Call, pk: int) -> Any:
    """A calibration's certificate."""
    return get_object_or_404(list_calibrations(call), pk=pk).certificate


@routes.post("calibrations/<int:pk>/withdraw/", CalibrationOut, Withdrawal)
def withdraw_calibration(call: Call, pk: int) -> Any:
    """Withdraw a calibration."""
    return withdrawals.withdraw("calibration", pk, by=call.user, **call.data)
