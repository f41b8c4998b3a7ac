"""Reports accepted and designs certified the way that people do it."""

from certification.jobs import queue
from certification.register.models import Certification
from certification.reviews import actions
from tests.factories import reports
from tests.factories.organizations import PASSWORD


def accept(report, by):
    return actions.accept_report(report.pk, password=PASSWORD, by=by)


def accepted(world, series=None, **options):
    """Any certificate that follows is queued and not yet sealed."""
    return accept(reports.submitted(world, series, **options), world.reviewer)


def certified(world, series=None, **options):
    """By default of nine acceptable runs, so K is 0.855. It has its sealed certificate."""
    report = accepted(world, series, **options)
    queue.drain()
    return Certification.objects.get(listing__reports=report)
