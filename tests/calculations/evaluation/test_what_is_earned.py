"""Complete records that must earn no more than their tests showed."""

import math
from dataclasses import replace

import pytest

from calculations.errors import Refusal
from calculations.evaluation import check_run, evaluate
from calculations.rating import Duty, rate
from calculations.vocabulary import Fluid, Section
from tests.factories.flow_tests import day, said, state
from tests.factories.honest import PROGRAMMES, Programme, burst, circle, flowed, judged_by, nozzle_size

AIR = PROGRAMMES["coefficient on air"]
SLOPE = PROGRAMMES["slope on steam"]
HOT_WATER = PROGRAMMES["coefficient, Section IV"]


def certified(runs, on):
    return evaluate(runs, on).results[0].certified


def test_later_disks_do_not_push_a_bad_one_out():
    """0.5, 0.5 and 2.0 have a mean of 1 and a mean deviation of 2/3."""
    runs = [burst("A", 0.5), burst("B", 0.5), burst("C", 2.0)]
    runs += [burst(f"M{n}", 0.5, test_date=day(1)) for n in range(4)]
    runs += [burst(f"R{n}", 0.5, test_date=day(2), replaces="C") for n in range(2)]
    evaluation = evaluate(runs, PROGRAMMES["one-size"].on)
    assert (evaluation.results[0].mean, evaluation.results[0].certified) == (0.5, 3.0)
    assert said(evaluation, "later runs may not improve the result")
    assert evaluation.results[0].working[-1].value == 3.0


def test_later_runs_lower_a_figure_for_good():
    """Nine at 0.8505 and one at 0.8165 give 0.9 × 0.8471."""
    lowered = [*AIR.runs(), AIR.run("L1", 0, 0.96, test_date=day(1))]
    assert (certified(AIR.runs(), AIR.on), certified(lowered, AIR.on)) == (0.765, 0.762)
    assert certified([*lowered, AIR.run("L2", 1, 1.04, test_date=day(2))], AIR.on) == 0.762


def test_later_runs_do_not_lift_the_refusal_of_a_short_steam_run():
    for_steam = replace(AIR.on, design=replace(AIR.on.design, fluids=(Fluid.AIR, Fluid.STEAM)))
    runs = [*AIR.runs(), flowed(AIR.on, "S", "G", 100, 0.763, fluid=Fluid.STEAM)]
    later = AIR.run("L", 0, 0.96, test_date=day(1))
    assert [evaluate(each, for_steam).verdict for each in (runs, [*runs, later])] == ["refused", "refused"]


def test_k_d_is_figured_on_the_lift_that_the_valve_had():
    """It lifted 20% more than its design, and flowed 20% more, while the design's area was typed."""
    by_lift = PROGRAMMES["coefficient by lift"]
    runs = [replace(run, lift_in=run.lift_in * 1.2, capacity=run.capacity * 1.2) for run in by_lift.runs()]
    evaluation = evaluate(runs, by_lift.on)
    assert evaluation.results[0].mean == pytest.approx(0.8505)
    assert said(evaluation, "is used in place of", "warning")


@pytest.mark.parametrize(("ratio", "more"), [(1.02, 3), (1.021, 0)])
def test_sizes_differ_if_their_areas_do_by_over_2_percent(ratio, more):
    sizes = [nozzle_size("D"), nozzle_size("G", 0.404 * math.sqrt(ratio)), nozzle_size("J")]
    twins = Programme(judged_by(sizes=sizes), AIR.points)
    evaluation = evaluate(twins.runs(), twins.on)
    assert (evaluation.additional_tests, said(evaluation, "count as one size", "warning")) == (more, bool(more))


@pytest.mark.parametrize(("second", "more"), [(50.9, 1), (51, 0)])
def test_set_pressures_differ_from_1_psi(second, more):
    runs = [flowed(SLOPE.on, f"V{psig}", "G", psig, 0.85) for psig in (50, second, 200, 300)]
    assert evaluate(runs, SLOPE.on).additional_tests == more


@pytest.mark.parametrize(("lowest", "warned"), [(270, True), (269, False)])
def test_settings_within_10_percent_are_a_warning(lowest, warned):
    runs = [flowed(AIR.on, f"G{psig}", "G", psig, 0.85) for psig in (lowest, 280, 300)]
    assert said(evaluate(runs, AIR.on), "lie within 10% of each other", "warning") == warned


