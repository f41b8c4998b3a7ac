"""Reports accepted and designs certified the way that people do it."""

from dataclasses import replace

from certification.designs.models import Revision
from certification.jobs import queue
from certification.register.models import Certification
from certification.reports.actions import revise
from certification.reviews import actions
from certification.testruns.actions import NewRun, correct_run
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


def revised(revision, change="flow-path"):
    """The next revision of a design, with the same sizes."""
    sizes, new = list(revision.sizes.all()), Revision.objects.get(pk=revision.pk)
    new.pk, new.number, new.change, new.change_description = None, revision.number + 1, change, "A fictional change"
    new.tests_required = False
    new.save()
    for size in sizes:
        size.pk, size.revision = None, new
        size.save()
    return new


def corrected(world, series, run_number, **figures):
    """A new revision of a signed report, submitted, in which one run has other figures."""
    revise(series.pk, by=world.engineer, reason="Typing error")
    run = series.runs.get(number=run_number)
    correct_run(run.pk, NewRun(replace(run.as_run(), **figures)), reason="Typing error", by=world.engineer)
    queue.drain()
    series.refresh_from_db()
    return reports.submitted(world, series)
