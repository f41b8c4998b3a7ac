"""The example register of ``moving_in``, and what the public is told of it."""

from datetime import date

from calculations.vocabulary import Fluid
from certification.directory import queries
from certification.directory.checking import Plate, check_plate
from certification.directory.rating import Conditions
from certification.register.annotations import permissions_on
from certification.register.models import Certification
from certification.register.queries import with_history
from certification.register.status import Standing

MAKER = "Example Valve Works"
ASSEMBLER = "Fictional Assembly Co."


def entry(number="M-1001"):
    return Certification.objects.get(number=number)


def listed(number="M-1001", on=None):
    return queries.entry(number, date(*on) if on else None)


def plate(stamped_by, year, month=None, number="M-1001", **more):
    stamped = {"size": "1D2", "set_pressure_psig": 100, "conditions": Conditions(fluid=Fluid.STEAM)} | more
    (check,) = check_plate(Plate(identifier=number, stamped_by=stamped_by, year=year, month=month, **stamped))
    return check


def permitted(*arguments, **more):
    return plate(*arguments, **more).answers[0].outcome


def status(company_name, on, number="M-1001"):
    """Of one company's permission. Python and SQL must agree on it."""
    row = permissions_on(date(*on)).get(certification__number=number, holder__name=company_name)
    certification = with_history(Certification.objects.all()).get(number=number)
    assert Standing(certification, row.holder).on(date(*on)) == row.status
    return row.status
