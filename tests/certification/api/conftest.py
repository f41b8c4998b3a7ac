import pytest

from certification.common.doubts import Cause, open_doubts
from certification.intake.actions import record_runs
from certification.jobs import queue
from certification.moving_in.actions import send_sheet
from certification.organizations.actions.invitations import invite
from certification.renewals.actions import request_tests
from certification.supplements.actions import NewFigure, fill_in_figures
from certification.testruns.actions import place_order
from tests.factories import combinations, register, renewals, reports, testruns
from tests.factories.amendments import proposed
from tests.factories.api import csv_of, row_of


@pytest.fixture(autouse=True)
def _no_limit(settings):
    """All tests come from one address. Those of the limit set their own."""
    settings.API_ANONYMOUS_LIMIT = 0


@pytest.fixture
def known(world):
    """One record of each kind, none of them the rival's: its id by the first word of its address."""
    series = testruns.opened(world)
    rows = [row_of(run) for run in testruns.nine_runs()]
    record_runs(series.pk, csv_of(rows).read(), by=world.technician, name="runs.csv")
    queue.drain()
    report = reports.submitted(world, series)
    certification = register.certification(world, "EX-700")
    register.permission(certification, world.assembler_company)
    test = renewals.scheduled(world, certification)
    asked = request_tests(certification.pk, holder_id=world.assembler_company.pk, by=world.assembler)
    combinations.disk(world)
    combination = combinations.combination(world)
    (fill_in,) = fill_in_figures(combination.pk, [NewFigure("1D2", "lift_in", 0.12)], by=world.engineer)
    records = {
        "organizations": world.maker,
        "memberships": world.engineer.memberships.get(),
        "invitations": invite(world.maker.pk, by=world.engineer, email="new@example.org", name="Test New").invitation,
        "authorizations": world.maker.authorizations.first(),
        "acceptances": world.laboratory.acceptances.get(),
        "observer-acceptances": world.laboratory.observer_acceptances.get(),
        "laboratories": world.laboratory,
        "instruments": world.gauge,
        "calibrations": world.gauge.calibrations.get(),
        "designs": series.revision.design,
        "revisions": series.revision,
        "fill-ins": fill_in,
        "pairings": combinations.named(world, combination, certification),
        "assembler-authorizations": world.assembler_company.assembled_designs.get(),
        "orders": place_order(series.revision_id, laboratory_id=world.laboratory.pk, by=world.engineer),
        "series": series,
        "runs": series.runs.first(),
        "sheets": series.uploads.get(),
        "reports": report,
        "certifications": certification,
        "doubts": open_doubts(certification, cause=Cause.AMENDED, by=world.reviewer)[0],
        "test-requests": asked,
        "production-tests": test,
        "samples": test.samples.first(),
        "amendment-kinds": world.gauge,
        "amendments": proposed("instrument-details", world.gauge, world.technician, name="Gauge"),
        "imports": send_sheet("register.csv", b"Holder\n", by=world.administrator),
    }
    ids = {name: record.pk for name, record in records.items()}
    return ids | {
        "number": certification.number,
        "uid": str(certification.current.uid),
        "kind": "instrument-details",
        "record_id": ids["authorizations"],
        "revision_id": ids["revisions"],
        "laboratory_id": ids["laboratories"],
        "certification_id": ids["certifications"],
        "manufacturer_id": world.maker.pk,
        "holder_id": world.maker.pk,
        "observer_id": world.observer.pk,
        "assembler_id": world.assembler_company.pk,
    }
