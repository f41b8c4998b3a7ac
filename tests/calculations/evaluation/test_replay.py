import pytest

from calculations.errors import Refusal
from calculations.evaluation import Standing, evaluate
from tests.factories.flow_tests import (
    basis,
    disk,
    disks,
    dropped,
    four,
    nine,
    nozzle,
    said,
    sloped,
    state,
    valve,
    valves,
)

I, VIII, SLOPE = basis("I"), basis(), basis(method="slope")  # noqa: E741
K_I, K_IV = basis("I", "coefficient"), basis("IV", "coefficient", service="hot-water")


def pair(old, first, second=None, on=1, make=valve, **more):
    values = zip("ab", (first, second or first), strict=True)
    return [make(f"{old}{letter}", value, replaces=old, on=on, **more) for letter, value in values]


@pytest.mark.parametrize("on", [I, basis("IV", service="hot-water")])
def test_three_valves_may_have_one_replaced_by_two_once(on):
    runs = valves(1000, 1000, 900)
    assert state(evaluate(runs, on)) == ("more_tests_required", 2, ["V3"])
    assert state(evaluate(runs + pair("V3", 1000)[:1], on)) == ("more_tests_required", 1, ["V3"])
    replaced = evaluate(runs + pair("V3", 1020), on)
    assert (replaced.results[0].certified, dropped(replaced)) == (909, ["V3"])
    assert state(evaluate(runs + pair("V3", 1000, 900), on)) == ("refused", 0, ["V3b"])
    assert evaluate(valves(1100, 1000, 900), on).verdict == "refused"


def test_section_viii_allows_no_replacement():
    evaluation = evaluate(valves(1000, 1000, 900) + pair("V3", 1000), VIII)
    assert (state(evaluation), dropped(evaluation)) == (("refused", 0, ["V3"]), [])


def test_section_i_coefficient_replaces_two_in_one_round():
    assert state(evaluate(nine(0.7, 0.9), K_I)) == ("more_tests_required", 4, ["V1", "V2"])
    assert evaluate(nine(0.7, 0.9, 0.7), K_I).verdict == "refused"
    assert evaluate(nine(0.7) + pair("V1", 0.8, 0.7, make=nozzle), K_I).verdict == "refused"


def test_a_slope_replaces_two_in_all():
    runs = four(10, 10, 10, 9) + pair("V4", 10, 9, make=sloped, pressure=400)
    assert state(evaluate(runs, SLOPE)) == ("more_tests_required", 2, ["V4b"])
    assert dropped(evaluate(runs + pair("V4b", 10, make=sloped, pressure=400), SLOPE)) == ["V4", "V4b"]
    assert evaluate(four(10, 10, 10, 9) + pair("V4", 11, 9, make=sloped, pressure=400), SLOPE).verdict == "refused"


def test_two_replaced_in_one_round_leave_a_slope_nothing_for_the_second():
    runs = four(10, 10, 11, 9) + pair("V3", 10, make=sloped, pressure=300)
    assert evaluate(runs + pair("V4", 10, make=sloped, pressure=400), SLOPE).results[0].certified == 9
    assert state(evaluate(runs + pair("V4", 10, 9, make=sloped, pressure=400), SLOPE)) == ("refused", 0, ["V4b"])


def test_section_iv_replaces_any_one_valve_by_one_and_then_by_two():
    runs = nine(0.7, 0.9, 0.7)
    assert state(evaluate(runs, K_IV)) == ("more_tests_required", 1, ["V1", "V2", "V3"])
    runs.append(nozzle("R", 0.8, "C", 150, replaces="V9", on=1))
    assert (evaluate(runs, K_IV).additional_tests, dropped(evaluate(runs, K_IV))) == (2, ["V9"])
    assert evaluate(runs + pair("V1", 0.8, on=2, make=nozzle, pressure=50), K_IV).verdict == "refused"


def test_section_iv_tells_its_two_rounds_apart_on_one_day():
    runs = [*nine(0.7, 0.9), nozzle("R", 0.8, replaces="V2"), *pair("V1", 0.8, on=0, make=nozzle, pressure=50)]
    assert (evaluate(runs, K_IV).verdict, dropped(evaluate(runs, K_IV))) == ("acceptable", ["V1", "V2"])


def test_disks_are_replaced_without_limit():
    runs, on = disks(2, *[0.5] * 8), basis(method="three-size", fluid="air")
    for old in ("D1", "D1b", "D1bb", "D1bbb"):
        assert state(evaluate(runs, on)) == ("more_tests_required", 2, [old])
        runs += pair(old, 0.5, 0.5 if old == "D1bbb" else 2, make=disk)
    assert evaluate(runs, on).results[0].certified == 0.5


