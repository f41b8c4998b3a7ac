"""A production series takes runs of the picked samples only."""

from datetime import date
from importlib import import_module

import pytest
from django.apps import apps
from django.urls import reverse

from calculations.errors import Refusal
from certification.renewals import actions
from certification.renewals.actions import Pick
from certification.reports import actions as report_actions
from certification.testruns.actions import NewRun, correct_run
from certification.testruns.models import Series
from tests.factories import reports, testruns
from tests.factories.renewals import GOOD, SHORT, accepted, flowed, fresh, further, run_of, scheduled, status

DIFFERENCES = [
    ({"serial": "X-9"}, "X-9 is not one of the samples that the reviewer picked, which are P-1, P-2"),
    ({"set_pressure_psig": 101}, "picked at 100 psig, not 101"),
    ({"size": "2J3"}, "picked in size 1D2"),
    ({"replaces": "P-1"}, "must name no other sample"),
]


def runs_with(test, change):
    first, second = test.samples.all()
    for name, value in change.items():
        setattr(second, name, value)
    return [run_of(first), run_of(second)]


@pytest.mark.parametrize(("change", "words"), DIFFERENCES)
def test_a_run_that_differs_from_its_pick_is_refused_with_all_its_sheet(world, pending, change, words):
    test = scheduled(world, pending)
    with pytest.raises(Refusal, match=words):
        testruns.evaluated(world, runs_with(test, change), test.series)
    assert not test.series.runs.exists()


@pytest.mark.parametrize(("change", "words"), DIFFERENCES)
def test_no_correction_turns_a_run_into_that_of_another_device(world, pending, change, words):
    test = flowed(world, scheduled(world, pending))
    with pytest.raises(Refusal, match=words):
        correct_run(test.series.runs.last().pk, NewRun(runs_with(test, change)[1]), reason="Typo", by=world.technician)


def test_further_samples_cannot_have_been_tested_before_they_were_picked(world, pending, clock):
    test = flowed(world, scheduled(world, pending), (GOOD, SHORT))
    clock("2030-01-20")
    with pytest.raises(Refusal, match="before it was picked on 2030-01-20"):
        flowed(world, further(world, test), test_date=date(2030, 1, 15))


def stored_by_an_earlier_release(world, test, change):
    """With a report that waits for its observer."""
    Series.objects.update(picked=[])
    report = reports.rendered(world, testruns.evaluated(world, runs_with(test, change), test.series))
    import_module("certification.renewals.migrations.0004_facts_of_stored_tests").pass_picks_down(apps, None)
    return report


@pytest.mark.parametrize(("change", "words"), DIFFERENCES[1:3])
def test_stored_runs_of_other_devices_are_stopped_before_the_first_signature(world, pending, client_of, change, words):
    test = scheduled(world, pending)
    report = stored_by_an_earlier_release(world, test, change)
    with pytest.raises(Refusal, match=words):
        reports.sign(report, world.observer)
    with pytest.raises(Refusal, match=words):
        report_actions.request_report(test.series_id, by=world.engineer)
    page = client_of(world.observer).get(test.get_absolute_url())
    assert [one["state"] for one in page.context["samples"]] == ["passed", "not as picked"]


def test_a_reviewer_corrects_a_mistyped_pick_of_a_sample_that_was_tested_days_ago(world, pending, clock, client_of):
    test = scheduled(world, pending)
    sample = test.samples.last()
    runs = runs_with(test, {"serial": "P-20"})
    clock("2030-01-15")
    form = {"serial_0": "P-20", "size_0": "1D2", "pressure_0": "100", "reason": "A nought was lost", "mistyped": "on"}
    client_of(world.reviewer).post(reverse("renewals:change_sample", args=[sample.pk]), form)
    testruns.evaluated(world, runs, test.series)
    accepted(world, test)
    assert status(pending) == "current"
    assert "P-2: size 1D2 at 100 psig" in client_of(world.engineer).get(test.get_absolute_url()).text


def test_correcting_the_pick_lets_a_stored_report_be_signed(world, pending):
    test = scheduled(world, pending)
    report = stored_by_an_earlier_release(world, test, {"set_pressure_psig": 110})
    actions.change_sample(
        test.samples.last().pk, Pick("P-2", "1D2", 110), reason="Typo", mistyped=True, by=world.reviewer
    )
    assert reports.sign(report, world.observer).status == "awaiting_manufacturer"


def test_correcting_the_pick_of_a_failed_sample_leaves_its_failure(world, pending):
    test = flowed(world, scheduled(world, pending), (GOOD, SHORT))
    actions.change_sample(
        test.samples.last().pk, Pick("Q-2", "1D2", 100), reason="Typo", mistyped=True, by=world.reviewer
    )
    with pytest.raises(Refusal, match="cannot be cancelled"):
        actions.cancel_test(test.pk, reason="Start again", by=world.reviewer)
    with pytest.raises(Refusal, match="P-2 is not one of the samples"):
        reports.rendered(world, fresh(test).series)