def test_more_runs_on_the_completing_day_than_are_needed_are_a_warning():
    assert not said(evaluate(AIR.runs(), AIR.on), "the method needs")
    assert said(evaluate([*AIR.runs(), AIR.run("X", 0)], AIR.on), "10 runs were in the mean", "warning")


@pytest.mark.parametrize(
    ("poor", "settings", "more"),
    [(3, (100, 269), 1), (3, (100, 270), 0), (0, (56, 100), 1), (0, (55, 100), 0), (1, (50, 300), 0)],
)
def test_a_slope_that_loses_an_end_needs_a_replacement_near_it(poor, settings, more):
    runs = SLOPE.runs([0.88 if point == poor else 1 for point in range(4)])
    runs += [
        flowed(SLOPE.on, f"R{psig}", "G", psig, 0.8505, replaces=f"V{poor}", test_date=day(1)) for psig in settings
    ]
    evaluation = evaluate(runs, SLOPE.on)
    assert (evaluation.additional_tests, said(evaluation, "one of its replacements must be set")) == (more, bool(more))
    for test in evaluation.results[0].next_tests:
        asked = flowed(SLOPE.on, "N", "G", test.set_pressure_psig, 0.8505, replaces=test.replaces, test_date=day(2))
        assert evaluate([*runs, asked], SLOPE.on).verdict == "acceptable"


def test_section_iv_may_retest_the_modified_valve_in_its_first_round_only():
    again = HOT_WATER.run("V0", 0, replaces="V0", test_date=day(1))
    assert certified([*HOT_WATER.runs([0.9]), again], HOT_WATER.on) == 0.765
    with pytest.raises(Refusal, match="one valve cannot count twice"):
        evaluate([*HOT_WATER.runs(), again], HOT_WATER.on)
    with pytest.raises(Refusal, match="one valve cannot count twice"):
        evaluate([*AIR.runs([0.9]), AIR.run("V0", 0, replaces="V0", test_date=day(1))], AIR.on)


def test_the_modified_valve_can_be_replaced_in_the_second_round():
    runs = [*HOT_WATER.runs([0.9]), HOT_WATER.run("V0", 0, 0.9, replaces="V0", test_date=day(1))]
    assert state(evaluate(runs, HOT_WATER.on)) == ("more_tests_required", 2, ["V0"])
    runs += [HOT_WATER.run(serial, 0, replaces="V0", test_date=day(2)) for serial in ("R1", "R2")]
    assert certified(runs, HOT_WATER.on) == 0.765


@pytest.mark.parametrize(("blowdown", "counts"), [(2.9, False), (3, True), (6, True), (6.1, False)])
def test_a_section_i_valve_blows_down_2_to_4_percent(blowdown, counts):
    boiler = PROGRAMMES["coefficient, Section I"]
    assert check_run(boiler.run("V", 1, reseat_pressure_psig=150 - blowdown), boiler.on).counts == counts


def test_a_combination_is_compared_at_one_pressure():
    """As measured, 0.9005 × 344.7 / 317.7 would be 0.977."""
    combination = PROGRAMMES["combination on air"]
    points = tuple((name, 300, marks | {"marked_burst_pressure_psig": 290}) for name, _, marks in combination.points)
    at_300 = Programme(combination.on, points)
    runs = [at_300.run("A", 0, flow_psig=303), *(at_300.run(f"K{n}", n, 0.9005) for n in (1, 2, 3))]
    assert certified(runs, at_300.on) == 0.9


def test_a_combination_is_compared_at_one_temperature():
    """The disks were flowed on gas at 0 °F, of which √(500/460) more passes than at 40 °F."""
    combination = PROGRAMMES["combination on gas"]
    alone, *disks = combination.runs([1, 0.9005, 0.9005, 0.9005])
    cold = [replace(run, temperature_f=0, capacity=run.capacity * math.sqrt(500 / 460)) for run in disks]
    assert certified([alone, *cold], combination.on) == 0.9


@pytest.mark.parametrize(("factor", "standing"), [(0.8, "failed"), (1, "broke_condition")])
def test_a_short_sample_fails_even_at_too_high_a_flow_pressure(factor, standing):
    samples = PROGRAMMES["production"]
    assert check_run(samples.run("S", 0, factor, flow_psig=115), samples.on).standing == standing


