from dataclasses import replace
from datetime import date

import pytest

from calculations.errors import Refusal
from calculations.evaluation.records import to_json
from certification.register.actions.listings import relist
from certification.renewals import actions
from tests.factories import register, reports
from tests.factories.renewals import (
    GOOD,
    SHORT,
    accepted,
    corrected,
    decided,
    flowed,
    fresh,
    further,
    passed,
    scheduled,
    status,
    terms,
)

FIRST = "2025-06-30 to 2030-06-30"
EXTENDED = [FIRST, "2030-07-01 to 2035-06-30"]


def relisted(world, certification, value):
    entries = [{"figure": to_json(replace(register.K, value=value)), "report": None}]
    relist(
        certification,
        certification.current.revision,
        entries,
        cause="corrected",
        on=date(2030, 1, 10),
        by=world.reviewer,
    )


def test_each_company_earns_its_own_permission(world, pending):
    register.permission(pending, world.assembler_company, None)
    passed(world, pending, world.assembler_company, decide=decided)
    assert terms(pending, world.assembler_company) == ["2030-01-10 to 2035-01-10"]
    assert (status(pending, world.assembler_company), status(pending)) == ("current", "pending")


def test_the_term_and_the_window_are_settings(world, expiring, clock, settings):
    settings.TERM_YEARS, settings.RENEWAL_WINDOW_MONTHS = 6, 12
    clock("2029-06-30")
    passed(world, expiring, decide=decided)
    assert terms(expiring) == [FIRST, "2030-07-01 to 2036-06-30"]


def test_a_test_before_the_window_extends_nothing_though_it_is_accepted_within_it(world, expiring, clock):
    clock("2029-12-29")
    test = flowed(world, scheduled(world, expiring))
    clock("2030-01-10")
    assert decided(world, test).outcome == "passed"
    assert terms(expiring) == [FIRST]


def test_a_failure_made_good_by_two_more_extends_from_the_old_expiry(world, expiring):
    test = decided(world, flowed(world, scheduled(world, expiring), (GOOD, SHORT)))
    assert (test.outcome, terms(expiring)) == ("open", [FIRST])
    test = decided(world, flowed(world, further(world, test)))
    assert (test.outcome, test.series.reports.first().revision, terms(expiring)) == ("passed", 2, EXTENDED)


def test_an_appointment_that_was_not_kept_is_a_plain_lapse(world, expiring, clock):
    scheduled(world, expiring)
    clock("2030-07-01")
    actions.mark_renewals()
    assert status(expiring) == "lapsed"


def test_figures_that_are_no_longer_listed_undo_the_acceptance(world, pending):
    test = flowed(world, scheduled(world, pending))
    report = reports.submitted(world, test.series)
    relisted(world, pending, 0.96)
    with pytest.raises(Refusal, match="no longer lists"):
        accepted(world, test, report)
    assert (fresh(report).status, terms(pending)) == ("submitted", [])


def test_an_assembler_whose_authorization_has_ended_earns_nothing(world, pending):
    register.permission(pending, world.assembler_company, None)
    test = flowed(world, scheduled(world, pending, world.assembler_company))
    pending.design.assembler_authorizations.update(ended_on=date(2030, 1, 10))
    with pytest.raises(Refusal, match="no longer the holder or an authorized assembler"):
        decided(world, test)


def test_a_correction_never_extends_twice_and_takes_back_what_it_no_longer_earns(world, expiring):
    test = decided(world, corrected(world, passed(world, expiring, decide=decided), 0, kd=0.94))
    assert terms(expiring) == EXTENDED
    test = decided(world, corrected(world, test, 0, kd=SHORT))
    assert (test.outcome, terms(expiring)) == ("open", [FIRST])
    decided(world, corrected(world, test, 0, kd=GOOD))
    assert terms(expiring) == EXTENDED


def test_a_grant_ends_when_its_pass_becomes_a_failure_even_under_new_figures(world, pending, clock):
    test = passed(world, pending, decide=decided)
    relisted(world, pending, 0.85)
    clock("2030-03-01")
    decided(world, corrected(world, test, 1, kd=SHORT))
    assert (terms(pending), status(pending)) == (["2030-01-10 to 2030-02-28"], "lapsed")


def test_a_term_that_was_cut_short_opens_no_window(world, pending, clock):
    test = passed(world, pending, decide=decided)
    clock("2030-03-01")
    test = decided(world, corrected(world, test, 1, kd=SHORT))
    clock("2030-04-01")
    decided(world, flowed(world, further(world, test)))
    assert terms(pending) == ["2030-01-10 to 2030-02-28", "2030-04-01 to 2035-04-01"]


def test_a_test_date_corrected_out_of_the_window_loses_the_extension(world, expiring, clock):
    clock("2029-12-20")
    test = scheduled(world, expiring)
    clock("2030-01-10")
    test = decided(world, flowed(world, test))
    assert terms(expiring) == EXTENDED
    decided(world, corrected(world, test, 0, test_date=date(2029, 12, 29)))
    assert terms(expiring) == [FIRST]