def test_a_run_of_the_completing_day_is_in_the_first_mean_and_a_later_one_is_not():
    runs = valves(1000, 1000, 920)
    assert evaluate([*runs, valve("L", 950)], VIII).verdict == "acceptable"
    later = evaluate([*runs, valve("L", 950, on=1)], VIII)
    assert (later.verdict, later.runs[3].counts, later.runs[3].standing) == ("refused", True, Standing.WAITING)


def test_a_later_run_joins_with_a_warning_and_may_use_the_rounds_left():
    runs = [*valves(1000, 1000, 1000), valve("L", 900, on=1)]
    assert state(evaluate(runs, I)) == ("more_tests_required", 2, ["L"])
    assert said(evaluate(runs, I), "after the series was complete", "warning")
    assert dropped(evaluate(runs + pair("L", 1000, on=2), I)) == ["L"]
    assert evaluate([*valves(1000, 1000, 900), *pair("V3", 1000), valve("L", 900, on=2)], I).verdict == "refused"


def test_a_later_run_cannot_dilute_an_earlier_later_run():
    runs = [*valves(1000, 1000, 1000), valve("L1", 925, on=1), valve("L2", 940, on=2)]
    assert state(evaluate(runs, VIII)) == ("refused", 0, ["L1"])


def test_later_runs_that_hide_nothing_are_judged_together():
    runs = [*nine(), nozzle("L1", 0.7, on=1), nozzle("L2", 0.9, on=2)]
    assert state(evaluate(runs, K_I)) == ("more_tests_required", 4, ["L1", "L2"])


def test_a_needless_replacement_removes_nothing():
    evaluation = evaluate(valves(1000, 1000, 970) + pair("V3", 1010), I)
    assert (evaluation.results[0].mean, dropped(evaluation)) == (998, [])
    assert said(evaluation, "did not call for", "warning")


def test_needless_replacements_cannot_push_their_run_out_and_take_its_place():
    evaluation = evaluate(valves(1000, 1000, 940) + pair("V3", 1040), I)
    assert (state(evaluation), dropped(evaluation)) == (("more_tests_required", 2, ["V3"]), [])


def test_a_surplus_replacement_cannot_lift_a_refusal():
    runs = [*valves(1000, 1000, 900), *pair("V3", 1000, 930), valve("X", 950, replaces="V3", on=2)]
    assert state(evaluate(runs, I)) == ("refused", 0, ["V3b"])


@pytest.mark.parametrize("serial", ["V3", "R"])
@pytest.mark.parametrize("replaces", ["V3", None])
def test_the_repeat_of_a_run_that_did_not_count_is_an_ordinary_run(serial, replaces):
    runs = [*valves(1000, 1000), valve("V3", 500, chatter=True), valve(serial, 1030, replaces=replaces, on=1)]
    evaluation = evaluate(runs, VIII)
    assert (evaluation.results[0].certified, [run.counts for run in evaluation.runs]) == (909, [1, 1, 0, 1])


def test_a_repeat_that_kept_its_serial_can_be_replaced():
    runs = [*valves(1000, 1000), valve("V3", chatter=True), valve("V3", 900, on=1), *pair("V3", 1000, on=2)]
    assert evaluate(runs, I).verdict == "acceptable"


def test_an_undated_run_is_refused_only_where_its_date_decides():
    assert evaluate([*valves(1000, 1000, 1000), valve("U", 990, on=None)], VIII).verdict == "acceptable"
    with pytest.raises(Refusal, match="Run U, Test date"):
        evaluate([*valves(1000, 1000), valve("L", 950, on=1), valve("U", 920, on=None)], VIII)


@pytest.mark.parametrize(
    ("extra", "on", "message"),
    [
        ([valve("V1")], I, "Serial: V1 is also on"),
        ([valve("R", replaces="X")], I, "Replaces: no run has the serial “X”"),
        ([valve("R", replaces="R")], I, "circle"),
        ([valve("R", replaces="S"), valve("S", replaces="R")], I, "circle"),
        ([valve("R", replaces="V1", size="B")], I, "same size"),
        ([valve("R", replaces="V1", pressure=90)], I, "same set pressure"),
        ([valve("R", replaces="V1", pressure=90, area_in2=1)], K_IV, "same set pressure"),
    ],
)
def test_serials_and_replaces_that_make_no_sense(extra, on, message):
    with pytest.raises(Refusal, match=message):
        evaluate(valves(1000, 1000, 900, area_in2=1) + extra, on)


def test_a_later_run_cannot_dilute_the_replacements_of_an_earlier_later_run():
    runs = [*valves(1000, 1000, 1000), valve("L1", 850, on=1), *pair("L1", 1000, 935, on=2)]
    assert evaluate(runs, I).verdict == "refused"
    assert evaluate([*runs, valve("L2", 945, on=3)], I).verdict == "refused"
