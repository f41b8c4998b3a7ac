"""Which doubts each kind of event opens."""

from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone

from certification.common.doubts import Cause, open_doubts, resting_on
from certification.evidence import tracing
from certification.evidence.models import Doubt
from certification.jobs.models import Mail
from certification.organizations.actions.withdrawals import withdraw
from certification.register.actions import standing
from certification.reports.actions import revise
from certification.signing import certificates
from certification.testruns.actions import NewRun, add_runs, correct_run
from tests.factories import combinations, doubts, pairings, register, renewals, reports, reviews, testruns

DAY = timedelta(days=1)


def test_a_record_of_which_nobody_has_said_what_rests_on_it_is_an_error(world):
    with pytest.raises(TypeError, match="what rests on a User"):
        resting_on(world.engineer)


@pytest.mark.parametrize("kind", tracing.VALIDITIES.values())
def test_a_withdrawal_opens_a_doubt_only_once_it_reaches_back_over_a_test(world, certification, kind):
    doubts.withdrawn(world, kind, timezone.localdate() + DAY)
    assert doubts.subjects() == []
    doubts.withdrawn(world, kind)
    doubts.withdrawn(world, kind, timezone.localdate() - DAY)
    assert doubts.subjects() == [(certification.number, "")]


def test_one_cause_gives_each_company_one_message_without_the_private_reason(world, stamped):
    Mail.objects.all().delete()
    doubts.withdrawn(world, "laboratory")
    assert doubts.subjects() == [
        (stamped.number, name) for name in ("", world.assembler_company.name, world.maker.name)
    ]
    told = Mail.objects.filter(subject__startswith="In doubt")
    assert sorted(one.recipient for one in told) == [world.assembler.email, world.engineer.email, world.reviewer.email]
    assert all("Acceptance of Example Flow Laboratory was withdrawn" in one.body for one in told)
    assert not any("A private cause" in one.body for one in told)


def test_terms_rest_on_the_figure_and_an_assembler_is_not_told_of_the_makers_tests(world, stamped):
    report = stamped.current.reports.get()
    revise(report.series_id, by=world.engineer, reason="Typing error")
    assert [one.follows for one in Doubt.objects.exclude(permission=None)] == [doubts.on_figures(stamped)] * 2
    body = Mail.objects.get(subject__startswith="In doubt", recipient=world.assembler.email).body
    assert f"rests on the figures of {stamped}" in body
    assert str(report) not in body


def test_a_reopened_production_report_puts_only_its_own_term_in_doubt(world, stamped):
    renewals.reopened(world, stamped.permissions.get(holder=world.assembler_company).production_tests.get())
    assert doubts.subjects() == [(stamped.number, world.assembler_company.name)]


def test_reopening_and_correcting_is_one_doubt_and_a_change_after_its_closing_is_another(world, certification):
    series = certification.current.reports.get().series

    def correct(number):
        run = series.runs.get(number=number)
        correct_run(run.pk, NewRun(replace(run.as_run(), steam_quality_pct=99.5)), reason="Typo", by=world.engineer)

    revise(series.pk, by=world.engineer, reason="Typing error")
    correct(1)
    first = doubts.closed(world, Doubt.objects.get())
    assert [ground.cause for ground in first.grounds.all()] == [Cause.REOPENED, Cause.CORRECTED]
    correct(2)
    assert doubts.on_figures(certification) != first


def test_a_run_that_a_one_size_series_gains_puts_the_report_that_took_its_runs_in_doubt(world, joined):
    report, certification = joined
    revise(report.series_id, by=world.engineer, reason="One more disk")
    assert doubts.subjects() == []
    more = replace(report.series.runs.first().as_run(), serial="A-4", flow_resistance=2.5)
    add_runs(report.series_id, [NewRun(more)], by=world.engineer)
    assert doubts.on_figures(certification).grounds.get().cause == Cause.CORRECTED


def test_a_calibration_replaced_between_the_signatures_is_a_doubt_and_its_successor_is_linked(world):
    report = reports.submitted(world)
    doubts.withdrawn(world)
    successor = doubts.recalibrated(world)
    assert doubts.subjects() == []
    certification = reviews.accept(report, world.reviewer).listings.get().certification
    doubts.closed(world, doubts.on_figures(certification))
    withdraw("calibration", successor.pk, by=world.technician, withdrawn_from=successor.valid_from, reason="Bent")
    assert doubts.subjects() == [(certification.number, "")]


def test_a_calibration_replaced_before_the_first_signature_is_none(world):
    series = testruns.evaluated(world)
    doubts.withdrawn(world)
    doubts.recalibrated(world)
    reviews.certified(world, series)
    assert doubts.subjects() == []


def test_a_decision_does_not_cover_a_report_that_is_accepted_after_it(world, certification):
    series = testruns.opened(world, certification.current.revision)
    report = reports.submitted(world, testruns.evaluated(world, series=series))
    doubts.withdrawn(world)
    doubts.recalibrated(world)
    doubts.closed(world, doubts.on_figures(certification))
    reviews.accept(report, world.reviewer)
    assert doubts.subjects() == [(certification.number, "")]


def test_a_doubt_outlasts_a_new_calibration_and_a_transfer_and_passes_to_a_new_term(world, certification):
    doubts.withdrawn(world)
    doubt = doubts.on_figures(certification)
    doubts.recalibrated(world)
    standing.transfer(certification.pk, to=world.rival_company.pk, reason="Sold", by=world.reviewer)
    renewals.passed(world, pairings.fresh(certification))
    assert doubts.on_figures(certification) == doubt
    assert doubts.subjects() == [(certification.number, ""), (certification.number, world.rival_company.name)]


def test_a_signature_that_someone_else_may_have_made_opens_a_doubt(world, certification):
    today = timezone.localdate()
    certificates.revoke(certificates.latest_of(world.engineer).pk, by=world.administrator, reason="Left")
    assert doubts.subjects() == []
    stolen = certificates.latest_of(world.observer)
    certificates.revoke(stolen.pk, by=world.administrator, reason="Stolen", doubted_from=today)
    assert doubts.on_figures(certification).grounds.get().cause == Cause.SIGNATURE


@pytest.fixture
def combined(world):
    """The certifications of another maker's valve, and of a combination that names it."""
    valve = pairings.listed_valve(world)
    combinations.disk(world)
    revision = combinations.combination(world)
    combinations.named(world, revision, valve)
    return valve, register.certification(world, revision=revision, figures=[pairings.FACTOR], term=register.LONG_TERM)


@pytest.mark.parametrize("decision", ["stands", "suspended"])
def test_a_combination_rests_on_its_valve_and_is_closed_with_it_only_if_that_stands(world, combined, decision):
    valve, combination = combined
    open_doubts(valve.current.revision, cause=Cause.GEOMETRY, by=world.rival, summary="The throats are too large.")
    assert len(doubts.subjects()) == 4
    assert "throats" not in Mail.objects.get(subject__startswith="In doubt", recipient=world.engineer.email).body
    doubts.closed(world, doubts.on_figures(valve), decision)
    left = [(combination.number, ""), (combination.number, world.maker.name)]
    assert doubts.subjects() == ([] if decision == "stands" else left)


def test_the_suspension_of_its_valve_puts_a_combination_in_doubt(world, combined):
    valve, combination = combined
    standing.suspend(valve.pk, reason="A field failure", by=world.reviewer)
    assert doubts.subjects() == [(combination.number, ""), (combination.number, world.maker.name)]
