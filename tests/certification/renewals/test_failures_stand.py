"""The ways in which a failure could vanish, and the one way in which it may."""

from dataclasses import replace
from datetime import date

import pytest
from django.db import transaction
from django.urls import reverse

from calculations.errors import Refusal
from calculations.evaluation.records import to_json
from calculations.vocabulary import Fluid
from certification.jobs.models import Mail
from certification.register.actions import permissions, standing
from certification.register.actions.listings import relist
from certification.renewals import actions
from certification.renewals.steps import next_step
from certification.testruns import actions as series_actions
from tests.factories import register, reports, reviews
from tests.factories.renewals import (
    GOOD,
    SHORT,
    accepted,
    corrected,
    decided,
    failed_twice,
    flowed,
    fresh,
    further,
    passed,
    scheduled,
    status,
    terms,
)


@pytest.fixture
def held(world):
    return register.certification(world, term=(date(2027, 6, 30), date(2032, 6, 30)))


def relisted(world, certification, k, revision=None):
    entries = [{"figure": to_json(replace(register.K, value=k)), "report": None}]
    revision = revision or certification.current.revision
    relist(certification, revision, entries, cause="tested", on=date(2030, 1, 10), by=world.reviewer)


def cancel(world, test):
    return actions.cancel_test(test.pk, reason="Start again", by=world.reviewer)


def told(words):
    return {mail.recipient.partition("@")[0] for mail in Mail.objects.filter(subject__contains=words)}


@pytest.mark.parametrize("k", [0.856, 0.854, 0.802])
def test_a_failure_stands_under_a_figure_that_the_samples_do_not_reach_either(world, held, k):
    test = flowed(world, scheduled(world, held), (SHORT, SHORT))  # their K_D is 0.80
    relisted(world, held, k)
    assert next_step(fresh(test)).label == "Pick further samples"
    with pytest.raises(Refusal, match="does not pass what is listed now either"):
        cancel(world, test)
    test = accepted(world, flowed(world, further(world, test), (GOOD, GOOD, GOOD, SHORT)))
    assert (test.outcome, status(held, on="2030-03-12")) == ("failed", "revoked")


def test_a_failure_falls_when_the_samples_pass_the_new_figure(world, held):
    test = flowed(world, scheduled(world, held), (SHORT, SHORT))
    relisted(world, held, 0.798)
    assert next_step(fresh(test)).label == "Cancel the test"
    assert cancel(world, test).outcome == "cancelled"


def test_a_lower_figure_does_not_excuse_a_sample_that_opened_late(world, held):
    test = flowed(world, scheduled(world, held), opening_pressure_psig=105, reseat_pressure_psig=101)
    relisted(world, held, 0.5)
    with pytest.raises(Refusal, match="cannot be cancelled"):
        cancel(world, test)


@pytest.mark.parametrize("change", ["revision", "transfer", "withdrawal"])
def test_a_failure_outlasts_a_change_of_the_certification(world, held, change):
    test = flowed(world, scheduled(world, held), (GOOD, SHORT))
    if change == "revision":
        relisted(world, held, 0.855, reviews.revised(held.current.revision))
    elif change == "transfer":
        standing.transfer(held.pk, to=world.rival_company.pk, reason="Sold", by=world.reviewer)
    else:
        standing.withdraw(held.pk, reason="Asked for", by=world.reviewer)
    with pytest.raises(Refusal, match="cannot be cancelled"):
        cancel(world, test)
    assert next_step(fresh(test)).label == "Record the failure"
    assert actions.record_failure(test.pk, reason="It stands", by=world.reviewer).outcome == "failed"


def test_whoever_picks_for_a_new_holder_sees_the_failure_of_the_old(world, held, client_of):
    test = failed_twice(world, held)
    standing.transfer(held.pk, to=world.rival_company.pk, reason="Sold", by=world.reviewer)
    page = client_of(world.reviewer).get(reverse("renewals:schedule", args=[held.pk]))
    assert f'never made good: <a class="alert-link" href="{test.get_absolute_url()}"' in page.text


def test_a_failure_follows_the_type_to_another_certification_number(world, held):
    test = flowed(world, scheduled(world, held), (GOOD, SHORT))
    other = register.certification(
        world, revision=held.current.revision, figures=[replace(register.K, fluid=Fluid.AIR)]
    )
    with pytest.raises(Refusal, match="A sample of this type has failed"):
        scheduled(world, other)
    flowed(world, further(world, test), (GOOD, SHORT))
    with pytest.raises(Refusal, match="must state the cause and the remedy"):
        scheduled(world, other)


def test_the_holder_cannot_abandon_its_samples(world, held):
    test = flowed(world, scheduled(world, held), (GOOD, SHORT))
    with pytest.raises(Refusal, match="cannot be abandoned"):
        series_actions.abandon_series(test.series_id, reason="No luck", by=world.engineer)


