"""A renewal reads "under review" on just those days on which its report is."""

from datetime import date

import pytest

from certification.jobs import queue
from certification.register.annotations import certifications_on, with_status
from certification.reports.actions import revise
from certification.reviews import actions as decisions
from tests.factories import reports
from tests.factories.renewals import flowed, scheduled, status


@pytest.mark.parametrize("ending", ["returned", "rejected", "revised"])
def test_from_the_second_signature_until_the_report_leaves_the_review(world, expiring, clock, ending):
    test = flowed(world, scheduled(world, expiring))
    clock("2030-07-10")  # the term ended on 30 June
    report = reports.submitted(world, test.series)
    queue.drain()
    clock("2030-07-20")
    if ending == "revised":
        revise(test.series_id, reason="A reason", by=world.engineer)
    else:
        decide = decisions.return_report if ending == "returned" else decisions.reject_report
        decide(report.pk, reason="A reason", by=world.reviewer)
    queue.drain()
    expected = {9: "lapsed", 10: "renewal_under_review", 19: "renewal_under_review", 20: "lapsed"}
    for day, word in expected.items():
        assert status(expiring, on=f"2030-07-{day:02}") == word
        assert with_status(certifications_on(date(2030, 7, day)), word).exists()