def test_a_steam_slope_leaves_the_gain_of_high_pressure_behind():
    on = judged_by(method="slope", fluid="steam", sizes=[nozzle_size("D", low=2500, high=2800)])
    runs = [flowed(on, f"V{psig}", "D", psig, 0.95) for psig in (2500, 2600, 2700, 2800)]
    figure = evaluate(runs, on).results[0].figure
    on_air = rate(figure, Duty(section=Section.VIII, fluid=Fluid.AIR), 2500).capacity
    assert on_air == pytest.approx(0.855 * 18.331 * circle(0.404) * 2764.7, rel=3e-4)


def test_a_slope_over_an_ideal_nozzle_is_a_warning():
    assert said(evaluate(SLOPE.runs([1.2] * 4), SLOPE.on), "more than an ideal nozzle gives", "warning")


def at_temperature(run, fahrenheit):
    """The same valve on colder or warmer gas."""
    return replace(run, temperature_f=fahrenheit, capacity=run.capacity * math.sqrt(500 / (fahrenheit + 460)))


def test_a_poor_valve_is_not_hidden_by_colder_gas():
    on_gas = PROGRAMMES["slope on gas"]
    *good, poor = on_gas.runs([1, 1, 1, 0.92])
    assert evaluate([*good, at_temperature(poor, -10)], on_gas.on).outliers == ("V3",)


def test_like_valves_agree_whatever_the_temperature_and_are_listed_at_its_mean():
    on_gas = PROGRAMMES["slope on gas"]
    runs = [at_temperature(run, fahrenheit) for run, fahrenheit in zip(on_gas.runs(), (-30, 0, 80, 110), strict=True)]
    (result,) = evaluate(runs, on_gas.on).results
    assert (result.figure.temperature_f, result.certified) == (40, certified(on_gas.runs(), on_gas.on))


def test_no_later_day_undoes_the_refusal_of_an_earlier_one():
    three = PROGRAMMES["three-valve, Section I"]
    later = [three.run(f"L{n}", 0, kd / 0.85, test_date=day(n)) for n, kd in enumerate((0.78, 0.89, 0.89), 1)]
    verdicts = [evaluate([*three.runs(), *later[:count]], three.on).verdict for count in (1, 2, 3)]
    assert verdicts == ["more_tests_required", "refused", "refused"]


def test_a_lot_is_the_same_in_any_case_and_spacing():
    runs = [burst("A", 0.5), burst("B", 0.5), burst("C", 2.0, lot="l 1")]
    assert certified(runs, PROGRAMMES["one-size"].on) == 3.0


@pytest.mark.parametrize(("tested", "verdict", "signable"), [(day(1), "refused", True), (day(0), "acceptable", False)])
def test_a_second_failure_stays_one_when_its_replaces_is_empty(tested, verdict, signable):
    samples = PROGRAMMES["production"]
    runs = [*samples.runs([1, 0.8]), samples.run("C", 0, replaces="V1", test_date=tested)]
    runs += [samples.run("D", 0, 0.8, test_date=tested), samples.run("F", 0, replaces="V1", test_date=day(2))]
    runs += [samples.run(serial, 0, replaces="D", test_date=day(2)) for serial in "GH"]
    evaluation = evaluate(runs, samples.on)
    assert (evaluation.verdict, evaluation.signable) == (verdict, signable)


def test_samples_tested_before_a_failure_do_not_make_it_good():
    samples = PROGRAMMES["production"]
    runs = [samples.run("A", 0), samples.run("B", 1, 0.8, test_date=day(5))]
    runs += [samples.run(serial, 0, replaces="B") for serial in "CD"]
    assert state(evaluate(runs, samples.on)) == ("more_tests_required", 2, ["B"])


@pytest.mark.parametrize("bore", [None, 1.05, 0.96])
def test_a_factor_holds_for_all_sizes_only_from_the_largest_orifice_of_the_smallest_nominal_inlet(bore):
    combination = PROGRAMMES["combination on air"]
    small = nozzle_size("D", inlet="1", inlet_diameter_in=1.049)
    on = judged_by(method="combination", sizes=[small, nozzle_size("E", 0.5, inlet="1", inlet_diameter_in=bore)])
    assert evaluate(combination.runs(), on).results[0].figure.size == "D"