@pytest.mark.parametrize("correction", [{"kd": GOOD}, {"kd": SHORT, "steam_quality_pct": 90}])
def test_a_failure_that_is_corrected_away_stands_until_the_observer_signs_for_that(world, held, correction):
    test = corrected(world, flowed(world, scheduled(world, held), (GOOD, SHORT)), 1, **correction)
    assert not test.series.evaluation.outcome.outliers
    with pytest.raises(Refusal, match="P-2 had failed before a run was corrected"):
        cancel(world, test)
    with transaction.atomic():
        assert actions.record_failure(test.pk, reason="Never signed", by=world.reviewer).outcome == "failed"
        transaction.set_rollback(True)
    if correction["kd"] == GOOD:
        reports.sign(reports.rendered(world, test.series), world.observer)
        assert cancel(world, test).outcome == "cancelled"


def test_each_failure_is_mailed_once_as_soon_as_it_is_judged(world, held):
    test = flowed(world, scheduled(world, held), (GOOD, SHORT))
    corrected(world, test, 0, kd=0.94)
    actions.follow_all()
    assert Mail.objects.filter(subject__contains="a production sample failed").count() == 2
    assert told("a production sample failed") == {"engineer", "reviewer"}


def test_a_second_failure_that_nobody_signs_is_mailed_and_revokes_after_sixty_days(world, held, clock):
    test = flowed(world, scheduled(world, held), (GOOD, SHORT))
    further(world, test)
    clock("2030-01-25")
    test = flowed(world, test, (GOOD, SHORT), test_date=date(2030, 1, 10))
    assert (test.outcome, test.unconfirmed, test.remedy_by) == ("failed", True, date(2030, 3, 11))
    assert told("production samples failed") == {"engineer", "reviewer", "observer", "technician"}
    assert [status(held, on=day) for day in ("2030-03-11", "2030-03-12")] == ["current", "revoked"]


def test_runs_entered_after_the_sixty_days_revoke_at_once_and_only_a_reviewer_reaches_back(world, held, clock):
    test = further(world, flowed(world, scheduled(world, held), (GOOD, SHORT)))
    clock("2030-06-01")
    flowed(world, test, (GOOD, SHORT), test_date=date(2030, 1, 10))
    assert (status(held, on="2030-05-31"), status(held)) == ("current", "revoked")
    actions.record_failure(test.pk, reason="Not signed", by=world.reviewer)
    assert [status(held, on=day) for day in ("2030-03-11", "2030-03-12")] == ["current", "revoked"]


def test_no_correction_calls_a_revocation_off_until_a_reviewer_accepts_it(world, held, client_of):
    test = corrected(world, failed_twice(world, held), 3, kd=GOOD)
    assert (test.outcome, status(held, on="2030-03-12")) == ("failed", "revoked")
    assert test.series.get_absolute_url() in client_of(world.technician).get("/").text
    assert (accepted(world, test).outcome, status(held, on="2030-03-12")) == ("passed", "current")


def test_a_second_failure_that_was_a_run_out_of_conditions_opens_the_test_again(world, held):
    test = decided(world, corrected(world, failed_twice(world, held), 3, kd=SHORT, steam_quality_pct=90))
    assert (test.outcome, status(held, on="2030-03-12")) == ("open", "current")


def test_a_term_is_taken_back_from_today_and_earned_again_by_a_new_acceptance(world, pending, clock):
    test = passed(world, pending, decide=decided)
    clock("2030-03-01")
    assert actions.judge_again(test.pk, reason="Wrong report", by=world.reviewer).outcome == "open"
    assert (status(pending, on="2030-02-28"), status(pending)) == ("current", "lapsed")
    decided(world, test)
    assert terms(pending) == ["2030-01-10 to 2030-02-28", "2030-03-01 to 2035-03-01"]


def test_a_revocation_is_taken_back_from_today_if_the_failure_is_gone(world, held, clock):
    test = failed_twice(world, held)
    clock("2030-04-01")
    assert actions.judge_again(test.pk, reason="Nothing changed", by=world.reviewer).outcome == "failed"
    assert (status(held, on="2030-03-12"), status(held), fresh(test).remedy_by) == (
        "revoked",
        "revoked",
        date(2030, 3, 11),
    )
    corrected(world, test, 3, kd=GOOD)
    assert actions.judge_again(test.pk, reason="Misfiled", by=world.reviewer).outcome == "open"
    assert (status(held, on="2030-03-31"), status(held)) == ("revoked", "current")


def test_a_permission_that_a_reviewer_ended_is_not_restored_by_the_end_of_a_failure(world, held, clock):
    test = failed_twice(world, held)
    with transaction.atomic():
        permissions.revoke(test.permission, starts_on=date(2030, 1, 10), reason="Plant closed", by=world.reviewer)
    corrected(world, test, 3, kd=GOOD)
    actions.judge_again(test.pk, reason="Misfiled", by=world.reviewer)
    assert status(held) == "revoked"
    clock("2030-02-01")
    decided(world, test)
    assert (status(held), terms(held)[-1]) == ("current", "2030-02-01 to 2035-02-01")
    clock("2030-03-01")
    actions.judge_again(test.pk, reason="Wrong report", by=world.reviewer)
    assert status(held) == "lapsed"
