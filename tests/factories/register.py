"""Entries of the register made directly, with no report behind them."""

from datetime import date

from django.db import transaction

from calculations.devices import CertifiedFigure
from calculations.evaluation.records import to_json
from calculations.vocabulary import Fluid, Method
from certification.designs.models import AssemblerAuthorization
from certification.register.actions.listings import open_certification, relist
from certification.register.models import Listing
from tests.factories import designs

K = CertifiedFigure(method=Method.COEFFICIENT, value=0.855, fluid=Fluid.STEAM)
LONG_TERM = (date(2020, 2, 1), date(2098, 2, 1))


@transaction.atomic
def certification(
    world, type_number="EX-100", *, figures=(K,), on=date(2020, 1, 1), term=None, revision=None, **design
):
    """Pending, unless ``term`` gives the first and last day of the holder's permission."""
    revision = revision or designs.revision(world, type_number, **design)
    made = open_certification(revision.design, method=figures[0].method, fluid=figures[0].fluid or "", on=on)
    entries = [{"figure": to_json(figure), "report": None} for figure in figures]
    relist(made, revision, entries, cause=Listing.Cause.CERTIFIED, on=on, by=world.reviewer)
    permission(made, made.holder, term)
    return made


def permission(certification, holder, term=LONG_TERM):
    """An assembler gets the manufacturer's authorization with it."""
    if holder != certification.holder:
        since = {"granted_on": certification.certified_on}
        AssemblerAuthorization.objects.get_or_create(design=certification.design, assembler=holder, defaults=since)
    made, _ = certification.permissions.get_or_create(holder=holder)
    if term:
        made.terms.create(starts_on=term[0], expires_on=term[1])
    return made
