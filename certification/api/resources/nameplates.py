"""Check a nameplate and find a device, which anyone may."""

from typing import Any

from rest_framework import serializers

from calculations.vocabulary import CapacityUnit
from calculations.working import Finding, Step
from certification.api.core.forms import Units, valid_form
from certification.api.core.inputs import Choice
from certification.api.core.operations import Call
from certification.api.core.outputs import Output, of_dataclass
from certification.api.core.routes import Routes
from certification.api.resources.directory import ListedSize
from certification.directory.checking import Answer, Outcome, check_plate
from certification.directory.finding import find_devices
from certification.directory.forms import CheckForm, FindForm
from certification.register.status import Status

routes = Routes("Directory", public=True)


class RatingOut(Output):
    rating_pressure_psia = serializers.FloatField()
    capacity = serializers.FloatField(help_text="Not rounded.")
    stamped = serializers.FloatField(help_text="The most that a nameplate should show.")
    unit = Choice(CapacityUnit)
    steps = of_dataclass(Step)(many=True)
    findings = of_dataclass(Finding)(many=True)


class PlateCheck(Output):
    number = serializers.CharField(source="certification.number")
    holder = serializers.CharField(source="certification.holder")
    type_number = serializers.CharField(source="certification.design")
    outcome = Choice(Outcome, help_text="The worst of the answers.")
    warning = serializers.CharField(help_text="Set if the certification is in trouble today.")
    in_doubt = serializers.BooleanField(help_text="Its evidence is in doubt, and a reviewer has yet to decide.")
    answers = of_dataclass(Answer)(many=True)


class PlateChecks(Output):
    results = PlateCheck(many=True, help_text="One for each certification that can be meant. None: it is not listed.")


class Device(Output):
    number = serializers.CharField(source="listing.certification.number")
    holder = serializers.CharField(source="listing.holder")
    type_number = serializers.CharField(source="listing.revision.design")
    size = ListedSize()
    status = Choice(Status)
    in_doubt = serializers.BooleanField(help_text="Its evidence is in doubt, and a reviewer has yet to decide.")
    rating = RatingOut()
    spare_pct = serializers.FloatField()


class Devices(Output):
    results = Device(many=True)


@routes.get("check/", PlateChecks, query=Units, form=CheckForm)
def check_nameplate(call: Call) -> dict[str, Any]:
    """Check what is stamped on a nameplate against the register."""
    return {"results": check_plate(valid_form(call, CheckForm).plate())}


@routes.get("find/", Devices, query=Units, form=FindForm)
def find_device(call: Call) -> dict[str, Any]:
    """The smallest certified devices that pass a needed capacity."""
    return {"results": find_devices(valid_form(call, FindForm).need())}
