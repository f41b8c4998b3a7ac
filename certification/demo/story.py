"""A record in each state, and something waiting for each role."""

from datetime import timedelta

import time_machine
from django.utils import timezone

from certification.amendments import actions as amendments
from certification.demo import readings
from certification.demo.cast import day, make_cast
from certification.demo.earlier_register import import_register, write_example_register
from certification.demo.logins import example_sheet
from certification.demo.papers import paper
from certification.demo.steps import DISK_SIZES, TESTED_DAYS_AGO, VALVE_SIZES, Steps
from certification.designs.actions import authorize_assembler
from certification.jobs import queue
from certification.organizations.actions import instruments, withdrawals
from certification.organizations.models import Calibration
from certification.register.actions import standing
from certification.register.models import Certification
from certification.renewals import actions as renewals
from certification.renewals.models import ProductionTest
from certification.reviews.actions import request_design_review, return_report
from certification.testruns.actions import change_setup
from certification.testruns.models import Series

SIZES = list(VALVE_SIZES)


def tell_story() -> None:
    # A renewal that was tested in time and is still under review needs a past. Nothing is signed in it.
    with time_machine.travel(timezone.now() - timedelta(days=20)):
        steps = Steps(make_cast())
        import_register(steps.cast)
        renewal = steps.pick(_old("OLD-103"))
        steps.flow_samples(renewal, (0.91, 0.92))
    _new_certifications(steps)
    _reports_under_way(steps)
    _work_at_the_test_stand(steps)
    _long_standing(steps, renewal)
    _mistakes(steps)
    write_example_register(steps.cast)
    queue.drain()


def _new_certifications(steps: Steps) -> None:
    cast = steps.cast
    series = steps.open(steps.valve("SV-100", ["steam", "air"], (15, 300)), "coefficient", "steam")
    current = steps.certify(steps.flow(series, readings.valves("S", SIZES, (30, 150, 280), 0.945)))
    steps.report(steps.flow_samples(steps.pick(current), (0.94, 0.95)), signatures=3)
    authorize_assembler(current.design_id, assembler_id=cast.shop.pk, by=cast.engineer)
    steps.report(steps.flow_samples(steps.pick(current, cast.shop), (0.93, 0.94)), signatures=1)

    series = steps.open(steps.valve("AV-200", ["air"], (25, 400)), "slope", "air")
    calibration = _barometer(steps, series)
    pending = steps.certify(steps.flow(series, readings.valves("A", SIZES[:2], (30, 130, 260, 390), 0.84)))
    renewals.request_tests(pending.pk, holder_id=cast.maker.pk, by=cast.engineer, note="Production has started.")
    # Only this series used the barometer, so only its certification comes into doubt.
    cause = "At its recalibration it read 0.3 psi low."
    withdrawals.withdraw("calibration", calibration.pk, by=cast.technician, withdrawn_from=day(-30), reason=cause)


def _barometer(steps: Steps, series: Series) -> Calibration:
    cast, by = steps.cast, steps.cast.technician
    barometer = instruments.add_instrument(cast.laboratory.pk, by=by, name="Barometer", serial="B-3")
    change_setup(series.pk, observer_id=cast.observer.pk, instrument_ids=[*cast.instrument_ids, barometer.pk], by=by)
    certificate = paper("Calibration of B-3")
    return instruments.record_calibration(
        barometer.pk, by=by, certificate=certificate, valid_from=day(-300), valid_until=day(400)
    )


def _reports_under_way(steps: Steps) -> None:
    series = steps.open(steps.disk("RD-400"), "three-size", "air")
    steps.report(steps.record(series, readings.disk_rows(list(DISK_SIZES), 30, day(-TESTED_DAYS_AGO))), signatures=2)

    series = steps.open(steps.valve("WV-500", ["water"], (30, 250), device_kind="relief-valve"), "flow-factor", "water")
    steps.report(steps.flow(series, readings.valves("W", SIZES[:1], (40, 100, 170, 240), 0.72)), signatures=0)

    boiler = {"section": "IV", "service": "steam-boiler"}
    series = steps.open(steps.valve("HV-15", ["steam"], (15, 15), **boiler), "three-valve", "steam")
    steps.chatter(series, ("H-100", SIZES[2], 15, 0.81), "A stop valve below the test nozzle had been left half shut.")
    steps.report(steps.flow(series, readings.valves("H", SIZES[2:], (15, 15, 15), 0.88)), signatures=1)

    series = steps.open(steps.valve("AV-250", ["air"], (50, 150)), "three-valve", "air")
    report = steps.report(steps.flow(series, readings.valves("T", SIZES[:1], (100, 100, 100), 0.86)), signatures=2)
    return_report(report.pk, reason="The thermometer was used too. Please name it.", by=steps.cast.reviewer)


def _work_at_the_test_stand(steps: Steps) -> None:
    series = steps.open(steps.valve("BV-300", ["steam"], (50, 400), section="I"), "coefficient", "steam")
    valves = readings.valves("B", SIZES, (60, 220, 380), 0.93)
    steps.flow(series, [*valves[:4], (*valves[4][:3], 0.855), *valves[5:]])

    series = steps.open(steps.valve("SV-110", ["steam"], (15, 300)), "coefficient", "steam")
    valves = readings.valves("X", SIZES, (40, 160, 290), 0.92)
    example_sheet().write_bytes(readings.as_csv(readings.valve_rows(series, valves, day(-1))))

    untested = steps.valve("PV-600", ["air", "gas"], (50, 1000), device_kind="pilot-operated")
    request_design_review(untested.pk, by=steps.cast.engineer, note="Please look before we build the test valves.")


def _long_standing(steps: Steps, renewal: ProductionTest) -> None:
    """OLD-101 is due for renewal, OLD-102 has lapsed, and OLD-301 has no Certificate of Authorization."""
    reviewer = steps.cast.reviewer
    steps.report(renewal.series, signatures=2)
    steps.fail_twice(_old("OLD-104"))
    renewals.revoke_now(steps.fail_twice(_old("OLD-202")).pk, reason="The holder offers no remedy.", by=reviewer)
    standing.suspend(_old("OLD-203").pk, reason="A field failure is being looked into.", by=reviewer)
    standing.withdraw(_old("OLD-204").pk, reason="The holder no longer makes this type.", by=reviewer)
    closed, since = _old("OLD-401").holder_id, {"since": day(-5)}
    closing = amendments.propose("company-close", closed, since, reason="It was wound up.", by=steps.cast.administrator)
    amendments.confirm(closing.pk, by=reviewer)


def _mistakes(steps: Steps) -> None:
    """One amendment takes effect at once, one waits for the reviewer and one for the observer."""
    cast = steps.cast
    series = steps.open(steps.valve("AV-260", ["steam", "air"], (50, 150)), "three-valve", "steam")
    amendments.propose("series-basis", series.pk, {"fluid": "air"}, reason="The tests are on air.", by=cast.engineer)
    series.refresh_from_db()
    steps.flow(series, readings.valves("J", SIZES[:1], (120,), 0.61))
    steps.flow(series, readings.valves("M", SIZES[:1], (120, 120, 120), 0.83))
    misfiled = {"sheets": [series.uploads.first()]}
    amendments.propose("void-misfiled", series.pk, misfiled, reason="This sheet is of another job.", by=cast.technician)
    name = {"name": "Inlet pressure gauge"}
    reason = "Its calibration certificate has the full name."
    amendments.propose("instrument-details", cast.instrument_ids[0], name, reason=reason, by=cast.technician)


def _old(number: str) -> Certification:
    return Certification.objects.get(number=number)
