"""For every method: nothing left out, added or typed differently earns a better figure that can be signed for."""

from dataclasses import fields, replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.evaluation import Run, evaluate
from calculations.methods import procedures
from tests.factories.flow_tests import day
from tests.factories.honest import PROGRAMMES, flowed, judged_by, nozzle_size, signed_for

seeded = settings(derandomize=True, deadline=None, max_examples=12, database=None)
every_programme = pytest.mark.parametrize("programme", PROGRAMMES.values(), ids=PROGRAMMES)
scatter = st.lists(st.sampled_from([1, 1, 1.01, 0.99, 1.03, 0.97, 1.045, 0.955, 1.06, 0.92]), min_size=9, max_size=9)
CELLS = [field.name for field in fields(Run) if field.default is None and field.name != "capacity_unit"]


def worth(result):
    """Figures of which the higher is the better for the applicant. A line has one at each end of its range."""
    if result.certified is None:
        return (0,)
    if result.exponent is not None:
        return tuple(result.certified * drop**result.exponent for drop in (55, 330))
    return (-result.certified,) if result.symbol == "K_R" else (result.certified,)


def assert_no_better(twin, honest, programme, what):
    """``honest`` is what the honest record could be signed for."""
    got = signed_for(twin, programme.on)
    if got is not None:
        assert honest is not None, f"{what} makes it acceptable"
        assert all(a <= b + 1e-9 for a, b in zip(worth(got), worth(honest), strict=True)), what


def test_every_method_is_tried():
    assert {each.on.method for each in PROGRAMMES.values()} == {procedure.method for procedure in procedures()}


@every_programme
def test_the_honest_record_can_be_signed(programme):
    evaluation = evaluate(programme.runs(), programme.on)
    assert (evaluation.verdict, evaluation.blockers) == ("acceptable", ())


FAULTS = [
    {},
    {"flow_pressure_psig": 400},
    {"opening_pressure_psig": 20},
    {"reseat_pressure_psig": 5},
    {"steam_quality_pct": 90},
    {"temperature_f": 150},
]


@every_programme
@settings(seeded, max_examples=4)
@given(scatter, st.sampled_from(FAULTS), st.booleans(), st.integers(0, 1))
def test_an_emptied_cell_or_column_earns_no_more(programme, factors, fault, with_later_run, row):
    """One run may have broken a condition, which an empty cell would hide, and a good run may have come later."""
    runs = programme.runs(factors)
    if all(getattr(runs[row], name) is not None for name in fault):
        runs[row] = replace(runs[row], **fault)
    if with_later_run:
        runs.append(programme.run("L", len(programme.points) - 1, 1.03, test_date=day(5)))
    honest = signed_for(runs, programme.on)
    for name in (name for name in CELLS if getattr(runs[row], name) is not None):
        in_one = [replace(run, **{name: None}) if run is runs[row] else run for run in runs]
        assert_no_better(in_one, honest, programme, f"an empty {name}")
        assert_no_better([replace(run, **{name: None}) for run in runs], honest, programme, f"no column {name}")


@every_programme
@seeded
@given(scatter, scatter, st.data())
def test_a_later_run_earns_no_more(programme, factors, later, data):
    """Day by day. The later runs may name an earlier one under Replaces, whether or not that is called for."""
    runs = programme.runs([(1 + factor) / 2 for factor in factors])
    best = signed_for(runs, programme.on)
    for number, factor in enumerate(later[:6], 1):
        point = data.draw(st.integers(0, len(programme.points) - 1))
        replaces = data.draw(st.sampled_from([None, runs[point].serial]))
        runs = [*runs, programme.run(f"L{number}", point, factor, test_date=day(number), replaces=replaces)]
        if best is not None:
            assert_no_better(runs, best, programme, f"the run of day {number}")
        best = signed_for(runs, programme.on) or best


@every_programme
@seeded
@given(scatter, st.lists(st.sampled_from([0.981, 0.99, 1, 1.01, 1.019]), min_size=9, max_size=9))
def test_an_area_typed_differently_earns_no_more(programme, factors, errors):
    runs = programme.runs(factors)
    typed = [replace(run, area_in2=run.area_in2 and run.area_in2 * errors[n]) for n, run in enumerate(runs)]
    assert_no_better(typed, signed_for(runs, programme.on), programme, "the runs' areas")


@every_programme
@pytest.mark.parametrize("error", [0.981, 0.99, 0.996, 0.998])
def test_a_design_area_typed_low_earns_no_more(programme, error):
    runs = [replace(run, area_in2=None) if run.capacity else run for run in programme.runs()]
    sizes = tuple(replace(size, area_in2=size.area_in2 * error) for size in programme.on.design.sizes)
    mistyped = replace(programme, on=replace(programme.on, design=replace(programme.on.design, sizes=sizes)))
    assert_no_better(runs, signed_for(runs, programme.on), mistyped, "the design's areas")


@pytest.mark.parametrize(
    ("typed", "used"),
    [(1.495, 1.495), (1.49, 1.49), (964 / 645.16, 964 / 645.16), (1.494, 1.49571), (1.48, 1.49571), (1.51, 1.51)],
)
def test_only_a_rounded_area_stands_against_a_larger_throat(typed, used):
    """π/4 × 1.38² = 1.49571 in² = 964.97 mm²"""
    run = replace(flowed(judged_by(), "V", "J", 100, 0.85), area_in2=None)
    (judged,) = evaluate([run], judged_by(sizes=[nozzle_size("J", area_in2=typed)])).runs
    assert judged.value == pytest.approx(0.85 * 1.49571 / used, rel=1e-4)


@every_programme
@seeded
@given(scatter, st.integers(1, 7), st.sampled_from([{"chatter": True}, {"flow_pressure_psig": 500}]))
def test_the_verdict_numbers_the_runs_that_do_not_count(programme, factors, count, fault):
    spoilt = [programme.run(f"X{n}", len(programme.points) - 1, 0.7, **fault) for n in range(count)]
    evaluation = evaluate([*spoilt, *programme.runs(factors)], programme.on)
    left_out = sum(run.standing == "broke_condition" for run in evaluation.runs)
    if programme.on.method == "production":  # A poor sample is never left out. It fails.
        assert (left_out, evaluation.verdict) == (0, "more_tests_required")
    else:
        assert left_out == count
        assert f"; {count} run" in evaluation.summary
        assert "the tests would give a " in evaluation.summary
