import math
from dataclasses import replace
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.evaluation import evaluate
from calculations.units import to_us
from calculations.vocabulary import Configuration
from tests.factories.flow_tests import (
    GPM,
    LB_HR,
    basis,
    day,
    disk,
    disks,
    dropped,
    nine,
    nozzle,
    production,
    sloped,
    state,
    valve,
    valves,
)

seeded = settings(derandomize=True, deadline=None, max_examples=80)
SERIES = [
    (basis("I", "coefficient"), 9),
    (basis("IV", "coefficient", service="hot-water"), 9),
    (basis("I"), 3),
    (basis(), 3),
    (basis(method="slope"), 4),
    (basis(method="log-line", fluid="water"), 4),
    (basis(method="three-size", fluid="air"), 9),
    (basis(method="combination"), 4),
    (production(0.012), 2),
]
factors = st.sampled_from([1, 1, 1, 1, 1.01, 0.99, 0.97, 1.04, 0.93, 0.88, 1.1])


def made(on, serial, point, factor, /, **more):
    if on.method == "coefficient":
        return nozzle(serial, 0.8 * factor, "ABC"[point // 3], 50 + 50 * (point % 3), **more)
    if on.method == "three-size":
        return disk(serial, factor**4, size="ABC"[point // 3], **more)
    if on.method == "slope":
        return sloped(serial, 10 * factor, 100 + 100 * point, **more)
    if on.method == "log-line":
        return valve(serial, 100 * (point + 1) * factor, 100 * (point + 1) ** 2, capacity_unit=GPM, **more)
    configuration = Configuration.WITH_DISK if point else Configuration.VALVE_ALONE
    return valve(serial, 80 * factor, area_in2=1, configuration=configuration, **more)


@st.composite
def histories(draw):
    """A complete series on day 0, then later runs and replacements, called for or not, a few of them chattering."""
    on, count = draw(st.sampled_from(SERIES))
    points = {f"V{point}": point for point in range(count)}
    runs = [made(on, serial, point, draw(factors)) for serial, point in points.items()]
    for number in range(draw(st.integers(0, 4))):
        old = draw(st.sampled_from(evaluate(runs, on).outliers * 9 + tuple(points)))
        replaces = draw(st.sampled_from([old, old, old, None]))
        for serial in (f"R{number}a", f"R{number}b")[: draw(st.sampled_from([2, 2, 1]))]:
            points[serial], chatter = points[old], draw(st.sampled_from([False] * 7 + [True]))
            runs.append(made(on, serial, points[old], draw(factors), replaces=replaces, on=number + 1, chatter=chatter))
    return on, runs


def figures(evaluation):
    return state(evaluation), evaluation.results, sorted(evaluation.runs, key=lambda run: run.serial)


@seeded
@given(histories(), st.randoms(use_true_random=False))
def test_the_order_of_rows_means_nothing(history, random):
    on, runs = history
    assert figures(evaluate(random.sample(runs, len(runs)), on)) == figures(evaluate(runs, on))


@seeded
@given(histories())
def test_the_choice_of_units_changes_nothing(history):
    def through_metric(run):
        pressure = to_us(run.set_pressure_psig * 0.06894757293168361, "barg", "psig")
        mass = run.capacity_unit == LB_HR and to_us(run.capacity * 0.45359237, "kg/h", "lb/hr")
        absolute = run.flow_pressure_psig and run.flow_pressure_psig + 14.7
        flow = {"flow_pressure_psig": None, "flow_pressure_psia": absolute}
        return replace(run, set_pressure_psig=pressure, capacity=mass or run.capacity, **flow)

    on, runs = history
    us, metric = evaluate(runs, on), evaluate([through_metric(run) for run in runs], on)
    assert (state(metric), metric.results[0].certified) == (state(us), us.results[0].certified)


@seeded
@given(histories())
def test_no_run_is_dropped_unless_the_replay_calls_for_it(history):
    """A run is dropped only if it chattered, or if replacements name it and without them it is an outlier."""
    on, runs = history
    evaluation = evaluate(runs, on)
    assert [run.serial for run in evaluation.runs] == [run.serial for run in runs]
    for gone in (run for run in runs if run.serial in dropped(evaluation) and not run.chatter):
        assert any(run.replaces == gone.serial for run in runs) or on.method == "combination"
        if on.method != "combination" and on.section != "IV":  # These two drop runs that are not outliers.
            assert gone.serial in evaluate(_without_heirs(runs, gone.serial), on).outliers


def _without_heirs(runs, serial):
    heirs = {serial}
    for run in runs:
        heirs |= {run.serial} if run.replaces in heirs else set()
    return [run for run in runs if run.serial == serial or run.serial not in heirs]


@seeded
@given(histories())
def test_no_later_run_lifts_a_refusal(history):
    on, runs = history
    verdicts = [evaluate([run for run in runs if run.test_date <= day(last)], on).verdict for last in range(5)]
    assert "refused" not in verdicts or verdicts[-1] == "refused"


@seeded
@given(st.lists(st.integers(9700, 10_200), min_size=3, max_size=3), st.sampled_from([1, 10, 1000]))
def test_a_capacity_rounds_down_by_less_than_a_step(readings, divisor):
    exact = Fraction(9, 10) * Fraction(sum(readings), 3 * divisor)
    certified = evaluate(valves(*(each / divisor for each in readings)), basis()).results[0].certified
    assert 0 <= exact - Fraction(str(certified)) < (1 if exact >= 100 else Fraction(1, 100))


@seeded
@given(st.lists(st.integers(780, 815), min_size=9, max_size=9))
def test_a_coefficient_rounds_down_exactly(thousandths):
    certified = evaluate(nine(*(each / 1000 for each in thousandths)), basis("I", "coefficient")).results[0].certified
    assert certified == sum(thousandths) // 10 / 1000


@seeded
@given(st.lists(st.integers(-50, 300), min_size=3, max_size=3))
def test_a_resistance_rounds_up_exactly(hundredths):
    mean = Fraction(sum(hundredths), 3)
    exact = max(0, mean + sum(abs(each - mean) for each in hundredths))
    evaluation = evaluate(disks(*(each / 100 for each in hundredths)), basis(method="one-size", fluid="air"))
    assert evaluation.results[0].certified == math.ceil(exact) / 100
