"""Doubts opened and closed the way that people do it."""

from django.utils import timezone

from certification.evidence.actions import close_doubt
from certification.evidence.queries import unclosed
from certification.organizations.actions.instruments import record_calibration
from certification.organizations.actions.withdrawals import withdraw
from tests.factories.organizations import ALWAYS, PDF


def withdrawn(world, kind="calibration", day=None):
    """The world's own acceptance or calibration, from today unless a day is given. Tests are made today."""
    records = {
        "laboratory": world.laboratory.acceptances,
        "observer": world.observer.observer_acceptances,
        "calibration": world.gauge.calibrations,
    }[kind]
    day = day or timezone.localdate()
    return withdraw(
        kind, records.earliest("pk").pk, by=world.administrator, withdrawn_from=day, reason="A private cause"
    )


def on_figures(certification):
    return unclosed().get(certification=certification, permission=None)


def subjects():
    """Of all open doubts: each certification's number, with the company's name for a doubt on a term."""
    return sorted((one.certification.number, one.holder.name if one.permission else "") for one in unclosed())


def closed(world, doubt, decision="stands", **more):
    return close_doubt(doubt.pk, decision=decision, reason="A reason for the holder", by=world.reviewer, **more)


def recalibrated(world):
    dates = ALWAYS | {"valid_until": ALWAYS["valid_until"].replace(year=timezone.localdate().year + 1)}
    return record_calibration(world.gauge.pk, by=world.technician, certificate=(PDF, "new.pdf"), **dates)
