from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from calculations.errors import Refusal
from certification.renewals import actions
from certification.renewals.queries import FAILED_SAMPLE, visible_tests
from tests.factories import register
from tests.factories.renewals import (
    GOOD,
    SHORT,
    corrected,
    decided,
    failed_twice,
    flowed,
    fresh,
    passed,
    scheduled,
    status,
    terms,
)


@pytest.fixture
def held(world):
    return register.certification(world, term=(date(2027, 6, 30), date(2032, 6, 30)))


def failed(world, certification):
    """On 2030-01-10 that leaves until 2030-03-11."""
    return actions.record_failure(failed_twice(world, certification).pk, reason="Not signed", by=world.reviewer)


def remedied(world, test):
    return actions.state_remedy(test.pk, cause="Burred nozzle", remedy="Each is gauged", by=world.engineer)


def test_the_sixty_days_run_from_the_test_however_late_the_report(world, held, clock):
    test = failed_twice(world, held)
    clock("2030-02-20")
    assert decided(world, test).remedy_by == date(2030, 3, 11)
    assert [status(held, on=day) for day in ("2030-03-11", "2030-03-12")] == ["current", "revoked"]


def test_an_unsigned_failure_is_seen_and_can_be_recorded(world, held):
    test = failed_twice(world, held)
    assert list(visible_tests(world.reviewer).filter(FAILED_SAMPLE)) == [test]
    with pytest.raises(PermissionDenied):
        actions.record_failure(test.pk, reason="Not signed", by=world.engineer)
    actions.record_failure(test.pk, reason="Not signed", by=world.reviewer)
    assert status(held, on="2030-03-12") == "revoked"
    assert not visible_tests(world.reviewer).filter(FAILED_SAMPLE)


def test_samples_that_pass_cannot_be_recorded_as_failed(world, held):
    with pytest.raises(Refusal, match="No failed sample"):
        actions.record_failure(flowed(world, scheduled(world, held)).pk, reason="No", by=world.reviewer)


def test_a_pass_corrected_to_a_failure_and_left_unsigned_is_seen_and_can_be_undone(world, pending, clock):
    test = passed(world, pending, decide=decided)
    clock("2030-05-01")
    corrected(world, test, 0, kd=SHORT)
    assert list(visible_tests(world.reviewer).filter(FAILED_SAMPLE)) == [test]
    actions.record_failure(test.pk, reason="Not signed", by=world.reviewer)
    assert status(pending) == "lapsed"


def test_new_tests_need_cause_and_remedy_from_the_holder(world, held):
    test = failed(world, held)
    with pytest.raises(Refusal, match="must state the cause and the remedy"):
        scheduled(world, held)
    with pytest.raises(PermissionDenied):
        actions.state_remedy(test.pk, cause="A", remedy="B", by=world.technician)
    with pytest.raises(Refusal, match="Give the remedy"):
        actions.state_remedy(test.pk, cause="A", remedy=" ", by=world.engineer)


def test_new_tests_on_the_sixtieth_day_save_the_permission_though_accepted_later(world, held, clock):
    first = remedied(world, failed(world, held))
    clock("2030-03-11")
    test = flowed(world, scheduled(world, held))
    clock("2030-03-20")
    assert status(held) == "revoked"
    decided(world, test)
    assert (status(held, on="2030-03-12"), status(held), fresh(first).made_good_by) == ("current", "current", test)
    assert terms(held) == ["2027-06-30 to 2032-06-30"]


def test_new_tests_a_day_late_are_a_new_grant_and_the_revocation_stays_on_record(world, held, clock):
    remedied(world, failed(world, held))
    clock("2030-03-12")
    test = flowed(world, scheduled(world, held))
    clock("2030-03-20")
    decided(world, test)
    assert (status(held, on="2030-03-19"), status(held)) == ("revoked", "current")
    assert terms(held)[-1] == "2030-03-20 to 2035-03-20"


def test_failing_again_gains_no_time(world, held, clock):
    remedied(world, failed(world, held))
    clock("2030-03-01")
    failed(world, held)
    assert status(held, on="2030-03-12") == "revoked"


def test_a_failure_stands_again_when_the_pass_that_made_it_good_falls(world, held, clock):
    remedied(world, failed(world, held))
    test = passed(world, held, decide=decided)
    clock("2030-04-01")
    decided(world, corrected(world, test, 0, kd=SHORT))
    assert status(held) == "revoked"


def test_a_failure_that_was_a_typing_error_is_called_off(world, held):
    decided(world, corrected(world, failed(world, held), 3, kd=GOOD))
    assert status(held, on="2030-03-12") == "current"


def test_the_reviewer_can_revoke_before_the_sixty_days_end(world, held, clock):
    test = failed(world, held)
    clock("2030-02-01")
    actions.revoke_now(test.pk, reason="No remedy is planned", by=world.reviewer)
    assert (status(held, on="2030-01-31"), status(held)) == ("current", "revoked")


def test_a_company_that_never_had_a_term_stays_pending(world, pending):
    failed(world, pending)
    assert status(pending, on="2030-03-12") == "pending"
