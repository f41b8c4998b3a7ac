"""A listed combination and its parts, and what the public can ask of it."""

import json
from dataclasses import replace

from calculations.devices import CertifiedFigure
from calculations.vocabulary import Fluid, Method
from certification.directory.checking import Plate, check_plate
from certification.directory.nameplates import nameplate_sheet
from certification.directory.rating import Conditions, rate_listed
from certification.files.store import read
from certification.register.models import Certification
from tests.factories import combinations, register, reviews
from tests.factories.combinations import combination
from tests.harness.documents import STAND_IN

STEAM = Conditions(fluid=Fluid.STEAM)
RATED = 655  # 0.950 × 0.855 × 51.5 × 0.1257 × 124.7 = 655.7 lb/hr, in size 1D2 at 100 psig
FACTOR = CertifiedFigure(method=Method.COMBINATION, value=0.95, fluid=Fluid.STEAM)


def listed_valve(world, type_number="RV-1", figure=register.K, **details):
    """Another maker's, with a current permission."""
    revision = combinations.valve(world, type_number, "rival", **details)
    return register.certification(world, revision=revision, figures=[figure], term=register.LONG_TERM)


def certified(world, revision):
    return reviews.certified(world, combinations.tested(world, revision))


def imported(world, **details):
    return register.certification(
        world, revision=combination(world, **details), figures=[FACTOR], term=register.LONG_TERM
    )


def fresh(certification):
    return Certification.objects.get(pk=certification.pk)


def rated(certification, valve=None):
    return rate_listed(fresh(certification).current, "1D2", 100, STEAM, valve and fresh(valve).current).stamped


def markings(world, certification, **given):
    device = {"size": "1D2", "set_pressure_psig": 100, "conditions": STEAM}
    sheet = nameplate_sheet(fresh(certification), by=world.engineer, **device, **given)
    return {one.key: one.value for one in sheet.plate.markings}


def checked(certification, **changes):
    plate = Plate(identifier=certification.number, size="1D2", set_pressure_psig=100, conditions=STEAM, year=2022)
    (check,) = check_plate(replace(plate, **{"capacity": RATED} | changes))
    return {answer.question: answer.outcome for answer in check.answers}


def embedded(file):
    return json.loads(read(file).removeprefix(STAND_IN))["data"]
