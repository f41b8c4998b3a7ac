"""The observer explains each run that does not count, before anyone signs."""

import subprocess
from dataclasses import replace

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from calculations.errors import Refusal
from certification.audit import trail
from certification.common.errors import Conflict
from certification.files.store import location
from certification.jobs import queue
from certification.reports import actions
from certification.reports.readiness import obstacles
from certification.testruns.actions import NewRun, correct_run
from tests.factories import reports, testruns
from tests.factories.api import Api

WET = "The separator's trap had stuck <shut>."


@pytest.fixture
def series(world):
    """Runs 10 and 11 do not count."""
    wet = testruns.steam_run("W-1", steam_quality_pct=90.0)
    return testruns.evaluated(world, [*testruns.nine_runs(), wet, testruns.steam_run("W-2", kd=0.9, chatter=True)])


def explained(world, series, texts):
    actions.explain_runs(series.pk, texts, by=world.observer)
    queue.drain()
    series.refresh_from_db()
    return series.reports.first()


def test_the_report_is_made_but_not_signed_until_each_run_is_explained(world, series):
    first = reports.rendered(world, series, metric=True)
    assert first.provisional
    with pytest.raises(Conflict, match=r"Run 10 \(W-1\) does not count, and is not explained"):
        reports.sign(first, world.observer)
    assert explained(world, series, {10: WET}) == first
    assert series.current_evaluation.provisional

    second = explained(world, series, {11: "The guide was scored."})
    assert (second.revision, second.status, second.metric, second.provisional) == (2, "awaiting_observer", True, False)
    assert reports.sign(second, world.observer).status == "awaiting_manufacturer"
    with pytest.raises(Conflict, match="frozen"):
        explained(world, series, {10: "Second thoughts"})


@pytest.mark.real_documents
def test_the_report_and_the_reviewer_have_the_explanations_and_their_earlier_wording(world, series, client_of):
    observer, address = client_of(world.observer), reverse("reports:explain", args=[series.pk])
    assert address in observer.get(series.get_absolute_url()).text
    assert "Explain at least one" in observer.post(address, {"run_10": " "}).text
    observer.post(address, {"run_10": "A first guess.", "run_11": "The guide was scored."})
    observer.post(address, {"run_10": WET, "run_11": "The guide was scored."})
    queue.drain()
    report = reports.submitted(world, series)

    printed = subprocess.run(["pdftotext", location(report.file), "-"], capture_output=True, text=True, check=True)
    assert all(words in " ".join(printed.stdout.split()) for words in (WET, "The guide was scored.", "A first guess."))
    reviewer = client_of(world.reviewer)
    assert "<del>A first guess.</del>" in reviewer.get(reverse("reviews:detail", args=[report.pk])).text
    for route in ("reviews:detail", "reviews:accept"):
        assert "had stuck &lt;shut&gt;." in reviewer.get(reverse(route, args=[report.pk])).text
    entries = trail.history(series).filter(action="series.run_explained")
    assert [entry.details["in_place_of"] for entry in entries] == ["", "", "A first guess."]


def test_a_program_explains_one_run_after_another_without_waiting(world, series):
    api, runs = Api(world.observer), list(series.runs.all())
    before = api.get(f"series/{series.pk}/evaluation/")
    assert (before["signable"], before["provisional"], len(before["blockers"])) == (False, True, 2)
    assert before["report_blockers"] == []
    for run in runs[9:]:
        (given,) = api.post(f"runs/{run.pk}/explain/", {"text": WET})["explanations"]
        assert (given["text"], given["given_by"]["id"]) == (WET, world.observer.pk)
    assert "nothing to explain" in api.post(f"runs/{runs[0].pk}/explain/", {"text": WET}, expect=422)["detail"]
    queue.drain()
    after = api.get(f"series/{series.pk}/evaluation/")
    assert (after["signable"], after["provisional"], after["blockers"]) == (True, False, [])


def test_only_the_observer_explains_and_with_words(world, series):
    for other in (world.engineer, world.technician):
        with pytest.raises(PermissionDenied):
            actions.explain_runs(series.pk, {10: WET}, by=other)
    with pytest.raises(Refusal, match="Give an explanation of run 11"):
        actions.explain_runs(series.pk, {10: WET, 11: " "}, by=world.observer)
    assert not series.runs.filter(explanations__isnull=False).exists()


def test_an_explanation_does_not_outlast_a_correction_of_its_run(world, series):
    explained(world, series, {10: WET, 11: WET})
    run = series.runs.get(number=10)
    other_cause = replace(run.as_run(), steam_quality_pct=99.0, chatter=True)
    correct_run(run.pk, NewRun(other_cause), reason="Wrong column", by=world.engineer)
    queue.drain()
    (obstacle,) = obstacles(reports.rendered(world, series))
    assert obstacle.startswith("Run 10 (W-1) does not count")


def test_a_report_that_the_observer_has_signed_is_not_held_up(world, series):
    explained(world, series, {10: WET, 11: WET})
    report = reports.sign(reports.rendered(world, series), world.observer)
    for run in series.runs.all():
        run.explanations.all().delete()  # as in a series that the first release stored
    assert actions.countersign(reports.sign(report, world.engineer), by=world.reviewer).status == "accepted"
