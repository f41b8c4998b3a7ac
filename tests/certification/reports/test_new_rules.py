"""What becomes of stored series when an upgrade raises the version of the rules."""

from dataclasses import replace

import pytest
from django.urls import reverse

from calculations.editions import RULES_VERSION
from calculations.errors import Refusal
from calculations.evaluation import evaluate
from certification.common.errors import Conflict
from certification.jobs import queue
from certification.jobs.models import Mail
from certification.operations import installation
from certification.reports import actions, readiness
from certification.reports.actions import new_rules
from certification.supplements.actions.figures import NewFigure, fill_in_figures
from certification.testruns.actions import NewRun, correct_run, evaluating
from certification.testruns.actions import runs as run_actions
from certification.testruns.models import Evaluation
from tests.factories import designs, reports, reviews, testruns

LATER = RULES_VERSION + 1


def the_same(result, runs):
    return result


def lowered(result, runs):
    (group,) = result.results
    return replace(result, results=(replace(group, certified=0.8, figure=replace(group.figure, value=0.8)),))


def blocked(result, runs):
    return replace(result, blockers=("The humidity is not recorded.",))


def stricter_on_input(result, runs):
    if faults := [
        f"{run.place}, Steam quality: 99% is no longer read." for run in runs[:2] if run.steam_quality_pct == 99
    ]:
        raise Refusal(*faults)
    return result


@pytest.fixture
def upgrade(monkeypatch):
    """Install a later version of the rules, which changes each result by ``change``, and start the portal."""

    def install(change, *, start=True):
        def later_evaluate(runs, basis):
            in_order = sorted(runs, key=lambda run: run.place)
            return change(replace(evaluate(runs, basis), rules_version=LATER), in_order)

        for module in (evaluating, readiness, run_actions):
            monkeypatch.setattr(module, "evaluate", later_evaluate)
        monkeypatch.setattr(new_rules, "RULES_VERSION", LATER)
        if start:
            installation.prepare()
            queue.drain()

    return install


def fresh(record):
    return type(record).objects.get(pk=record.pk)


def test_an_open_series_is_judged_again_once(world, upgrade):
    series = testruns.evaluated(world)
    upgrade(lowered)
    actions.apply_new_rules()
    assert fresh(series).current_evaluation.outcome.results[0].certified == 0.8
    assert list(Evaluation.objects.order_by("pk").values_list("rules_version", flat=True)) == [RULES_VERSION, LATER]


def test_reports_that_the_new_rules_confirm_go_on(world, upgrade):
    unsigned, submitted = reports.rendered(world), reports.submitted(world)
    upgrade(the_same)
    assert reports.sign(unsigned, world.observer).status == "awaiting_manufacturer"
    assert reviews.accept(submitted, world.reviewer).status == "accepted"


def test_an_unsigned_report_is_made_afresh(world, upgrade):
    old = reports.rendered(world)
    upgrade(lowered)
    new = old.series.reports.first()
    assert (fresh(old).status, fresh(old).provisional) == ("superseded", True)
    assert (new.revision, new.evaluation.outcome.results[0].certified) == (2, 0.8)
    assert reports.sign(new, world.observer).status == "awaiting_manufacturer"


@pytest.mark.parametrize("start", [True, False])
@pytest.mark.parametrize("change", [lowered, stricter_on_input])
def test_no_signature_is_added_to_a_result_that_they_do_not_confirm(world, upgrade, change, start):
    half_signed, submitted = reports.sign(reports.rendered(world), world.observer), reports.submitted(world)
    upgrade(change, start=start)
    with pytest.raises(Conflict, match=r"rules have been corrected.*Start a new revision"):
        reports.sign(half_signed, world.engineer)
    with pytest.raises(Conflict, match=r"rules have been corrected.*Start a new revision"):
        reviews.accept(submitted, world.reviewer)


def test_a_new_blocker_stops_each_signature_that_is_still_to_come(world, upgrade):
    half_signed, submitted = reports.sign(reports.rendered(world), world.observer), reports.submitted(world)
    upgrade(blocked)
    with pytest.raises(Conflict, match=r"(?s)humidity.*Start a new revision"):
        reports.sign(half_signed, world.engineer)
    with pytest.raises(Conflict, match=r"(?s)humidity.*Start a new revision"):
        reviews.accept(submitted, world.reviewer)
    assert fresh(submitted).provisional
    assert fresh(submitted.series).current_evaluation.provisional


def test_a_report_goes_on_once_the_design_has_what_they_ask_for(world, upgrade):
    revision = designs.revision(world)
    sizes = revision.sizes
    sizes.update(lift_in=None)
    report = reports.submitted(world, testruns.evaluated(world, series=testruns.opened(world, revision)))
    upgrade(lambda result, runs: blocked(result, runs) if sizes.filter(name="1D2", lift_in=None) else result)
    assert fresh(report).provisional
    fill_in_figures(report.series.revision_id, [NewFigure("1D2", "lift_in", 0.12)], by=world.engineer)
    assert not fresh(report).provisional
    assert not fresh(report.series).current_evaluation.provisional
    assert reviews.accept(report, world.reviewer).status == "accepted"


def test_a_stopped_report_is_never_green_and_a_new_revision_is_the_way_forward(world, upgrade, client_of):
    report = reports.submitted(world)
    upgrade(lowered)
    assert Mail.objects.filter(subject__contains=f"{report} needs a new revision").exists()
    addresses = [reverse("reports:list"), reverse("reviews:queue"), reverse("reviews:detail", args=[report.pk])]
    for address in (*addresses, report.get_absolute_url()):
        page = client_of(world.reviewer).get(address).text
        assert "Provisional: acceptable" in page
        assert "✓</span> Acceptable" not in page
    series = actions.revise(report.series_id, by=world.engineer, reason="New rules")
    assert reviews.certified(world, series).current.figures[0].value == 0.8


def test_an_accepted_report_is_left_alone_until_its_series_is_opened_again(world, upgrade):
    certification = reviews.certified(world)
    report = certification.current.reports.get()
    upgrade(lowered)
    assert (fresh(report).status, fresh(report).provisional) == ("accepted", False)
    assert Evaluation.objects.get() == report.evaluation
    series = actions.revise(report.series_id, by=world.engineer, reason="A serial was mistyped")
    assert series.current_evaluation.outcome.results[0].certified == 0.8
    assert fresh(report).evaluation.outcome.results[0].certified == 0.855
    assert fresh(certification).current.figures[0].value == 0.855


def test_runs_that_they_refuse_are_named_and_can_be_corrected_one_by_one(world, upgrade, client_of):
    series = testruns.evaluated(world)
    upgrade(stricter_on_input)
    assert fresh(series).current_evaluation is None
    assert "99% is no longer read" in client_of(world.engineer).get(series.get_absolute_url()).text
    first, second = series.runs.all()[:2]
    with pytest.raises(Refusal) as refusal:
        correct_run(first.pk, NewRun(replace(first.as_run(), chatter=False)), reason="No help", by=world.engineer)
    assert [problem[:5] for problem in refusal.value.problems] == ["Run 1"]
    for run in (first, second):
        correct_run(run.pk, NewRun(replace(run.as_run(), steam_quality_pct=99.5)), reason="Misread", by=world.engineer)
    queue.drain()
    assert fresh(series).standing == "acceptable"
