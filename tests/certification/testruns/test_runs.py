from dataclasses import replace
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.utils import timezone

from calculations.errors import Refusal
from certification.audit import trail
from certification.common.errors import Conflict
from certification.files.models import StoredFile
from certification.jobs import queue
from certification.testruns import actions
from certification.testruns.actions import NewRun, evaluating
from tests.factories.testruns import evaluated, nine_runs, opened, steam_run


def add(world, series, runs, by=None, **more):
    return actions.add_runs(series.pk, [NewRun(run) for run in runs], by=by or world.engineer, **more)


def correct(row, by, reason="Mistyped", **figures):
    return actions.correct_run(row.pk, NewRun(replace(row.as_run(), **figures)), reason=reason, by=by)


def test_nine_runs_with_a_mean_of_095_earn_0855(world):
    series = evaluated(world)
    assert series.current_evaluation.verdict == "acceptable"
    assert series.current_evaluation.outcome.results[0].certified == 0.855
    assert [entry.action for entry in trail.history(series)] == [
        "series.opened",
        "series.runs_added",
        "series.evaluated",
    ]


def test_the_same_runs_again_add_nothing_and_more_rows_add_only_those(world):
    series, runs = opened(world), nine_runs()
    assert len(add(world, series, runs[:6])) == 6
    assert add(world, series, runs[:6], sheet=("again.csv", b"x")) == []
    assert [row.data["serial"] for row in add(world, series, runs)] == ["V-107", "V-108", "V-109"]
    assert not series.uploads.exists()


def test_a_sheet_sent_again_after_a_correction_adds_nothing(world):
    series = evaluated(world)
    row = correct(series.runs.first(), world.engineer, steam_quality_pct=99.5)
    assert add(world, series, nine_runs()) == []
    assert add(world, series, [row.as_run()]) == []


def test_bad_rows_are_all_named_and_nothing_is_stored(world):
    series, files = opened(world), StoredFile.objects.count()
    runs = [
        steam_run("A", place="Row 2"),
        steam_run("B", test_date=None, place="Row 3"),
        steam_run("C", test_date=timezone.localdate() + timedelta(days=2), place="Row 4"),
        steam_run("D", capacity=None, place="Row 5"),
    ]
    with pytest.raises(Refusal) as refusal:
        add(world, series, runs, sheet=("runs.csv", b"x"))
    places = [problem.partition(":")[0] for problem in refusal.value.problems]
    assert places == ["Row 3, Test date", "Row 4, Test date", "Row 5, Capacity"]
    assert (series.runs.count(), StoredFile.objects.count()) == (0, files)


def test_too_many_runs_are_refused(world):
    with pytest.raises(Refusal, match="at most 500 runs"):
        add(world, opened(world), [steam_run(f"V-{index}") for index in range(501)])


def test_a_correction_keeps_the_old_value_and_is_evaluated_again(world):
    series = evaluated(world, nine_runs((0.95,) * 8 + (0.85,)))
    assert series.current_evaluation.verdict == "refused"
    row = series.runs.last()
    wrong = row.data["capacity"]
    correct(row, world.engineer, capacity=wrong * 0.95 / 0.85)
    series.refresh_from_db()
    assert series.current_evaluation is None
    queue.drain()
    series.refresh_from_db()
    assert series.current_evaluation.verdict == "acceptable"
    assert list(row.corrections.get().changes) == ["capacity"]
    assert row.corrections.get().changes["capacity"]["old"] == wrong


@pytest.mark.parametrize(("figures", "reason", "said"), [({}, "x", "Nothing"), ({"superheat_f": 1.0}, " ", "reason")])
def test_a_correction_needs_a_change_and_a_reason(world, figures, reason, said):
    with pytest.raises(Refusal, match=said):
        correct(evaluated(world).runs.first(), world.engineer, reason, **figures)


def test_a_manufacturer_never_alters_what_the_laboratory_entered(world):
    row = evaluated(world, by=world.technician).runs.first()
    assert row.entered_for == world.laboratory
    with pytest.raises(PermissionDenied):
        correct(row, world.engineer, steam_quality_pct=99.5)


def test_a_manufacturer_cannot_undo_the_correction_of_the_laboratory(world):
    row = correct(evaluated(world).runs.first(), world.observer, steam_quality_pct=98.5)
    with pytest.raises(PermissionDenied):
        correct(row, world.engineer, steam_quality_pct=99.0)


@pytest.mark.parametrize("who", ["rival", "reviewer", "assembler", "administrator"])
def test_nobody_else_adds_or_corrects(world, who):
    series, user = evaluated(world), getattr(world, who)
    with pytest.raises(Http404):
        add(world, series, [steam_run("X")], by=user)
    with pytest.raises(Http404):
        correct(series.runs.first(), user, steam_quality_pct=99.5)


def test_a_frozen_or_abandoned_series_takes_no_change(world):
    series = evaluated(world)
    actions.freeze(series)
    with pytest.raises(Conflict, match="frozen"):
        add(world, series, [steam_run("X")])
    actions.unfreeze(series)
    actions.abandon_series(series.pk, reason="Wrong springs", by=world.engineer)
    with pytest.raises(Conflict, match="abandoned"):
        correct(series.runs.first(), world.engineer, steam_quality_pct=99.5)


def test_an_evaluation_of_older_data_is_dropped(world, monkeypatch):
    series, runs, real = opened(world), nine_runs(), evaluating.evaluate
    add(world, series, runs[:8])

    def overtaken(*arguments):
        monkeypatch.setattr(evaluating, "evaluate", real)
        add(world, series, runs)
        actions.evaluate_series(series.pk)
        return real(*arguments)

    monkeypatch.setattr(evaluating, "evaluate", overtaken)
    actions.evaluate_series(series.pk)
    queue.drain()
    assert [(one.verdict, len(one.runs)) for one in series.evaluations.all()] == [("acceptable", 9)]
